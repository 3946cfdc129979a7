#include "tk/team/worktrees.hpp"

#include "tk/git/merge_base.hpp"
#include "tk/os/path.hpp"
#include "tk/store/ticket_files.hpp"
#include "tk/store/workspace.hpp"
#include "tk/team/claims.hpp"
#include "tk/ticket/text.hpp"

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
    observer_.notice(Error(error.kind(), error.what()).during("passing over a worktree"));
}

std::optional<os::Lock> Worktrees::lock() {
  // Taken even when there is no other worktree, since one may be added before we have written.
  const auto common = os::Directory::open(objects_.checkout().common);
  if (!common) return std::nullopt;
  const std::string path = os::join_path(objects_.checkout().common, claim_lock_name);
  std::optional<os::Lock> lock;
  try {
    lock = os::Lock::acquire(*common, claim_lock_name, store::lock_patience,
                             [&] { observer_.waiting("waiting for another worktree"); });
  } catch (const Error& error) {
    if (error.kind() == Error::Kind::refused) throw;  // The observer has lost patience.
    if (!empty())
      observer_.notice(error.during("locking " + path)
                           .with_hint("Another worktree could take the same ticket in the same instant."));
    return std::nullopt;
  }
  if (!lock) throw os::Lock::timed_out(path, store::lock_patience);
  return lock;
}

Worktrees::Folders Worktrees::folders_in(const git::Object& commit) {
  Folders folders{git::tickets_in(git::Tree::of_commit(objects_, commit), objects_.checkout().prefix,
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
    worktrees = git::other_worktrees(objects_.checkout(), faults);
  } catch (const Error& error) {
    faults.push_back(error);
  }
  for (const git::Worktree& worktree : worktrees) {
    const std::string path = os::join_path(worktree.path, objects_.checkout().prefix);
    try {
      auto directory = os::Directory::open(path);
      if (!directory) continue;
      Folders folders{std::make_unique<store::TicketFiles>(std::move(*directory), path, vocabulary_)};
      folders.archive = folders.live->archive();
      others_->push_back({worktree, worktree.head, std::move(folders)});
      if (const auto before =
              worktree.rebased_from.empty() ? std::nullopt : objects_.commit(worktree.rebased_from))
        others_->push_back({worktree, before->hash, folders_in(*before)});
    } catch (const Error& error) {
      faults.push_back(error);
    }
  }
  for (const Error& fault : faults) pass_over(fault);
  return *others_;
}

// Starting git is most of the cost, so the first question is about all the worktrees.
void Worktrees::find_bases() {
  const auto head = objects_.get(head_);
  std::vector<std::string> tips;
  for (Other& other : others()) {
    other.tip = objects_.get(other.revision);
    if (other.tip) tips.push_back(other.tip->hash);
  }
  if (!head) return;
  const auto points = git::fork_points(objects_.checkout(), head->hash, "", tips);
  std::map<std::string, std::shared_ptr<Folders>> bases;
  for (Other& other : others()) {
    const auto point = other.tip ? points.find(other.tip->hash) : points.end();
    if (point == points.end()) continue;
    std::shared_ptr<Folders>& base = bases[point->second];
    if (!base) base = std::make_shared<Folders>(folders_in(objects_.get(point->second).value()));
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
        seen[at] = {*summary, std::chrono::floor<std::chrono::microseconds>(reading.status.stamp.mtime)};
      if (!summary) faults[at] = std::make_unique<Error>(*reading.fault);
    });
  }
  for (const auto& fault : faults) {
    if (fault && !std::exchange(reported, true)) pass_over(*fault);
  }
  return seen;
}

void Worktrees::add_holds_of(Other& other, std::span<const cache::Row> rows,
                             std::span<std::vector<Hold>> holds) {
  std::vector<std::string> ids;
  for (const cache::Row& row : rows) ids.emplace_back(row.id);
  const std::vector<std::optional<Seen>> there = read(other.folders, ids, other.reported);
  std::vector<std::size_t> places;
  ids.clear();
  for (std::size_t at = 0; at < rows.size(); ++at) {
    if (!there[at] || !is_taken(there[at]->summary) || is_same_work(there[at]->summary, rows[at].summary()))
      continue;
    places.push_back(at);
    ids.emplace_back(rows[at].id);
  }
  if (places.empty()) return;

  // When in doubt the work is its own, since to pass a ticket by costs less than to have it done twice.
  std::vector<std::optional<Seen>> inherited(ids.size());
  try {
    if (!std::exchange(has_asked_git_, true)) find_bases();
    bool is_quiet = true;
    if (other.base) inherited = read(*other.base, ids, is_quiet);
  } catch (const Error& error) {
    for (Other& one : others()) one.base.reset();
    observer_.notice(error.during("asking git about other worktrees"));
  }
  const git::Worktree& worktree = other.worktree;
  Hold hold{Hold::Kind::worktree,
            worktree.path,
            "",
            {},
            "",
            git::branch_of(worktree.git_directory),
            claim_token(worktree.git_directory)};
  for (std::size_t at = 0; at < places.size(); ++at) {
    const auto& [summary, changed] = *there[places[at]];
    if (inherited[at] && is_same_work(inherited[at]->summary, summary)) continue;
    hold.who = summary.assignee.empty() && other.tip ? other.tip->author() : summary.assignee;
    hold.since = std::max(changed, other.tip ? other.tip->time() : changed);
    hold.status = summary.status.word;
    holds[places[at]].push_back(hold);
  }
}

void Worktrees::add_holds(std::span<const cache::Row> rows, std::span<std::vector<Hold>> holds) {
  for (Other& other : others()) add_holds_of(other, rows, holds);
}

}  // namespace tk::team
