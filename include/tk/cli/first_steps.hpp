#pragma once

#include <string>

#include "tk/cli/context.hpp"

/// What `init` and `setup` share.
namespace tk::cli {

/// The real path of the directory in use, unless that was found above this work tree. Else a new one at its
/// top.
std::string directory_for(const config::Location& location);

/// The top of the work tree whose tickets are at `path`. Throws outside git.
std::string work_tree_for(const std::string& path);

/// Makes the directory, in a way that git can keep, and says where it is.
void make_directory(Output& out, const std::string& path);

}  // namespace tk::cli
