#pragma once

#include <set>
#include <string>

#include "tk/team/git_project.hpp"

namespace tk::team {

/// Short tickets are much alike, so git often takes one that went, if only to the archive, and one that came
/// for the same file under a new name. This gives each of the two a file and a conflict of its own, as they
/// would have had. It looks at the conflicts of `ids`, leaves any that has been typed into, and returns the
/// IDs whose conflicts it has changed or added. Call it under the lock.
std::set<std::string> part_false_renames(GitProject& project, const std::set<std::string>& ids);

}  // namespace tk::team
