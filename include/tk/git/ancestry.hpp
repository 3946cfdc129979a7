#pragma once

#include <unordered_map>

#include "tk/git/run.hpp"

namespace tk::git {

/// Commits and their parents, from one run of `git rev-list`. A node is a commit's place, newest first, and
/// comes before its parents'.
class Ancestry {
 public:
  using Node = std::uint32_t;

  /// `revisions` are as rev-list takes them, so `^A` leaves out what A has.
  Ancestry(const Checkout& checkout, const std::vector<std::string>& revisions);

  /// The parents that were left out are nodes too, from here on, with no parents of their own.
  [[nodiscard]] Node size() const { return listed_; }
  [[nodiscard]] const std::string& hash(Node node) const { return hashes_[node]; }
  [[nodiscard]] const std::vector<Node>& parents(Node node) const { return parents_[node]; }
  [[nodiscard]] std::optional<Node> find(const std::string& hash) const;

  /// By node, whether it is this commit or comes from it.
  [[nodiscard]] std::vector<bool> descendants_of(const std::string& hash) const;
  /// The latest common ancestor of two commits, if they have one here.
  [[nodiscard]] std::optional<Node> merge_base(Node one, Node other) const;

 private:
  std::vector<std::string> hashes_;
  std::vector<std::vector<Node>> parents_;
  std::unordered_map<std::string, Node> nodes_;
  Node listed_ = 0;
};

}  // namespace tk::git
