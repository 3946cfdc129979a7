#pragma once

#include <chrono>
#include <memory>

#include "tk/git/run.hpp"
#include "tk/git/sign_in.hpp"
#include "tk/ticket/text/time.hpp"

namespace tk::git {

struct Ref {
  /// Without the folder that its kind is kept in, as `login`.
  std::string name;
  std::string hash;
  ticket::Time time;
  std::string author;
  std::string message;
};

/// What a clone knew of itself and a remote at the last fetch.
struct Refs {
  std::vector<Ref> local;
  std::vector<Ref> fetched;
  /// The remote's default branch. It is named `HEAD` if this clone does not follow it.
  std::optional<Ref> trunk;
  /// Those under `refs/tk/claims/` there.
  std::vector<Ref> claims;
};

/// A change to a ref under `refs/tk/claims/`, which is made only if it is still as expected.
struct Swap {
  std::string name;
  /// Each is empty for no ref.
  std::string expected;
  std::string wanted;
};

/// One of a clone's remotes. Whatever uses the network throws git's reason if it fails, or once git has been
/// silent for too long.
class Remote {
 public:
  /// Throws unless the clone has a remote of just this name, so that it can be no address, path or option.
  Remote(Checkout checkout, std::string name, std::chrono::seconds patience);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Git's `user.name`, which was read along with the remote's settings.
  [[nodiscard]] const std::string& user_name() const { return user_name_; }
  /// Whether pushes surely go to the repository that is fetched from, and only there. If not, it takes a
  /// fetch to know what came of one.
  [[nodiscard]] bool pushes_where_it_fetches() const { return pushes_where_it_fetches_; }
  /// The fault of a push that went through, and is not there to be fetched.
  [[nodiscard]] Error pushed_elsewhere() const;
  /// False in a clone of a single branch, as a shallow one is.
  [[nodiscard]] bool fetches_every_branch() const;

  [[nodiscard]] Refs refs() const;

  /// Fetches the claims, the default branch and the branches that this clone follows. With `deepen_by`, a
  /// shallow clone gets so many older commits too.
  void fetch(std::size_t deepen_by = 0) const;
  /// Fetches objects that a partial clone lacks. A tree comes with the trees below it, and with no file.
  void fetch_objects(const std::vector<std::string>& hashes) const;
  /// Whether the default branch, or another that this clone follows, has moved on from what was fetched.
  [[nodiscard]] bool has_moved(const Refs& fetched) const;
  /// Makes each swap that can be made. Returns why one of the first `needed` could not, or nothing if all
  /// those were made.
  [[nodiscard]] std::optional<Error> push(const std::vector<Swap>& swaps, std::size_t needed = 1) const;

 private:
  [[nodiscard]] os::ChildResult talk(os::CommandLine arguments, const std::string& doing,
                                     std::string_view input = {}) const;
  [[nodiscard]] std::string mirror() const { return "refs/tk/remotes/" + name_ + '/'; }

  Checkout checkout_;
  std::string name_;
  std::chrono::seconds patience_;
  std::string user_name_;
  std::vector<std::string> refspecs_;
  /// If the remote has several push URLs and the one that it fetches from is among them, the settings of a
  /// stand-in that has only that.
  os::CommandLine stand_in_;
  bool pushes_where_it_fetches_ = true;
  std::string ssh_command_;
  /// Made when first needed, and only if there is someone to ask.
  mutable std::unique_ptr<SignIn> sign_in_;
};

/// What `git config tk.remote` says in this clone. Unless `surely`, git is asked only if the clone's own
/// config might have it.
std::optional<std::string> own_choice_of_remote(const Checkout& checkout, bool surely);

}  // namespace tk::git
