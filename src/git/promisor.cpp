#include "tk/git/promisor.hpp"

#include <algorithm>
#include <utility>

#include "tk/git/run.hpp"
#include "tk/os/directory.hpp"
#include "tk/os/format.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::git {
namespace {

bool has_promisor_pack(const Checkout& checkout) {
  const auto packs = os::Directory::open(checkout.common + "/objects/pack");
  if (!packs) return false;
  for (os::DirectoryReader listing(*packs); const auto item = listing.next();) {
    if (item->name.ends_with(".promisor")) return true;
  }
  return false;
}

// Each line is a key, a space and a value. Older versions of git name it in the second way.
std::string promisor_of(const Checkout& checkout) {
  const auto settings =
      answer(checkout, {"config", "--get-regexp", R"(^(remote\..*\.promisor|extensions\.partialclone)$)"});
  constexpr std::string_view lead = "remote.";
  for (const std::string& line : ticket::split(settings.value_or(""), '\n')) {
    if (!line.starts_with(lead)) return line.substr(line.find(' ') + 1);
    if (!line.ends_with(" false")) return line.substr(lead.size(), line.rfind(".promisor") - lead.size());
  }
  throw Error(Error::Kind::git, "this partial clone lacks objects, and has no remote that promises them");
}

}  // namespace

bool Promisor::is_partial() {
  if (!is_partial_) is_partial_ = has_promisor_pack(checkout_);
  return *is_partial_;
}

void Promisor::without_fetching(const std::function<void()>& ask) {
  const bool before = std::exchange(may_fetch_, false);
  try {
    ask();
  } catch (const Error&) {
    may_fetch_ = before;
    throw;
  }
  may_fetch_ = before;
}

// With `--missing`, `rev-list` is the one command that fetches nothing in any version of git.
std::vector<std::string> Promisor::list(os::CommandLine flags,
                                        const std::vector<std::string>& objects) const {
  flags.insert(flags.begin(),
               {"rev-list", "--objects", "--no-object-names", "--missing=print", "--ignore-missing"});
  flags.emplace_back("--stdin");
  Git git(checkout_, std::move(flags));
  git.send(ticket::join(objects, "\n") + '\n');
  return ticket::split(git.succeed(), '\n');
}

std::vector<std::string> Promisor::missing_below(const std::vector<std::string>& commits,
                                                 os::CommandLine flags) const {
  std::vector<std::string> missing;
  for (const std::string& line : list(std::move(flags), commits)) {
    if (line.starts_with('?')) missing.push_back(line.substr(1));
  }
  return missing;
}

void Promisor::fetch(const std::vector<std::string>& hashes) {
  if (hashes.empty()) return;
  if (!may_fetch_)
    throw Error(Error::Kind::unfetched, "this partial clone has not fetched all that it would take");
  if (!remote_) remote_.emplace(checkout_, promisor_of(checkout_), patience_);
  remote_->fetch_objects(hashes);
}

void Promisor::need_blobs(std::vector<std::string> hashes) {
  if (!is_partial()) return;
  std::erase_if(hashes, [&](const std::string& hash) { return present_.contains(hash); });
  if (hashes.empty()) return;
  for (const std::string& line : list({"--no-walk"}, hashes)) present_.insert(line);
  std::erase_if(hashes, [&](const std::string& hash) { return present_.contains(hash); });
  fetch(hashes);
  present_.insert(hashes.begin(), hashes.end());
}

void Promisor::need_trees(std::vector<std::string> commits) {
  if (!is_partial()) return;
  std::erase_if(commits, [&](const std::string& hash) { return hash.empty() || present_.contains(hash); });
  if (commits.empty()) return;
  const auto depth = std::count(checkout_.prefix.begin(), checkout_.prefix.end(), '/') + 2;
  fetch(missing_below(commits, {"--no-walk", text_of("--filter=combine:blob:none+tree:{}", depth)}));
  present_.insert(commits.begin(), commits.end());
}

void Promisor::need_history(const std::string& commit) {
  if (is_partial()) fetch(missing_below({commit}, {"--filter=blob:none"}));
}

void Promisor::need_files(const std::string& commit) {
  if (!is_partial()) return;
  need_trees({commit});
  fetch(missing_below({commit}, {"--no-walk"}));
}

}  // namespace tk::git
