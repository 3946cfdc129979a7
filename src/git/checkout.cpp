#include "tk/git/checkout.hpp"

#include <functional>

#include "tk/git/run.hpp"
#include "tk/os/directory.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/text.hpp"

namespace tk::git {
namespace {

os::FileKind kind_at(const std::string& path) {
  return os::status_of_path(path).value_or(os::FileStatus{}).kind;
}

// The path in one of git's pointer files, which may be relative to the file's own directory.
std::optional<std::string> read_pointer(const std::string& file, std::string_view lead = "") {
  if (kind_at(file) != os::FileKind::regular) return std::nullopt;
  const std::string text = os::read_file(file);
  if (!text.starts_with(lead)) return std::nullopt;
  return os::join_path(os::parent_path(file), ticket::trim_end(std::string_view(text).substr(lead.size())));
}

std::optional<std::string> common_directory_of(const std::string& top) {
  const std::string entry = os::join_path(top, ".git");
  if (kind_at(entry) == os::FileKind::directory)
    return kind_at(entry + "/HEAD") == os::FileKind::unknown ? std::nullopt : std::optional(entry);
  const auto own = read_pointer(entry, "gitdir: ");
  if (!own) return std::nullopt;
  return os::real_path(read_pointer(*own + "/commondir").value_or(*own));
}

// A bare repository has none, and a submodule's is named in its config.
std::optional<std::string> main_worktree_of(const std::string& common,
                                            const std::function<void()>& if_unknown) {
  if (os::base_name(common) == ".git") return os::parent_path(common);
  const std::string config = common + "/config";
  if (const auto named = answer({"config", "--file", config, "core.worktree"}))
    return os::join_path(common, *named);
  if (answer({"config", "--file", config, "--bool", "core.bare"}) == "false") if_unknown();
  return std::nullopt;
}

std::string rebased_from(const std::string& git_directory) {
  for (const char* state : {"/rebase-merge/orig-head", "/rebase-apply/orig-head"}) {
    if (kind_at(git_directory + state) == os::FileKind::regular)
      return std::string(ticket::trim(os::read_file(git_directory + state)));
  }
  return {};
}

}  // namespace

std::optional<Checkout> find_checkout(const std::string& directory) {
  std::string prefix;
  for (std::string top = os::real_path(directory);; top = os::parent_path(top)) {
    if (auto common = common_directory_of(top)) return Checkout{top, prefix, std::move(*common)};
    if (top == "/") return std::nullopt;
    prefix.insert(0, std::string(os::base_name(top)) + '/');
  }
}

std::vector<Worktree> other_worktrees(const Checkout& checkout, std::vector<Error>& faults) {
  std::vector<Worktree> worktrees;
  bool found_own = false;
  const auto add = [&](const std::string& path, std::string head, const std::string& git_directory) {
    std::string real = os::real_path(path);
    if (real == checkout.top) found_own = true;
    if (real != checkout.top)
      worktrees.push_back({std::move(real), std::move(head), rebased_from(git_directory)});
  };
  const std::string list = checkout.common + "/worktrees";
  const auto linked = os::Directory::open(list);
  if (!linked) return worktrees;
  bool main_is_unknown = false;
  if (const auto main = main_worktree_of(checkout.common, [&] { main_is_unknown = true; }))
    add(*main, "main-worktree/HEAD", checkout.common);
  for (os::Listing listing(*linked); const auto item = listing.next();) {
    try {
      const auto entry = read_pointer(text_of("{}/{}/gitdir", list, item->name));
      if (entry && kind_at(*entry) == os::FileKind::regular)
        add(os::parent_path(*entry), text_of("worktrees/{}/HEAD", item->name),
            os::join_path(list, item->name));
    } catch (const Error& error) {
      faults.push_back(error);
    }
  }
  if (found_own && main_is_unknown)
    faults.push_back(refused("git does not record where the main worktree is"));
  if (!found_own && !main_is_unknown)
    faults.push_back(refused(
        "the others cannot see this one, which has been moved or copied; `git worktree repair` mends that"));
  std::sort(worktrees.begin(), worktrees.end(),
            [](const Worktree& a, const Worktree& b) { return a.path < b.path; });
  return worktrees;
}

}  // namespace tk::git
