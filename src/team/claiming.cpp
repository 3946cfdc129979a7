#include "tk/team/claiming.hpp"

#include "tk/os/clock.hpp"
#include "tk/os/environment.hpp"
#include "tk/os/path.hpp"
#include "tk/team/claims.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/changing/transitions.hpp"

namespace tk::team {
namespace {

std::vector<Hold> holds_on(GitProject& project, const Row& row) {
  return project.holds() != nullptr ? project.holds()->on({&row, 1}, true).front() : std::vector<Hold>();
}

void say_whose(GitProject& project, const Id& id, const std::vector<Hold>& holds) {
  for (const Hold& hold : holds) {
    project.notify(project.is_stale(hold) ? Notice{Notice::Kind::took_over,
                                                   id.text(),
                                                   {hold.who, hold.text(), ticket::time_text(hold.since)}}
                                          : Notice{Notice::Kind::held, id.text(), {hold.text()}});
  }
}

// A ticket that was handed on there is ready here until that is merged.
void say_if_deferred(GitProject& project, const Row& row) {
  if (project.holds() == nullptr) return;
  for (const auto& [path, until] : project.holds()->worktrees().deferrals_of(row))
    project.notify({Notice::Kind::deferred_elsewhere, std::string(row.id), {until, path}});
}

std::optional<Id> claim_here(GitProject& project, workflow::Queue& queue, const std::string& assignee) {
  // To find out that thousands are held takes a while, and is done before any other writer has to wait.
  if (project.holds() != nullptr && !project.holds()->worktrees().empty()) queue.peek();
  std::optional<Id> id;
  std::vector<Hold> passed;
  project.transact(LockScope::all_worktrees, [&](Transaction& transaction) {
    id = queue.first(transaction);
    const bool is_assigned = id && !assignee.empty() && transaction.get(*id).details().assignee == assignee;
    if (is_assigned || (id && project.disregards_holds())) passed = holds_on(project, transaction.get(*id));
    if (id) say_if_deferred(project, transaction.get(*id));
    if (id) workflow::take(project, transaction, *id, assignee);
  });
  if (id) say_whose(project, *id, passed);
  if (id && project.holds() == nullptr && git::is_in_jj(project.location().directory))
    project.notify({Notice::Kind::unseen_workspaces});
  return id;
}

/// One `claim` through the remote. No lock on tickets is held while it uses the network.
class RemoteClaim {
 public:
  RemoteClaim(GitProject& project, workflow::Queue& queue, const std::string& assignee)
      : project_(project), holds_(*project.holds()), queue_(queue), assignee_(assignee) {}

  std::optional<Id> run() {
    const git::Remote& remote = holds_.remote();
    claimer_ = {assignee_.empty() ? remote.user_name() : assignee_, assignee_,
                ticket::one_line(std::string(os::variable("GIT_AUTHOR_NAME").value_or(remote.user_name())))};
    if (claimer_.who.empty()) claimer_.who = ticket::one_line(std::string(os::variable("USER").value_or("")));
    const os::Lock lock = lock_remote(project_);
    disown_unanswered();
    since_fetch_began_ = {};
    holds_.fetch();
    while (auto id = choose()) {
      const bool is_won = win();
      if (is_won && keep(*id)) return id;
      unanswered_->forget(id->text());
      queue_.pass_over(*id);
      if (!is_won) queue_.spread_out();
    }
    clear_ended();
    return std::nullopt;
  }

 private:
  // Such a claim is free for us to take again, and is otherwise cleared away. But its ticket may have been
  // started by hand.
  void disown_unanswered() {
    std::set<std::string> hashes;
    for (const auto& [hash, id] : std::map(unanswered_.emplace(project_.objects().checkout().own).all())) {
      const auto is_begun = [&, &claimed = id](const Snapshot& snapshot) {
        const auto row = snapshot.find_valid(claimed);
        return row && row->stage() != ticket::Stage::open;
      };
      if (project_.store().query(Need::contents, is_begun)) unanswered_->forget(id);
      if (unanswered_->all().contains(hash)) hashes.insert(hash);
    }
    holds_.disown(std::move(hashes));
  }

  // Nobody needs this done, so a remote that will not have it is no fault.
  void clear_ended() {
    try {
      if (const std::vector<git::Swap> swaps = removals_of_ended({}); !swaps.empty())
        static_cast<void>(holds_.remote().push(swaps));
    } catch (const Error& error) {
      if (error.kind() != Error::Kind::git) throw;
    }
  }

  std::optional<Id> choose() {
    queue_.peek();  // Whatever git has to do, and a partial clone to fetch, is done before the lock.
    std::optional<Id> id;
    project_.transact([&](Transaction& transaction) {
      id = queue_.first(transaction);
      if (id) row_ = cache::OwnedRow(transaction.get(*id));
    });
    stale_ = id && project_.disregards_holds() ? holds_on(project_, row_) : std::vector<Hold>();
    return id;
  }

