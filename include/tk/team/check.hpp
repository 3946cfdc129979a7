#pragma once

#include "tk/team/git_project.hpp"
#include "tk/workflow/check.hpp"

namespace tk::team {

/// `workflow::check`, together with what is wrong with the way git keeps the tickets.
workflow::CheckReport check(GitProject& project);

}  // namespace tk::team
