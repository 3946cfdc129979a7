#pragma once

#include <deque>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>

#include "tk/git/promisor.hpp"
#include "tk/git/run.hpp"
#include "tk/ticket/text/time.hpp"

namespace tk::git {

struct Object {
  std::string hash;
  std::string bytes;

  /// Of a commit: when it was committed, and who wrote it.
  [[nodiscard]] ticket::Time time() const;
  [[nodiscard]] std::string author() const;
};

/// A file's content in the repository, and its path from the top, which says what filters it takes.
struct Blob {
  std::string hash;
  std::string path;
};

/// Says which objects git will take in place of which, as `git replace` and the user's settings have it.
/// Empty if none.
std::string replacements_in(const Checkout& checkout);

/// Reads any amount from a repository through two runs of `git cat-file`, each started when first needed.
/// If git gives up, this throws with its reason.
class Objects {
 public:
  explicit Objects(Checkout checkout) : checkout_(std::move(checkout)) {}

  [[nodiscard]] const Checkout& checkout() const { return checkout_; }
  [[nodiscard]] Promisor& promisor() { return promisor_; }
  void set_prefix(std::string prefix) { checkout_.prefix = std::move(prefix); }

  /// The object of a hash or a revision, as it is stored. Nothing if there is none.
  std::optional<Object> get(std::string_view name);
  /// The same for the commit that a revision leads to.
  std::optional<Object> commit(std::string_view revision);
  std::string empty_tree();

  /// Lets git work ahead on files that will be asked for. A partial clone fetches those it lacks in one go.
  void request(std::span<const Blob> blobs);
  /// A file's bytes as a checkout would write them. They are kept until `forget`.
  const std::string& read(const Blob& blob);
  void forget();

 private:
  void receive_file();
  [[noreturn]] void fail(Git& git);

  Checkout checkout_;
  Promisor promisor_{checkout_};
  std::optional<Git> objects_;
  std::optional<Git> files_;
  std::optional<Error> failure_;
  /// What stands before each file that git prints, and so ends the one before.
  std::string boundary_;
  /// The lines that were sent and whose files have not come. Each batch ends with the empty
  /// tree, only so that its last file is seen to end.
  std::deque<std::string> awaited_;
  bool has_read_head_ = false;
  /// By those lines. Nothing while it is awaited.
  std::unordered_map<std::string, std::optional<std::string>> contents_;
};

}  // namespace tk::git