  // The removal of claims that are over, but for those that are being replaced.
  std::vector<git::Swap> removals_of_ended(const std::vector<git::Swap>& replaced) {
    constexpr std::size_t most = 100;
    std::vector<git::Swap> swaps;
    for (const auto& [name, claim] : holds_.claims()) {
      const auto is_it = [&ref = name](const git::Swap& swap) { return swap.name == ref; };
      if (claim.is_over && std::none_of(replaced.begin(), replaced.end(), is_it) && swaps.size() < most)
        swaps.push_back({name, claim.hash, ""});
    }
    return swaps;
  }

  // Once the default branch has another ticket under this ID, it has the rename too, and holds the old ID for
  // every clone that lacks it.
  bool is_anothers_on_trunk(const std::string& id) {
    history::History& history = project_.history();
    const history::Copy copy =
        trunk_.empty() ? history::Copy{} : history::copy_in(history.objects(), trunk_, id);
    return copy && !history::is_version_of(row_, history.copies().excerpt(copy).identity);
  }

  // A clone that lacks a rename knows the ticket by a former ID, so those are claimed too.
  std::vector<git::Swap> swaps_for_ticket() {
    std::vector<git::Swap> swaps;
    for (const std::string& id : history::names_of(row_)) {
      const auto there =
          project_.store().query(Need::names, [&](const Snapshot& snapshot) { return snapshot.find(id); });
      const Under under = !there || there->id == row_.id ? Under::own_id : Under::id_of_another;
      if (under == Under::id_of_another && is_anothers_on_trunk(id)) continue;
      const Claim* present = holds_.claim_on(id);
      const bool is_anothers =
          present != nullptr && !present->is_over && !ticket::includes(holds_.claims_on(row_), present);
      if (is_anothers && id != row_.id) continue;
      swaps.push_back({claim_name(project_.objects().checkout(), id), present != nullptr ? present->hash : "",
                       write_claim(project_.history(), row_, id, under, claimer_, trunk_)});
    }
    return swaps;
  }

  bool refs_are(std::string git::Swap::*state) { return holds_.refs_are(swaps_, state); }

  // Of those that were last seen to be ours, or of all if we have not looked since the push.
  void give_back() {
    std::vector<git::Swap> swaps;
    for (const git::Swap& swap : swaps_) {
      if (!has_looked_ || holds_.refs_are({swap}, &git::Swap::wanted))
        swaps.push_back({swap.name, swap.wanted, ""});
    }
    if (!swaps.empty()) holds_.drop(std::move(swaps));
  }

  // Git's words for a lost race and for a refusal differ from host to host, and a push that broke off may
  // have landed. So the refs themselves are looked at again.
  bool win() {
    trunk_ = holds_.refs().trunk ? holds_.refs().trunk->hash : "";
    swaps_ = swaps_for_ticket();
    for (const git::Swap& swap : swaps_) unanswered_->add(swap.wanted, std::string(row_.id));

    // A rival's claim may have come and gone, so only the second refusal that nothing explains is the
    // remote's own.
    for (int refusals = 0;;) {
      std::vector<git::Swap> swaps = clears_ended_ ? removals_of_ended(swaps_) : std::vector<git::Swap>();
      const bool is_alone = swaps.empty();
      swaps.insert(swaps.begin(), swaps_.begin(), swaps_.end());

      const Push push = try_push(swaps);
      has_looked_ = false;
      if (!push.fault && holds_.remote().pushes_where_it_fetches()) return true;

      clears_ended_ = false;  // A host that refuses deletions may refuse the whole push for them.
      if (push.fault && push.is_answered) hold_back();
      look_after(push);
      if (refs_are(&git::Swap::wanted)) return true;
      if (!refs_are(&git::Swap::expected) || is_held()) {
        give_back();  // We may have won under some of its IDs.
        return false;
      }
      if (!push.fault) {
        static_cast<void>(try_push({{swaps_.front().name, swaps_.front().wanted, ""}}));
        throw holds_.remote().pushed_elsewhere();
      }
      if (!push.is_answered) throw Error(*push.fault);
      if (is_alone && ++refusals == 2) {
        unanswered_->forget(row_.id);
        throw Error(*push.fault);
      }
    }
  }

  struct Push {
    std::optional<Error> fault;
    bool is_answered;
  };

  Push try_push(const std::vector<git::Swap>& swaps) {
    try {
      return {holds_.remote().push(swaps, std::min(swaps.size(), swaps_.size())), true};
    } catch (const Error& error) {
      if (error.kind() != Error::Kind::git) throw;
      return {error, false};
    }
  }

  // Rivals that all looked again at once would meet again, above all where few tickets are the most urgent.
  // The more of them there are, the longer our attempt took.
  void hold_back() const {
    const auto longest = std::min<std::chrono::nanoseconds>(2 * since_fetch_began_.elapsed(),
                                                            2 * project_.location().config.remote_timeout);
    os::sleep_for(longest / 1000 * static_cast<int>(os::random_number() % 1000));
  }

