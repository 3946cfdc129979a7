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

std::optional<git::Checkout> GitProject::checkout() const { return git::find_checkout(location().directory); }

Worktrees& GitProject::worktrees() {
  if (!worktrees_) worktrees_ = std::make_unique<Worktrees>(location().directory, vocabulary(), observer());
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

std::vector<Finding> git_findings(GitProject& project) {
  std::vector<Finding> findings;
  const auto checkout = project.checkout();
  if (!checkout) return findings;
  for (const std::string& name : git::tracked(*checkout, {store::cache_name, store::lock_name})) {
    const std::string path = os::join_path(project.store().path(), name);
    findings.push_back({path,
                        1,
                        Finding::Kind::tracked_cache,
                        "the cache is tracked by git",
                        {workflow::Fix::Kind::untrack, {path}}});
  }
  const git::Registration driver = git::registration_of(*checkout);
  if (driver == git::Registration::missing || driver == git::Registration::outdated) {
    findings.push_back({".gitattributes",
                        1,
                        Finding::Kind::merge_driver,
                        driver == git::Registration::missing
                            ? "tickets are to be merged by tk, but this clone has no merge driver"
                            : "this clone has the merge driver in an old form",
                        {workflow::Fix::Kind::register_driver},
                        Severity::warning});
  }
  return findings;
}

}  // namespace tk::team
