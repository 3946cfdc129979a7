#include "tk/team/worktrees.hpp"

#include "tk/os/path.hpp"
#include "tk/store/ticket_files.hpp"
#include "tk/store/workspace.hpp"
#include "tk/team/claims.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/project.hpp"

namespace tk::team {
namespace {

using ticket::Summary;

// Not named *.lock, which people delete to get git going again.
constexpr const char* claim_lock_name = "tk-claims.flock";

// Of an invalid file, such as one with a conflict, the furthest status that any line gives.
std::optional<Summary> furthest_status(std::string_view bytes, const ticket::Vocabulary& vocabulary) {
  constexpr std::string_view lead = "status:";
  std::optional<Summary> summary;
  for (ticket::Lines lines(bytes); lines.next();) {
    const auto status = lines.line().starts_with(lead)
                            ? vocabulary.find(ticket::trim(lines.line().substr(lead.size())))
                            : std::nullopt;
    if (status && (!summary || status->stage > summary->status.stage)) summary.emplace().status = *status;
  }
  return summary;
}

}  // namespace

void Worktrees::pass_over(const Error& error) {
  if (told_.insert(error.what()).second)
    observer_.warn(Error(error.kind(), error.what()).during("passing over a worktree"));
}

// Both the file and git's directory are locked, where they can be. A sandbox may not let the file be made,
// NFS locks no directory, and tk 1.3 knows only the file. They are taken even when there is no other
// worktree, since one may be added before we have written.
std::vector<os::Lock> Worktrees::lock() {
  std::vector<os::Lock> locks;
  const auto common = os::Directory::open(checkout_.common);
  if (!common) return locks;
  std::optional<Error> fault;
  for (const char* name : {claim_lock_name, "."}) {
    const std::string path = os::normal_path(os::join_path(checkout_.common, name));
    std::optional<os::Lock> lock;
    try {
      lock = os::Lock::acquire(*common, name, store::lock_patience,
                               [&] { observer_.waiting("waiting for another worktree"); });
    } catch (const Error& error) {
      if (error.kind() == Error::Kind::refused) throw;  // The observer has lost patience.
      fault = error.during("locking " + path);
      continue;
    }
    if (!lock) throw os::Lock::timed_out(path, store::lock_patience);
    locks.push_back(std::move(*lock));
  }
  if (!locks.empty() || empty()) return locks;
  throw Error(Error::Kind::unlockable, fault->cause(),
              "Another worktree could take the same ticket in the same instant.")
      .during(fault->context());
}

Worktrees::Folders Worktrees::folders_in(const git::Object& commit) {
  Folders folders{git::tickets_in(git::Tree::of_commit(history_().objects(), commit), checkout_.prefix,
                                  commit.hash, vocabulary_)};
  if (folders.live) folders.archive = folders.live->archive();
  return folders;
}

std::vector<Worktrees::Other>& Worktrees::others() {
  if (others_) return *others_;
  others_.emplace();
  std::vector<Error> faults;
  std::vector<git::Worktree> worktrees;
  try {
    worktrees = git::other_worktrees(checkout_, faults);
  } catch (const Error& error) {
    faults.push_back(error);
  }
  for (const git::Worktree& worktree : worktrees) {
    const std::string path = os::join_path(worktree.path, checkout_.prefix);
    try {
      auto directory = os::Directory::open(path);
      if (!directory) continue;
      Folders folders{std::make_unique<store::TicketFiles>(std::move(*directory), path, vocabulary_)};
      folders.archive = folders.live->archive();
      others_->push_back({worktree, worktree.head, std::move(folders)});
      if (const auto before = worktree.rebased_from.empty()
                                  ? std::nullopt
                                  : history_().objects().commit(worktree.rebased_from))
        others_->push_back({worktree, before->hash, folders_in(*before)});
    } catch (const Error& error) {
      faults.push_back(error);
    }
  }
  for (const Error& fault : faults) pass_over(fault);
  return *others_;
}

std::vector<git::Worktree> Worktrees::readable() {
  std::vector<git::Worktree> all;
  for (const Other& other : others()) all.push_back(other.worktree);
  return all;
}

// Starting git is most of the cost, so the first question is about all the worktrees.
void Worktrees::find_bases() {
  const auto head = history_().head();
  std::vector<std::string> tips;
  for (Other& other : others()) {
    other.tip = history_().objects().get(other.revision);
    if (other.tip) tips.push_back(other.tip->hash);
  }
  if (!head) return;
  const auto points = history_().fork_points(*head, "", tips);
  std::map<std::string, std::shared_ptr<Folders>> bases;
  for (Other& other : others()) {
    const auto point = other.tip ? points.find(other.tip->hash) : points.end();
    if (point == points.end()) continue;
    std::shared_ptr<Folders>& base = bases[point->second];
    if (!base) base = std::make_shared<Folders>(folders_in(history_().objects().get(point->second).value()));
    other.base = base;
    // It has no commit of its own, so the author and time of its last say nothing of who works there.
    if (point->first == point->second) other.tip.reset();
  }
}

std::vector<std::optional<Worktrees::Seen>> Worktrees::read(const Folders& folders,
                                                            const std::vector<std::string>& ids,
                                                            bool& reported) {
  std::vector<std::optional<Seen>> seen(ids.size());
  std::vector<std::unique_ptr<Error>> faults(ids.size());
  std::vector<std::uint8_t> is_found(ids.size());
  for (const store::Source* source : {folders.live.get(), folders.archive.get()}) {
    if (source == nullptr) continue;
    source->for_each(ids, [&](std::size_t at, std::size_t) {
      std::string bytes;
      store::Reading reading = is_found[at] != 0
                                   ? store::Reading{}
                                   : source->read(ids[at], store::Source::Extent::to_title, bytes);
      if (!reading.exists()) return;
      is_found[at] = 1;
      const auto summary =
          reading.parsed ? std::move(reading.parsed->summary) : furthest_status(bytes, vocabulary_);
      if (summary)
        seen[at] = {ticket::identity_of(ids[at], *summary), history::Work::of(*summary),
                    std::chrono::floor<std::chrono::microseconds>(reading.status.stamp.mtime),
                    summary->defer};
      if (!summary) faults[at] = std::make_unique<Error>(*reading.fault);
    });
  }
  for (const auto& fault : faults) {
    if (fault && !std::exchange(reported, true)) pass_over(*fault);
  }
  return seen;
}

// Only the files whose names we lack are read, and then those that have taken over their former IDs.
const std::multimap<std::string, std::string>& Worktrees::renamed_in(Folders& folders) {
  if (folders.renamed) return *folders.renamed;
  std::vector<std::string> ids;
  for (const store::Source* source : {folders.live.get(), folders.archive.get()}) {
    for (std::string& id : source != nullptr ? source->ids() : std::vector<std::string>())
      ids.push_back(std::move(id));
  }
  history_().store().query(Need::names, [&](const store::Snapshot& ours) {
    return std::erase_if(ids, [&](const std::string& id) { return ours.find_by_name(id).has_value(); });
  });
  auto& renamed = folders.renamed.emplace();
  for (bool is_quiet = true; !ids.empty();) {
    for (const std::optional<Seen>& seen : read(folders, std::exchange(ids, {}), is_quiet)) {
      if (seen) renamed.emplace(title_key(seen->identity.title), seen->identity.name);
      for (const std::string& former : seen ? seen->identity.former_ids : std::vector<std::string>()) {
        if (!renamed.contains(former) && ticket::is_usable_id(former)) ids.push_back(former);
        renamed.emplace(former, seen->identity.name);
      }
    }
  }
  return renamed;
}

// Each ticket as those folders have it: under its ID, one that it has had, or one that they have given it.
std::vector<std::optional<Worktrees::Seen>> Worktrees::versions_of(std::span<const cache::Row> rows,
                                                                   Folders& folders, bool& reported) {
  std::vector<std::string> ids;
  for (const cache::Row& row : rows) ids.emplace_back(row.id);
  std::vector<std::optional<Seen>> versions = read(folders, ids, reported);
  for (std::size_t at = 0; at < rows.size(); ++at) {
    const bool may_be_another = !versions[at] || !versions[at]->identity.former_ids.empty() ||
                                rows[at].entry->has(cache::Flag::has_other_ids);
    if (!may_be_another || (versions[at] && history::is_version_of(rows[at], versions[at]->identity)))
      continue;
    versions[at].reset();
    ids = history::names_of(rows[at]);
    std::vector<std::string> keys = ids;
    keys.push_back(title_key(rows[at].brief().title));
    for (const std::string& name : keys) {
      for (auto [one, end] = renamed_in(folders).equal_range(name); one != end; ++one)
        ids.push_back(one->second);
    }
    ids.erase(ids.begin());
    std::erase_if(ids, std::not_fn(ticket::is_usable_id));
    for (std::optional<Seen>& seen :
         ids.empty() ? std::vector<std::optional<Seen>>() : read(folders, ids, reported)) {
      if (seen && history::is_version_of(rows[at], seen->identity)) versions[at] = std::move(seen);
    }
  }
  return versions;
}

void Worktrees::add_holds_of(Other& other, std::span<const cache::Row> rows,
                             std::span<std::vector<Hold>> holds) {
  const std::vector<std::optional<Seen>> there = versions_of(rows, other.folders, other.reported);
  std::vector<std::size_t> places;
  std::vector<cache::Row> taken;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    if (!there[at] || !there[at]->work.is_taken() ||
        there[at]->work.is_same_as(history::Work::of(rows[at].summary())))
      continue;
    places.push_back(at);
    taken.push_back(rows[at]);
  }
  if (places.empty()) return;

