#pragma once

#include "tk/team/git_project.hpp"
#include "tk/workflow/checking/check.hpp"

namespace tk::team {

/// `workflow::check`, together with what is wrong with the way git keeps the tickets.
/// A clone in which nobody merges needs no merge driver.
enum class Driver : std::uint8_t { wanted, needless };
workflow::CheckReport check(GitProject& project, Driver driver);

/// How to settle the conflict in a file. jj keeps the sides itself, and marks them in its own way.
workflow::Fix fix_for_markers(const std::string& path, workflow::Fix otherwise);

/// Makes warnings of the faults that `base` has too, wherever they are in their files and whatever their
/// tickets were called.
void excuse_inherited(workflow::CheckReport& report, GitProject& project, GitProject& base);

/// Adds a fault for each ticket that has been finished since the commit `base` against `close_requires`, and
/// has no note of `--force`.
void check_finishes(workflow::CheckReport& report, GitProject& project, const std::string& base);

/// Where a fault is a reference to a ticket that can be found after all, has its fix follow the ticket and
/// not drop the reference. It asks git only if there is such a fault.
void follow_references(workflow::CheckReport& report, GitProject& project);

}  // namespace tk::team
