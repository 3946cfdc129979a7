#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace tk::workflow {

/// A command that mends a fault.
struct Fix {
  enum class Kind : std::uint8_t {
    edit,
    repair,
    unlink,
    undep,
    unset_parent,
    unset_closed,
    set_closed,
    reopen,
    list_archive,
    register_driver,
    resolve,
    resolve_in_jj,
    set_status,
    rename,
    untrack,
    move,
    compare
  };
  /// The flags that lead each program to the same tickets, each after a space.
  struct Flags {
    std::string tk;
    std::string git;
  };

  Kind kind;
  std::vector<std::string> operands{};
  /// For `set_closed`.
  std::string time{};

  /// Safe to paste into a shell.
  [[nodiscard]] std::string command(const Flags& flags = {}) const;
};

/// A warning does not make the check fail.
enum class Severity : std::uint8_t { error, warning };

struct Finding {
  enum class Kind : std::uint8_t {
    invalid,
    conflict_markers,
    doubtful_value,
    dangling_reference,
    cycle,
    deadlock,
    duplicate,
    archived_unfinished,
    id_mismatch,
    closed_time,
    closed_parent,
    cache_limit,
    tracked_cache,
    merge_driver,
    unmet_condition,
    misplaced
  };
  /// Fixed words, for scripts.
  static constexpr std::array<std::string_view, 16> kind_names{
      "invalid",       "conflict-markers", "doubtful-value",  "dangling-reference",
      "cycle",         "deadlock",         "duplicate",       "archived-unfinished",
      "id-mismatch",   "closed-time",      "closed-parent",   "cache-limit",
      "tracked-cache", "merge-driver",     "unmet-condition", "misplaced"};

  std::string file;
  int line = 1;
  Kind kind;
  std::string message;
  Fix fix;
  Severity severity = Severity::error;
  /// It is a warning only because an earlier revision has it too.
  bool is_inherited = false;
  /// For a dangling reference, what it says.
  std::string reference{};
};

}  // namespace tk::workflow
