#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tk/ticket/merge.hpp"

/// All that we ask of git, which is run in the current directory.
namespace tk::workflow {

/// Empty if there is none, or no git.
std::string git_user_name();

/// The top of the work tree, if we are in one.
std::optional<std::string> git_work_tree();

/// Those of these files that git tracks.
std::vector<std::string> git_tracked(const std::vector<std::string>& paths);

/// `git merge-file`. What git cannot merge becomes one conflict that holds both sides whole.
ticket::Merged git_merge_text(const ticket::Versions<std::string_view>& texts);

/// Makes `program` merge the tickets in `directory`, through `.gitattributes` at the top of the
/// work tree and the repository's config. Both paths are real ones. Repeating it changes nothing.
void register_merge_driver(const std::string& work_tree, const std::string& directory,
                           const std::string& program);

}  // namespace tk::workflow