  // When in doubt the work is its own, since to pass a ticket by costs less than to have it done twice.
  std::vector<std::optional<Seen>> inherited(taken.size());
  try {
    if (!std::exchange(has_asked_git_, true)) find_bases();
    bool is_quiet = true;
    if (other.base) inherited = versions_of(taken, *other.base, is_quiet);
  } catch (const Error& error) {
    for (Other& one : others()) one.base.reset();
    observer_.warn(error.during("asking git about other worktrees"));
  }
  const git::Worktree& worktree = other.worktree;
  Hold hold{Hold::Kind::worktree,
            worktree.path,
            "",
            {},
            "",
            names_branches_ ? git::branch_of(worktree.git_directory) : "",
            claim_token(worktree.git_directory)};
  for (std::size_t at = 0; at < places.size(); ++at) {
    const auto& [identity, work, changed, defer] = *there[places[at]];
    if (inherited[at] && inherited[at]->work.is_same_as(work)) continue;
    hold.who = work.assignee.empty() && other.tip ? other.tip->author() : work.assignee;
    hold.since = std::max(changed, other.tip ? other.tip->time() : changed);
    hold.status = work.status.word;
    hold.is_finished = work.is_finished();
    holds[places[at]].push_back(hold);
  }
}

void Worktrees::add_holds(std::span<const cache::Row> rows, std::span<std::vector<Hold>> holds) {
  for (Other& other : others()) add_holds_of(other, rows, holds);
}

std::map<std::string, std::string> Worktrees::deferrals_of(const cache::Row& row) {
  std::map<std::string, std::string> deferrals;
  for (Other& other : others()) {
    const std::optional<Seen> seen = versions_of({&row, 1}, other.folders, other.reported).front();
    const auto period = seen ? workflow::calendar().period_of(seen->defer) : std::nullopt;
    if (period && period->begin > workflow::now()) deferrals.emplace(other.worktree.path, seen->defer);
  }
  return deferrals;
}

}  // namespace tk::team
