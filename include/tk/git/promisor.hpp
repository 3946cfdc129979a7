#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "tk/config/config.hpp"
#include "tk/git/remote.hpp"

namespace tk::git {

/// Gets what a partial clone lacks before git is asked to read it. Left to itself, git fetches one object at
/// a time, and waits for ever. In any other clone this does nothing.
///
/// Each of these throws git's reason, a timeout, or `Error::Kind::unfetched`.
class Promisor {
 public:
  /// `checkout` must outlive this.
  explicit Promisor(const Checkout& checkout) : checkout_(checkout) {}

  [[nodiscard]] bool is_partial();
  void set_patience(std::chrono::seconds patience) { patience_ = patience; }
  [[nodiscard]] bool may_fetch() const { return may_fetch_; }
  /// Calls `ask`, a question that is only for a remark, and so not worth the network.
  void without_fetching(const std::function<void()>& ask);

  void need_blobs(std::vector<std::string> hashes);
  /// The trees of these commits, down to the ticket directory's archive.
  void need_trees(std::vector<std::string> commits);
  /// All the trees of a commit and of those before it, or all the files of one.
  void need_history(const std::string& commit);
  void need_files(const std::string& commit);

 private:
  [[nodiscard]] std::vector<std::string> list(os::CommandLine flags,
                                              const std::vector<std::string>& objects) const;
  [[nodiscard]] std::vector<std::string> missing_below(const std::vector<std::string>& commits,
                                                       os::CommandLine flags) const;
  void fetch(const std::vector<std::string>& hashes);

  const Checkout& checkout_;
  std::optional<bool> is_partial_;
  std::chrono::seconds patience_ = config::Config().remote_timeout;
  bool may_fetch_ = true;
  std::optional<Remote> remote_;
  /// The blobs, and the commits whose trees, are known to be here.
  std::set<std::string> present_;
};

}  // namespace tk::git
