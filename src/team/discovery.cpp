#include "tk/team/discovery.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "tk/config/location.hpp"
#include "tk/git/checkout.hpp"
#include "tk/git/run.hpp"
#include "tk/git/tree.hpp"
#include "tk/os/directory.hpp"
#include "tk/os/path.hpp"
#include "tk/os/threads.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::team {
namespace {

constexpr std::array<std::string_view, 2> marks{config::default_directory, ".tk.json"};

bool is_passed_over(std::string_view name) { return name.starts_with('.') || name == "node_modules"; }

/// A folder on the way down.
struct Stop {
  std::string path;
  /// How much further down to look.
  std::size_t depth;
  bool is_project = false;
  std::vector<Stop> below{};
  std::optional<Error> fault{};
};

void look_into(Stop& folder) {
  if (folder.depth == 0) {
    folder.is_project = std::any_of(marks.begin(), marks.end(), [&](std::string_view name) {
      return os::status_of_path(os::join_path(folder.path, name)).has_value();
    });
    return;
  }
  const auto directory = os::Directory::open(folder.path);
  if (!directory) return;
  std::size_t depth = folder.depth;
  for (os::DirectoryReader listing(*directory); const auto item = listing.next();) {
    if (item->name == ".git" && folder.path != ".") depth = std::min(depth, depth_in_clones);
    if (ticket::includes(marks, item->name)) folder.is_project = true;
    if (is_passed_over(item->name)) continue;
    const os::FileKind kind =
        item->kind != os::FileKind::unknown
            ? item->kind
            : directory->status(std::string(item->name), os::Links::refuse).value_or(os::FileStatus{}).kind;
    if (kind == os::FileKind::directory) folder.below.push_back({os::join_path(folder.path, item->name), 0});
  }
  for (Stop& one : folder.below) one.depth = depth - 1;
}

std::vector<std::string> marked_folders(std::vector<Error>& faults) {
  std::vector<std::string> found;
  for (std::vector<Stop> level{{".", search_depth}}; !level.empty();) {
    constexpr std::size_t per_thread = 64;
    os::for_each_index(level.size(), per_thread, [&](std::size_t at, std::size_t /*thread*/) {
      try {
        look_into(level[at]);
      } catch (const Error& error) {
        level[at].fault = error.during("looking for projects in " + level[at].path);
      }
    });
    std::vector<Stop> next;
    for (Stop& folder : level) {
      if (folder.is_project) found.push_back(folder.path);
      if (folder.fault) faults.push_back(*folder.fault);
      std::move(folder.below.begin(), folder.below.end(), std::back_inserter(next));
    }
    level = std::move(next);
  }
  std::sort(found.begin(), found.end());
  return found;
}

std::optional<git::Checkout> checkout_at(const std::string& path) {
  try {
    return git::find_checkout(path);
  } catch (const Error&) {
    return std::nullopt;  // Whatever needs the repository will say what is wrong with it.
  }
}

/// Asks each repository once which of the folders in it are ignored.
class Ignores {
 public:
  // A project within a clone goes with the clone, which another may ignore in its turn.
  void ask_about(const std::string& project) {
    for (std::string path = os::join_path(here_, project); path != here_ && os::path_below(here_, path);) {
      const std::string parent = os::parent_path(path);
      if (!outer_.contains(parent)) outer_[parent] = checkout_at(parent);
      const std::optional<git::Checkout>& outer = outer_[parent];
      if (!outer || outer->is_bare) return;
      questions_.try_emplace(outer->top, Question{*outer}).first->second.projects.emplace(path, project);
      path = outer->top;
    }
  }

  // Whoever stands in an ignored folder means what is in it.
  std::set<std::string> ignored(std::vector<Error>& faults) const {
    std::set<std::string> projects;
    for (const auto& [top, question] : questions_) {
      try {
        const std::set<std::string> paths = answer_to(question);
        for (const auto& [path, project] : question.projects) {
          if (paths.contains(path) && !paths.contains(here_)) projects.insert(project);
        }
      } catch (const Error& error) {
        faults.push_back(error.during("asking what is ignored in " + top));
      }
    }
    return projects;
  }

 private:
  struct Question {
    git::Checkout checkout;
    /// By the path that decides for each.
    std::multimap<std::string, std::string> projects{};
  };

  [[nodiscard]] std::set<std::string> answer_to(const Question& question) const {
    git::Git git(question.checkout, {"--no-literal-pathspecs", "check-ignore", "-z", "--stdin"});
    if (here_ != question.checkout.top && os::path_below(question.checkout.top, here_))
      git.send(here_ + '\0');
    for (const auto& [path, project] : question.projects) git.send(path + '\0');
    git.end_input();
    std::set<std::string> paths;
    while (auto path = git.take_until('\0')) paths.insert(std::move(*path));
    if (const os::ChildResult result = git.finish(); result.exit_code > 1) throw git::failure_of(result);
    return paths;
  }

  std::string here_ = os::current_directory();
  std::map<std::string, std::optional<git::Checkout>> outer_;
  std::map<std::string, Question> questions_;
};

// Of the worktrees that have a project, the main one stays, or else the first.
void drop_other_worktrees(std::vector<std::string>& projects) {
  std::map<std::pair<std::string, std::string>, std::string> chosen;
  std::set<std::string> others;
  for (const std::string& project : projects) {
    const auto checkout = checkout_at(project);
    if (!checkout) continue;
    const auto [place, is_first] =
        chosen.try_emplace({os::real_path(checkout->common), checkout->prefix}, project);
    if (!is_first)
      others.insert(checkout->own == checkout->common ? std::exchange(place->second, project) : project);
  }
  std::erase_if(projects, [&](const std::string& project) { return others.contains(project); });
}

}  // namespace

std::vector<std::string> find_projects(std::vector<Error>& faults) {
  std::vector<std::string> projects = marked_folders(faults);
  Ignores ignores;
  for (const std::string& project : projects) {
    if (project != ".") ignores.ask_about(project);
  }
  const std::set<std::string> ignored = ignores.ignored(faults);
  std::erase_if(projects, [&](const std::string& project) { return ignored.contains(project); });
  drop_other_worktrees(projects);
  return projects;
}

std::vector<std::string> find_projects_at(const std::optional<std::string>& commit) {
  const auto checkout = checkout_at(".");
  if (!checkout || (checkout->is_bare && !commit)) return {};
  git::Objects objects(*checkout);
  const auto tree = commit ? git::Tree::of_commit(objects, git::commit_named(objects, *commit))
                           : git::Tree::of_index(objects);
  std::vector<std::string> projects;
  for (std::vector<Stop> waiting{{".", search_depth}}; !waiting.empty();) {
    const Stop stop = std::move(waiting.back());
    waiting.pop_back();
    const std::string path = os::normal_path(checkout->prefix + stop.path);
    const auto found = tree->find(path == "." ? "" : path);
    if (!found || found->entry.kind != git::Tree::Entry::Kind::folder) continue;
    for (const auto& [name, entry] : tree->folder(found->path)) {
      if (ticket::includes(marks, name)) ticket::add_once(projects, stop.path);
      if (stop.depth > 0 && entry.kind == git::Tree::Entry::Kind::folder && !is_passed_over(name))
        waiting.push_back({os::join_path(stop.path, name), stop.depth - 1});
    }
  }
  return projects;
}

}  // namespace tk::team
