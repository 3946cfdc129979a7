#pragma once

#include <chrono>
#include <optional>
#include <string_view>

#include "tk/ticket/model.hpp"

namespace tk::workflow {

/// Everything that a directory's dialect decides. Code asks these fields, never the dialect.
/// (How a single file is laid out is its own affair: see ticket/format.hpp.)
struct Policy {
  /// The format of new files.
  ticket::Dialect dialect;

  /// `start`, `close` and `reopen` have rules, and a parent must be unfinished. A ticket waits for its
  /// parent to start, and for its ancestors' blockers.
  bool enforces_rules;
  /// Any type may be given, and any status that is in use. An empty value is one that was not given.
  bool takes_any_value;
  /// A missing ticket directory is a fault, not an empty list.
  bool needs_directory;
  /// The default of the config key.
  std::optional<std::chrono::seconds> verify_after;

  bool ready_includes_started;
  bool ready_reports_missing;

  /// Otherwise they are time-ordered.
  bool random_ids;
  /// Empty if a title is required.
  std::string_view default_title;
  bool assigns_git_user;

  /// The least columns that an ID takes in a list.
  std::size_t id_width;
  /// Between the ID and `[P2]`.
  std::string_view priority_gap;
  bool lists_parent;
  std::string_view blockers_lead;
  /// Said on stderr by an empty `ready`.
  std::string_view nothing_ready;
  /// Piped, `show` prints the file's bytes and no relations.
  bool shows_bytes;
  /// `Started ID` and the like, rather than `Updated ID -> STATUS`.
  bool names_transitions;

  /// Without the rules, a ticket still waits for its unfinished ancestors' blockers.
  bool inherits_blockers = false;
  /// Without the rules, a ticket still cannot be closed before its children.
  bool requires_children = false;

  [[nodiscard]] bool closes_after_children() const { return enforces_rules || requires_children; }
  /// Whether parents and blockers together can make a ticket wait for itself.
  [[nodiscard]] bool can_deadlock() const { return closes_after_children() || inherits_blockers; }
};

/// `rules`, if given, takes the place of the dialect's own choice.
const Policy& policy_of(ticket::Dialect dialect, std::optional<bool> rules = std::nullopt);

/// The end of the hint of every refusal by a rule.
inline constexpr std::string_view rules_hint =
    R"(`"rules": false` in .tk.json turns the workflow rules off.)";
/// The title of a ticket that has been given none.
inline constexpr std::string_view untitled = "Untitled";

}  // namespace tk::workflow
