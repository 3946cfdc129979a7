#pragma once

#include <string>
#include <vector>

#include "tk/git/checkout.hpp"
#include "tk/ticket/text/time.hpp"

namespace tk::git {

/// A local or fetched branch.
struct Branch {
  /// As the user knows it: `login` or `origin/login`.
  std::string name;
  std::string hash;
  ticket::Time time;
  std::string author;
  bool is_local = false;
  /// A remote's `HEAD` names it, here or there. Where none does, `main` and `master` are.
  bool is_default = false;
};

/// By name, the local ones first.
std::vector<Branch> branches(const Checkout& checkout);

/// False if every branch is at the commit of one of these local ones. This runs no git, and so where git's
/// files cannot tell, it is true.
bool may_have_other_tips(const Checkout& checkout, const std::vector<std::string>& local_names);

}  // namespace tk::git
