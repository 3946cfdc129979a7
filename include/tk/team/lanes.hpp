#pragma once

#include "tk/team/git_project.hpp"
#include "tk/workflow/reading/overview.hpp"

namespace tk::team {

/// Moves each ticket that someone elsewhere holds to the end of the lane of those in progress. Returns the
/// first hold on each, by ID.
std::map<std::string_view, Hold> show_as_taken(GitProject& project, workflow::Board& board);

}  // namespace tk::team
