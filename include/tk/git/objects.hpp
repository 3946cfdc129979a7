#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tk/git/checkout.hpp"
#include "tk/os/child.hpp"

namespace tk::git {

struct Object {
  std::string hash;
  /// Left empty if there are more than any ticket may have.
  std::string bytes;
};

/// Reads any number of commits and files from the repository through one `git cat-file`.
/// A name is a hash, a revision or `REVISION:PATH`. If git gives up, this throws with its reason.
class Objects {
 public:
  explicit Objects(const Checkout& checkout);

  /// Nothing if there is no such object.
  std::optional<Object> get(std::string_view name);
  /// The same in two steps, so that git can work ahead. Answers come in the order they were asked for.
  void request(std::string_view name);
  std::optional<Object> receive();

 private:
  os::Child git_;
};

/// The best common ancestor of two commits, if they have one.
std::optional<std::string> merge_base(const Checkout& checkout, Objects& objects, const std::string& one,
                                      const std::string& other);

/// The merge bases of HEAD with many revisions, from one run of git. A revision is left out if it has none,
/// or if more than one commit could be it.
std::map<std::string, std::string> plain_merge_bases(const Checkout& checkout, Objects& objects,
                                                     const std::vector<std::string>& revisions);

}  // namespace tk::git
