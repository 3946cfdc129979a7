#include "tk/team/git_project.hpp"

#include "tk/git/run.hpp"
#include "tk/git/setup.hpp"
#include "tk/os/path.hpp"

namespace tk::team {
namespace {

// `directory` was found by the upward search, and so is `.tickets` after some `../`.
bool is_above_work_tree(std::string_view directory) {
  for (std::string below; directory.substr(below.size()).starts_with("../"); below += "../") {
    if (os::status_of_path(below + ".git", os::Links::refuse)) return true;
  }
  return false;
}

}  // namespace

GitProject::GitProject(Revision revision, std::string_view program_name, store::Observer& observer)
    : Project(revision.location, store::CacheUse::bypass, program_name, observer, revision.tickets()),
      objects_(std::move(revision.objects)),
      tree_(std::move(revision.tree)) {}

std::optional<git::Checkout> GitProject::checkout() const {
  return objects_ ? objects_->checkout() : git::find_checkout(location().directory);
}

git::Objects& GitProject::objects() {
  if (objects_) return *objects_;
  auto place = checkout();
  if (!place) throw not_in_a_repository();
  objects_ = std::make_shared<git::Objects>(std::move(*place));
  return *objects_;
}

Worktrees& GitProject::worktrees() {
  if (!worktrees_)
    worktrees_ = std::make_unique<Worktrees>(location().directory, head(), vocabulary(), observer());
  return *worktrees_;
}

void GitProject::transact(const std::function<void(Transaction&)>& body) {
  const bool existed = store().exists();
  bool wrote = false;
  Project::transact([&](Transaction& transaction) {
    body(transaction);
    wrote = transaction.has_changes();
  });
  if (location().chosen || !wrote) return;
  const std::string& directory = location().directory;
  if (is_above_work_tree(directory))
    remark(text_of("note: wrote to {}, which is outside this git work tree", os::real_path(directory)));
  if (const auto place = existed ? std::nullopt : checkout(); place && place->top != os::current_directory())
    remark(text_of("note: made {} below the top of the work tree, {}", place->prefix, place->top));
}

void GitProject::transact(Turn turn, const std::function<void(Transaction&)>& body) {
  forget_worktrees();
  const auto lock = turn == Turn::take ? worktrees().lock() : std::nullopt;
  transact(body);
}

std::string GitProject::user_name() const { return git::user_name(); }

std::string GitProject::held_by(const Row& row) {
  const auto hold = worktrees().hold_on(row);
  return hold ? hold->text() : "";
}

void GitProject::hide_cache() const { git::exclude_cache(location().directory); }

}  // namespace tk::team
