#pragma once

#include <map>

#include "tk/git/objects.hpp"
#include "tk/git/remote.hpp"
#include "tk/team/hold.hpp"

namespace tk::team {

/// A ticket that a branch has started or finished, as it has it.
struct BranchWork {
  ticket::Summary summary;
  Hold hold;
};

enum class BranchCache : std::uint8_t { read, update };

/// By ID, what the local branches and those of a remote have done that `head` lacks. What a branch merely has
/// from the default branch is the default branch's. It runs git a fixed number of times.
std::multimap<std::string, BranchWork, std::less<>> work_on_branches(git::Objects& objects,
                                                                     const ticket::Vocabulary& vocabulary,
                                                                     const std::string& head,
                                                                     const std::string& remote,
                                                                     const git::Refs& refs, BranchCache use);

/// By ID, the newest commit from `head` back that changed each of these tickets.
struct LastChange {
  ticket::Time time;
  std::string author;
};
std::map<std::string, LastChange> last_changes(const git::Checkout& checkout, const std::string& head,
                                               const std::vector<std::string>& ids);

}  // namespace tk::team
