#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "tk/app/projects.hpp"

namespace tk::app {

/// One thing that an action has done, or found that it need not do.
struct Effect {
  enum class Kind : std::uint8_t {
    created,
    claimed,
    taken_back,
    started,
    started_with_file,
    closed,
    reopened,
    status_set,
    released,
    updated,
    body_applied,
    noted,
    renamed,
    deleted,
    archived,
    would_archive,
    blocked,
    unblocked,
    dependency_added,
    dependency_exists,
    dependency_removed,
    dependency_missing,
    linked,
    links_exist,
    unlinked,
    link_missing,
    list_restored,
    would_restore_list,
    blocker_dropped,
    would_drop_blocker,
    repaired,
    would_repair,
    imported,
    migrated,
    all_migrated,
    cache_rebuilt,
    nothing_to_archive,
    nothing_to_repair,
  };

  Kind kind;
  /// Empty if it is about no one ticket.
  std::string id{};
  /// The other ticket, the new status or the like.
  std::string detail{};
  std::size_t count = 0;
  /// The ticket had that status already.
  bool is_idle = false;

  /// Whether the ticket that it is about would not show it.
  [[nodiscard]] bool is_failure() const {
    return kind == Kind::dependency_missing || kind == Kind::link_missing;
  }
};

/// Why one ticket, or a whole project, was left as it was.
struct Refusal {
  Error error;
  /// The ticket, if it was found.
  std::string id{};
  /// Otherwise the text that meant none, if that is the fault.
  std::string text{};
};

/// What came of one or more actions in one project.
struct Outcome {
  Project* project;
  std::vector<Effect> effects{};
  std::vector<Refusal> refusals{};
  std::vector<workflow::Notice> notices{};
  /// The tickets that they were about, with their files as they are and as they were.
  std::vector<store::Affected> tickets{};
  /// By the ID of each that was finished, the tickets that this made ready, if that was asked.
  std::map<std::string, std::vector<cache::OwnedRow>> freed{};

  [[nodiscard]] bool changes_something() const {
    return std::any_of(tickets.begin(), tickets.end(),
                       [](const store::Affected& one) { return one.is_changed(); });
  }
};

/// The outcome of work that runs its own transactions, and adds its effects and refusals. What it throws goes
/// through.
Outcome record(Project& project, const std::function<void(Outcome&)>& work);

}  // namespace tk::app