  void look_after(const Push& push) {
    try {
      since_fetch_began_ = {};
      holds_.fetch();
      has_looked_ = true;
    } catch (const Error& error) {
      const Error& first = push.fault ? *push.fault : error;
      throw first.with_hint(std::string(
          ticket::trim(text_of("{}\nThe claim on {} may have landed. The next `tk claim` here recovers it.",
                               first.hint(), row_.id))));
    }
  }

  // As of the last fetch, by anyone whom we would not take it over from.
  bool is_held() {
    const std::vector<Hold> holds = holds_on(project_, row_);
    return !std::all_of(holds.begin(), holds.end(),
                        [&](const Hold& hold) { return project_.is_stale(hold); });
  }

  // Writes the ticket, or else gives the claim back.
  bool keep(const Id& id) {
    bool is_taken = false;
    try {
      const bool is_wanted = is_still_wanted(id);
      // From here on the ticket may be in work, and a kill must leave its claim standing.
      if (is_wanted) unanswered_->forget(id.text());
      is_taken = is_wanted && write(id);
    } catch (const Error& error) {
      try {
        give_back();
      } catch (const Error&) {
        throw error.with_hint(
            text_of("The claim stands. `tk release {}` drops it.", ticket::shell_word(id.text())));
      }
      throw;
    }
    if (is_taken) {
      say_whose(project_, id, stale_);
      say_if_deferred(project_, row_);
      if (holds_.has_changed_on_trunk(row_))
        project_.notify({Notice::Kind::changed_on_trunk,
                         id.text(),
                         {holds_.remote().name() + '/' + holds_.refs().trunk->name}});
    } else {
      give_back();
    }
    return is_taken;
  }

  // Between our fetch and our push, someone may have claimed it, pushed their work, and had their claim
  // cleared away.
  bool is_still_wanted(const Id& id) {
    if (!has_looked_) {
      if (!holds_.remote().has_moved(holds_.refs())) return true;
      holds_.fetch();
      has_looked_ = true;
    }
    if (!refs_are(&git::Swap::wanted) || holds_.claim_on(id.text())->is_over) return false;

    // Our own claim is left aside for a moment, or it would pass for a sign of work.
    std::set<std::string> ours;
    for (const git::Swap& swap : swaps_) ours.insert(swap.wanted);
    const std::set<std::string> earlier = holds_.disown(std::move(ours));
    const bool is_free = !is_held();
    holds_.disown(earlier);
    return is_free;
  }

  bool write(const Id& id) {
    bool is_free = false;
    project_.transact(LockScope::all_worktrees, [&](Transaction& transaction) {
      is_free = queue_.is_ready_on_disk(transaction, id);
      // A worktree here may have started it meanwhile, without asking the remote.
      std::vector<Hold> holds;
      const Row row = is_free ? transaction.get(id) : Row{};
      if (is_free) holds_.worktrees().add_holds({&row, 1}, {&holds, 1});
      is_free = is_free && std::all_of(holds.begin(), holds.end(),
                                       [&](const Hold& hold) { return project_.is_stale(hold); });
      if (is_free) workflow::take(project_, transaction, id, assignee_);
    });
    return is_free;
  }

  GitProject& project_;
  Holds& holds_;
  workflow::Queue& queue_;
  const std::string& assignee_;
  Claimer claimer_;
  std::optional<UnansweredClaims> unanswered_;
  bool clears_ended_ = true;
  os::Stopwatch since_fetch_began_;

  /// The rest are of the ticket that is being tried.
  cache::OwnedRow row_;
  std::vector<Hold> stale_;
  std::string trunk_;
  std::vector<git::Swap> swaps_;
  /// There has been a fetch since its push.
  bool has_looked_ = false;
};

}  // namespace

std::optional<Id> claim(GitProject& project, workflow::Queue& queue, const std::string& assignee) {
  ticket::check_one_line("--as", assignee);
  project.claim_as(assignee);
  return project.remote_name().empty() ? claim_here(project, queue, assignee)
                                       : RemoteClaim(project, queue, assignee).run();
}

void fetch(GitProject& project) {
  static_cast<void>(project.holds()->remote());
  const os::Lock lock = lock_remote(project);
  project.holds()->fetch();
}

os::Lock lock_remote(GitProject& project) {
  constexpr const char* name = "tk-remote.flock";
  const std::string& common = project.objects().checkout().common;
  // Each of those ahead of us has time for a few calls of its own.
  const auto patience = store::lock_patience + 4 * project.location().config.remote_timeout;
  if (!os::may_write(common))
    throw Error(Error::Kind::git, text_of("git's directory is read-only here: {}", common),
                std::string(way_without_remote))
        .during("sharing claims through " + project.remote_name());
  auto lock = os::Lock::acquire(os::Directory::open_existing(common), name, patience,
                                [&] { project.observer().waiting("waiting for another claim"); });
  if (!lock) throw os::Lock::timed_out(os::join_path(common, name), patience);
  return std::move(*lock);
}

}  // namespace tk::team
