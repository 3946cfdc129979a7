#pragma once

#include <map>

#include "tk/git/objects.hpp"

namespace tk::git {

/// The hashes that the index has for a file in conflict. Each is empty if that version has no such file.
struct Unmerged {
  std::string base;
  std::string ours;
  std::string theirs;
};

/// By path from the top, those in the ticket directory.
std::map<std::string, Unmerged> unmerged_files(const Checkout& checkout);

/// Makes these the only versions that the index has of each file.
void set_unmerged(const Checkout& checkout, const std::map<std::string, Unmerged>& files);

/// Makes the index have these files, or lack them, as the work tree does.
void stage_files(const Checkout& checkout, const std::vector<std::string>& paths);

}  // namespace tk::git
