#include "tk/git/checkout.hpp"

#include <functional>

#include "tk/git/run.hpp"
#include "tk/os/directory.hpp"
#include "tk/os/environment.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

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

// `entry` is a git directory, or a file that points to one.
std::optional<Checkout> checkout_at(const std::string& top, const std::string& entry) {
  const bool is_own = kind_at(entry) == os::FileKind::directory;
  if (is_own && kind_at(entry + "/HEAD") == os::FileKind::unknown) return std::nullopt;
  const auto own = is_own ? entry : read_pointer(entry, "gitdir: ");
  if (!own) return std::nullopt;
  const auto common = read_pointer(*own + "/commondir");
  const std::string real = is_own ? entry : os::real_path(*own);
  return Checkout{top, "", real, common ? os::real_path(*common) : real};
}

bool is_bare_repository(const std::string& folder) {
  return kind_at(folder + "/HEAD") == os::FileKind::regular && os::base_name(folder) != ".git" &&
         kind_at(folder + "/objects") == os::FileKind::directory &&
         kind_at(folder + "/refs") == os::FileKind::directory;
}

bool is_jj_top(const std::string& folder) {
  return kind_at(folder + "/.jj/working_copy") == os::FileKind::directory;
}

std::optional<Checkout> checkout_above(const std::string& directory) {
  for (std::string top = directory;; top = os::parent_path(top)) {
    if (auto checkout = checkout_at(top, os::join_path(top, ".git"))) return checkout;
    // The files of a jj workspace are not those of a git work tree that it lies in.
    if (is_jj_top(top)) return std::nullopt;
    if (is_bare_repository(top)) return Checkout{top, "", top, top, true};
    if (top == "/") return std::nullopt;
  }
}

// Git gives hooks a `GIT_DIR` too, and a hook may well run tk in another repository. So unless that is bare
// or comes with a work tree, the one that was `found` goes first.
std::optional<Checkout> named_checkout(const std::optional<Checkout>& found) {
  const auto name = os::variable("GIT_DIR");
  auto named = name ? checkout_at(os::current_directory(), os::real_path(std::string(*name))) : std::nullopt;
  if (!named) return std::nullopt;
  named->is_named = true;
  if (const auto work_tree = os::variable("GIT_WORK_TREE")) {
    named->top = os::real_path(std::string(*work_tree));
    const bool is_nested = found && !os::path_below(named->top, found->top).value_or("").empty();
    return is_nested ? std::nullopt : named;
  }
  // Git may be set to use a bare repository only if it is named.
  if (found && os::real_path(found->own) == named->own)
    return found->is_bare ? std::optional(Checkout{found->top, "", named->own, named->common, true, true})
                          : std::nullopt;
  named->is_bare = answer({"rev-parse", "--is-bare-repository"}) == "true";
  if (named->is_bare) return named;
  if (!found) named->top = answer({"rev-parse", "--show-toplevel"}).value_or(named->top);
  return found ? std::nullopt : named;
}

// With `extensions.worktreeConfig`, the main worktree's settings have a file of their own.
std::optional<std::string> main_setting(const std::string& common, const std::string& name,
                                        const char* type) {
  for (const std::string& file : {common + "/config.worktree", common + "/config"}) {
    // Most repositories have no such line, and are spared a run of git.
    if (kind_at(file) != os::FileKind::regular ||
        !ticket::contains(ticket::lowered(os::read_file(file)), name))
      continue;
    if (auto value = answer({"config", "--file", file, type, "core." + name})) return value;
  }
  return std::nullopt;
}

// A bare repository has none, and a submodule's is named in its config.
std::optional<std::string> main_worktree_of(const std::string& common,
                                            const std::function<void()>& if_unknown) {
  if (const auto named = main_setting(common, "worktree", "--no-type")) return os::join_path(common, *named);
  if (os::base_name(common) == ".git") return os::parent_path(common);
  if (main_setting(common, "bare", "--bool") == "false") if_unknown();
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

std::optional<std::string> path_in(const Checkout& checkout, const std::string& path) {
  auto inside = os::path_below(checkout.top, path);
  if (inside && ticket::composed(*inside) != *inside &&
      main_setting(checkout.common, "precomposeunicode", "--bool") == "true")
    inside = ticket::composed(*inside);
  return inside;
}

std::optional<Checkout> find_checkout(const std::string& directory) {
  const std::string real = os::real_path(directory);
  auto checkout = checkout_above(real);
  if (auto named = named_checkout(checkout); named && os::path_below(named->top, real))
    checkout = std::move(named);
  if (checkout && real != checkout->top) checkout->prefix = path_in(*checkout, real).value() + '/';
  return checkout;
}

bool is_in_jj(const std::string& directory) {
  for (std::string top = os::real_path(directory);; top = os::parent_path(top)) {
    if (is_jj_top(top)) return true;
    if (top == "/" || kind_at(top + "/.git") != os::FileKind::unknown) return false;
  }
}

std::string branch_of(const std::string& git_directory) {
  constexpr std::string_view lead = "ref: refs/heads/";
  const std::string head = os::read_file(git_directory + "/HEAD");
  if (!head.starts_with(lead)) return {};
  std::string name(ticket::trim(head.substr(lead.size())));
  // A repository that keeps its refs in a table has this in the file.
  return name != ".invalid"
             ? name
             : answer({"--git-dir", git_directory, "symbolic-ref", "--short", "HEAD"}).value_or("");
}

std::optional<std::string> distant_work_tree() {
  const auto named = named_checkout(std::nullopt);
  return named && !os::path_below(named->top, os::current_directory()) ? std::optional(named->top)
                                                                       : std::nullopt;
}

std::vector<std::string> worktree_names(const Checkout& checkout) {
  std::vector<std::string> names;
  const auto linked = os::Directory::open(checkout.common + "/worktrees");
  if (!linked) return names;
  for (os::DirectoryReader listing(*linked); const auto item = listing.next();)
    names.emplace_back(item->name);
  std::sort(names.begin(), names.end());
  return names;
}

std::vector<Worktree> other_worktrees(const Checkout& checkout, std::vector<Error>& faults) {
  std::vector<Worktree> worktrees;
  bool found_own = false;
  const auto add = [&](const std::string& path, std::string head, const std::string& git_directory) {
    std::string real = os::real_path(path);
    if (real == checkout.top) found_own = true;
    if (real != checkout.top)
      worktrees.push_back({std::move(real), std::move(head), git_directory, rebased_from(git_directory)});
  };
  const std::string list = checkout.common + "/worktrees";
  const auto linked = os::Directory::open(list);
  if (!linked) return worktrees;
  bool main_is_unknown = false;
  if (const auto main = main_worktree_of(checkout.common, [&] { main_is_unknown = true; }))
    add(*main, "main-worktree/HEAD", checkout.common);
  for (os::DirectoryReader listing(*linked); const auto item = listing.next();) {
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

std::optional<std::string> sparse_directory(const Checkout& checkout, bool look_above) {
  if (kind_at(checkout.own + "/info/sparse-checkout") == os::FileKind::unknown) return std::nullopt;
  for (std::string folder = os::normal_path(checkout.prefix);;
       folder = os::join_path(os::parent_path(os::parent_path(folder)), os::base_name(folder))) {
    // Each file has a letter before it, which is S if it is left out.
    const std::string files =
        '\0' + answer(checkout, {"ls-files", "-t", "-z", "--", folder.empty() ? "." : folder}).value_or("");
    if (ticket::contains(files, std::string_view("\0S ", 3))) return folder;
    if (!look_above || os::parent_path(folder) == ".") return std::nullopt;
  }
}

}  // namespace tk::git
