#include "tk/team/git_project.hpp"

#include "tk/git/setup.hpp"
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
                       workflow::Observer& observer)
    : Project(std::move(location), cache_use, program_name, observer,
              [this] { git::exclude_cache(store().path()); }),
      index_use_(cache_use == store::CacheUse::bypass ? history::IndexUse::none : history::IndexUse::update) {
}

GitProject::GitProject(Revision revision, history::IndexUse index_use, std::string_view program_name,
                       workflow::Observer& observer)
    : Project(revision.location, store::CacheUse::bypass, program_name, observer, {}, revision.tickets()),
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
  objects_->promisor().set_patience(location().config.remote_timeout);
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
      if (checkout()) static_cast<void>(objects());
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

const Everywhere* GitProject::everywhere() {
  if (tree_ || !checkout()) return nullptr;
  try {
    if (!everywhere_)
      objects().promisor().without_fetching([&] { everywhere_.emplace(merge_everywhere(history())); });
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::unfetched) throw;
    throw error.with_hint(text_of("`git log -p --all -- {}` would fetch the tickets of every branch.",
                                  ticket::shell_word(store().path())));
  }
  return &*everywhere_;
}

void GitProject::look_everywhere() {
  if (sees_everywhere() || tree_) return;
  if (const Everywhere* all = everywhere(); all != nullptr && all->overlay)
    store().show(tickets_under(all->overlay, location().directory, vocabulary()));
  set_sees_everywhere(true);
}

void GitProject::look_here() {
  if (sees_everywhere() && everywhere_ && everywhere_->overlay) store().show(std::nullopt);
  set_sees_everywhere(false);
}

void GitProject::forget_everywhere() {
  look_here();
  everywhere_.reset();
}

void GitProject::forget_git() {
  forget_everywhere();
  has_sought_checkout_ = false;
  holds_.reset();
  held_.clear();
  past_.reset();
  history_.reset();
  if (!tree_) objects_.reset();
}

std::vector<std::optional<Hold>> GitProject::first_holds(std::span<const Row> rows) {
  std::vector<std::optional<Hold>> firsts(rows.size());
  std::vector<Row> unfinished;
  std::vector<std::size_t> places;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    if (!can_be_held(rows[at])) continue;
    unfinished.push_back(rows[at]);
    places.push_back(at);
  }
  try {
    // With no claims to ask about, the merged tickets say it all.
    if (sees_everywhere() && remote_name().empty()) return firsts;
    if (holds_are_unknown_ || unfinished.empty() || holds() == nullptr) return firsts;
    std::vector<std::vector<Hold>> all;
    objects().promisor().without_fetching([&] { all = holds()->on(unfinished, false); });
    for (std::size_t at = 0; at < all.size(); ++at) {
      // Work that is finished matters more than work that has only begun.
      const auto finished =
          std::find_if(all[at].begin(), all[at].end(), [](const Hold& hold) { return hold.is_finished; });
      if (!all[at].empty()) firsts[places[at]] = finished != all[at].end() ? *finished : all[at].front();
    }
  } catch (const Error& error) {
    holds_are_unknown_ = true;
    observer().warn(error.during("asking who holds what"));
  }
  return firsts;
}

void GitProject::drop_held(std::vector<Row>& rows) {
  std::erase_if(rows, [&](const Row& row) {
    const store::UnmergedWork* work = store().unmerged(row.id);
    return work != nullptr && work->is_taken;
  });
  if (holds() == nullptr || holds()->are_none()) return;
  std::vector<Row> unknown;
  std::copy_if(rows.begin(), rows.end(), std::back_inserter(unknown),
               [&](const Row& row) { return can_be_held(row) && !held_.contains(row.id); });
  const std::vector<std::vector<Hold>> all = holds()->on(unknown, stale_before_.has_value());
  holds()->remark_on_blind_spots();
  for (std::size_t at = 0; at < unknown.size(); ++at) {
    const bool is_claimers =
        !claimer_.empty() && !holds()->has_remote() && unknown[at].details().assignee == claimer_;
    const auto gives_way = [&](const Hold& hold) {
      return is_stale(hold) || (is_claimers && hold.kind == Hold::Kind::branch && !hold.is_finished);
    };
    if (!std::all_of(all[at].begin(), all[at].end(), gives_way)) held_.emplace(unknown[at].id);
  }
  std::erase_if(rows, [&](const Row& row) { return held_.contains(row.id); });
}

void GitProject::remark_if_outside() {
  if (!location().chosen && is_above_work_tree(location()))
    notify({Notice::Kind::read_outside, "", {os::real_path(location().directory)}});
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
    notify({Notice::Kind::sparse,
            "",
            {*folder, text_of("git{} sparse-checkout add {}", elsewhere, ticket::shell_word(*folder))}});
  } catch (const Error&) {
    return;  // Whatever needs the repository will say what is wrong with it.
  }
}

void GitProject::remark_on_write(bool is_first) {
  if (location().chosen) return;
  if (is_above_work_tree(location()))
    notify({Notice::Kind::wrote_outside, "", {os::real_path(location().directory)}});
  if (const auto place = is_first ? checkout() : std::nullopt;
      place && place->top != os::real_path(location().root))
    notify({Notice::Kind::made_below_top, "", {place->prefix, place->top}});
}

void GitProject::transact(LockScope scope, const std::function<void(Transaction&)>& body) {
  const bool takes_turn =
      scope != LockScope::this_directory && (remote_name().empty() || checkout()) && holds() != nullptr;
  std::vector<os::Lock> locks;
  try {
    if (takes_turn) locks = holds()->worktrees().lock();
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::unlockable) throw;
    if (scope == LockScope::all_worktrees)
      throw error.with_hint(error.hint() + " `tk start ID` takes one all the same.");
    observer().warn(error);
  }
  // One may have been added while we waited.
  if (takes_turn) holds()->look_again();
  transact(body);
}

git::Grep GitProject::grep(std::vector<std::string> texts, std::vector<std::string> paths) {
  if (tree_ && !tree_->commit().empty()) objects().promisor().need_files(tree_->commit());
  return {
      objects().checkout(),
      {std::move(texts), std::move(paths), tree_ ? tree_->commit() : "", tree_ && tree_->commit().empty()}};
}

std::string GitProject::top() const {
  const auto place = checkout();
  return place ? place->top : folder();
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

}  // namespace tk::team
