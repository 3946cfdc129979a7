#include "tk/git/checkout.hpp"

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
std::optional<std::string> main_worktree_of(const std::string& common) {
  if (os::base_name(common) == ".git") return os::parent_path(common);
  const auto named = answer({"config", "--file", common + "/config", "core.worktree"});
  return named ? std::optional(os::join_path(common, *named)) : std::nullopt;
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
  const auto add = [&](const std::string& path, std::string head) {
    std::string real = os::real_path(path);
    if (real != checkout.top) worktrees.push_back({std::move(real), std::move(head)});
  };
  const std::string list = checkout.common + "/worktrees";
  const auto linked = os::Directory::open(list);
  if (!linked) return worktrees;
  if (const auto main = main_worktree_of(checkout.common)) add(*main, "main-worktree/HEAD");
  for (os::Listing listing(*linked); const auto item = listing.next();) {
    try {
      const auto entry = read_pointer(text_of("{}/{}/gitdir", list, item->name));
      if (entry && kind_at(*entry) == os::FileKind::regular)
        add(os::parent_path(*entry), text_of("worktrees/{}/HEAD", item->name));
    } catch (const Error& error) {
      faults.push_back(error);
    }
  }
  std::sort(worktrees.begin(), worktrees.end(),
            [](const Worktree& a, const Worktree& b) { return a.path < b.path; });
  return worktrees;
}

}  // namespace tk::git
