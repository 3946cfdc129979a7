#include "tk/team/git_project.hpp"

#include "tk/git/run.hpp"
#include "tk/git/setup.hpp"
#include "tk/history/past.hpp"
#include "tk/os/path.hpp"

namespace tk::team {
namespace {

// A directory that was found by the upward search is `.tickets` after the root and some `../`.
bool is_above_work_tree(const config::Location& location) {
  for (std::string below = os::join_path(location.root, ""); location.directory.starts_with(below + "../");
       below += "../") {
    if (os::status_of_path(below + ".git", os::Links::refuse)) return true;
  }
  return false;
}

bool can_be_held(const Row& row) { return row.is_valid() && !row.is_finished(); }

}  // namespace

GitProject::GitProject(config::Location location, store::CacheUse cache_use, std::string_view program_name,
                       store::Observer& observer)
    : Project(std::move(location), cache_use, program_name, observer),
      index_use_(cache_use == store::CacheUse::bypass ? history::IndexUse::none : history::IndexUse::update) {
}

GitProject::GitProject(Revision revision, history::IndexUse index_use, std::string_view program_name,
                       store::Observer& observer)
    : Project(revision.location, store::CacheUse::bypass, program_name, observer, revision.tickets()),
      objects_(std::move(revision.objects)),
      tree_(std::move(revision.tree)),
      index_use_(index_use) {}

std::optional<git::Checkout> GitProject::checkout() const {
  if (objects_) return objects_->checkout();
  if (!has_sought_checkout_) checkout_ = git::find_checkout(location().directory);
  has_sought_checkout_ = true;
  return checkout_;
}

git::Objects& GitProject::objects() {
  if (objects_) return *objects_;
  auto place = checkout();
  if (!place && git::is_in_jj(location().directory))
    throw refused(
        "this jj workspace is no git work tree",
        "Claims and history need the workspace that has .git, as `jj git colocation enable` makes it.");
  if (!place) throw not_in_a_repository();
  objects_ = std::make_shared<git::Objects>(std::move(*place));
  return *objects_;
}

history::History& GitProject::history() {
  if (!history_)
    history_ = std::make_unique<history::History>(objects(), tree(), store(), observer(), index_use_);
  return *history_;
}

const std::string& GitProject::remote_name() {
  if (remote_name_) return *remote_name_;
  remote_name_ = location().config.remote;
  try {
    const auto place = location().remote_is_typed ? std::nullopt : checkout();
    if (place)
      remote_name_ = git::own_choice_of_remote(*place, !remote_name_->empty()).value_or(*remote_name_);
  } catch (const Error&) {
    return *remote_name_;  // Whatever needs the repository will say what is wrong with it.
  }
  return *remote_name_;
}

Holds* GitProject::holds() {
  if (holds_) return holds_.get();
  if (!objects_ && remote_name().empty()) {
    try {
      if (auto place = checkout()) objects_ = std::make_shared<git::Objects>(std::move(*place));
    } catch (const Error& error) {
      if (!std::exchange(holds_are_unknown_, true))
        observer().warn(Error(error.kind(), error.what()).during("passing over a worktree"));
    }
    if (!objects_) return nullptr;
  }
  holds_ = std::make_unique<Holds>([this]() -> history::History& { return history(); }, objects().checkout(),
                                   location().config, remote_name(), observer());
  return holds_.get();
}

void GitProject::forget_git() {
  has_sought_checkout_ = false;
  holds_.reset();
  held_.clear();
  updates_.clear();
  history_.reset();
  if (!tree_) objects_.reset();
}

std::vector<std::optional<Hold>> GitProject::first_holds(std::span<const Row> rows) {
  std::vector<std::optional<Hold>> firsts(rows.size());
  std::vector<Row> unfinished;
  std::copy_if(rows.begin(), rows.end(), std::back_inserter(unfinished), can_be_held);
  try {
    if (holds_are_unknown_ || unfinished.empty() || holds() == nullptr) return firsts;
    const std::vector<std::vector<Hold>> all = holds()->on(unfinished, false);
    for (std::size_t at = 0, next = 0; at < rows.size(); ++at) {
      if (can_be_held(rows[at]) && !all[next++].empty()) firsts[at] = all[next - 1].front();
    }
  } catch (const Error& error) {
    holds_are_unknown_ = true;
    observer().warn(error.during("asking who holds what"));
  }
  return firsts;
}

void GitProject::drop_held(std::vector<Row>& rows) {
  if (holds() == nullptr || (!holds()->has_remote() && holds()->worktrees().empty())) return;
  std::vector<Row> unknown;
  std::copy_if(rows.begin(), rows.end(), std::back_inserter(unknown),
               [&](const Row& row) { return can_be_held(row) && !held_.contains(row.id); });
  const std::vector<std::vector<Hold>> all = holds()->on(unknown, stale_before_.has_value());
  holds()->remark_on_blind_spots();
  for (std::size_t at = 0; at < unknown.size(); ++at) {
    if (!std::all_of(all[at].begin(), all[at].end(), [&](const Hold& hold) { return is_stale(hold); }))
      held_.emplace(unknown[at].id);
  }
  std::erase_if(rows, [&](const Row& row) { return held_.contains(row.id); });
}

void GitProject::remark_if_outside() const {
  if (!location().chosen && is_above_work_tree(location()))
    remark(text_of(
        "note: reading {}, which is outside this git work tree; `tk setup` gives it tickets of its own",
        os::real_path(location().directory)));
}

void GitProject::remark_if_sparse() {
  if (tree_ || std::exchange(has_looked_for_sparse_, true)) return;
  try {
    const auto place = checkout();
    const auto folder =
        place ? git::sparse_directory(*place, !location().chosen && !store().exists()) : std::nullopt;
    if (!folder) return;
    const std::string elsewhere =
        place->top == os::current_directory() ? "" : " -C " + ticket::shell_word(place->top);
    remark(
        text_of("note: this sparse checkout leaves out the tickets in {}. `git{} sparse-checkout add {}` "
                "brings them in.",
                *folder, elsewhere, ticket::shell_word(*folder)));
  } catch (const Error&) {
    return;  // Whatever needs the repository will say what is wrong with it.
  }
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
  if (is_above_work_tree(location()))
    remark(text_of("note: wrote to {}, which is outside this git work tree", os::real_path(directory)));
  if (const auto place = existed ? std::nullopt : checkout();
      place && place->top != os::real_path(location().root))
    remark(text_of("note: made {} below the top of the work tree, {}", place->prefix, place->top));
}

void GitProject::transact(LockScope scope, const std::function<void(Transaction&)>& body) {
  const bool takes_turn =
      scope == LockScope::all_worktrees && (remote_name().empty() || checkout()) && holds() != nullptr;
  const auto lock = takes_turn ? holds()->worktrees().lock() : std::nullopt;
  // One may have been added while we waited.
  if (takes_turn) holds()->worktrees().look_again();
  transact(body);
}

std::string GitProject::user_name() const { return git::user_name(location().directory); }

std::vector<workflow::Closing> GitProject::closings_of(const std::vector<Row>& rows) {
  std::vector<workflow::Closing> closings = Project::closings_of(rows);
  history::Walk::Ids unknown;
  for (const Row& row : rows) {
    if (!ticket::read_time(row.details().closed).time) unknown.emplace(row.id);
  }
  if (unknown.empty() || !checkout()) return closings;
  try {
    const auto found = history::closings(history(), std::move(unknown));
    for (std::size_t at = 0; at < rows.size(); ++at) {
      if (const auto closing = found.find(std::string(rows[at].id)); closing != found.end())
        closings[at] = closing->second;
    }
  } catch (const Error& error) {
    throw error.during("asking git when tickets were closed");
  }
  return closings;
}

ticket::Renames GitProject::guess_renames(const std::set<std::string, std::less<>>& ids,
                                          std::size_t most_commits) {
  ticket::Renames renames;
  try {
    if (!ids.empty() && checkout()) renames = history::ids_today(history(), ids, most_commits);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::git) throw;  // Otherwise there is no history to go by.
  }
  std::erase_if(renames, [&](const auto& one) { return !store().read_file(Id(one.second)).exists(); });
  return renames;
}

workflow::IdSlot GitProject::id_slot() const {
  try {
    const auto place = checkout();
    if (!place) return {};
    const std::vector<std::string> names = git::worktree_names(*place);
    // The main worktree has no name, and comes last.
    const auto own = place->own == place->common
                         ? names.end()
                         : std::find(names.begin(), names.end(), os::base_name(place->own));
    return {own - names.begin(), std::ssize(names) + 1};
  } catch (const Error&) {
    return {};  // A damaged repository must not keep a ticket from being written down.
  }
}

void GitProject::remark_if_held(const Row& row) {
  if (const auto hold = first_hold(row)) remark(text_of("note: {} is already {}", row.id, hold->text()));
}

void GitProject::hide_cache() const { git::exclude_cache(location().directory); }

}  // namespace tk::team
