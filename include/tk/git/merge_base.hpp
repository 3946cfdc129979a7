#pragma once

#include <map>

#include "tk/git/objects.hpp"

namespace tk::git {

/// The best common ancestor of two commits, if they have one.
std::optional<std::string> merge_base(Objects& objects, const std::string& one, const std::string& other);
/// The merge bases of one commit with many revisions, from one run of git. A revision is left out if it has
/// none, or if more than one commit could be it.
std::map<std::string, std::string> plain_merge_bases(Objects& objects, const std::string& from,
                                                     const std::vector<std::string>& revisions);

}  // namespace tk::git
