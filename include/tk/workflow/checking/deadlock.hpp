#pragma once

#include <string>
#include <vector>

#include "tk/workflow/checking/finding.hpp"
#include "tk/workflow/project.hpp"

/// Under the workflow rules a child cannot start before its parent, and a parent cannot close before
/// its child. So blockers and parents together can make a ring that neither makes alone. So they can where
/// blockers are inherited.
namespace tk::workflow {

struct Deadlock {
  /// One blocker in the ring, and the ticket that has it.
  std::string_view id;
  std::string_view blocker;

  [[nodiscard]] Fix fix() const { return {Fix::Kind::undep, {std::string(id), std::string(blocker)}}; }
};

/// Those among these unfinished tickets.
std::vector<Deadlock> deadlocks(const Tickets& tickets, const Policy& policy, std::vector<Row> rows);

/// Warns of those that `id` is part of or leads to. Call it after giving `id` a blocker or a parent.
void warn_of_deadlocks(Project& project, const Id& id);

}  // namespace tk::workflow
