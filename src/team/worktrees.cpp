#include "tk/team/worktrees.hpp"

#include "tk/git/merge_base.hpp"
#include "tk/git/tree.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/id.hpp"
#include "tk/ticket/text.hpp"

namespace tk::team {
namespace {

using ticket::Stage;
using ticket::Summary;

// Not named *.lock, which people delete to get git going again.
constexpr const char* claim_lock_name = "tk-claims.flock";

bool is_same_work(const Summary& a, const Summary& b) {
  if (a.status.stage != b.status.stage) return false;
  return a.is_finished() ? a.closed == b.closed : a.assignee == b.assignee;
}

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

Worktrees::Worktrees(const std::string& directory, std::string head, const ticket::Vocabulary& vocabulary,
                     store::Observer& observer)
    : head_(std::move(head)), vocabulary_(vocabulary), observer_(observer) {
  try {
    checkout_ = git::find_checkout(directory);
  } catch (const Error& error) {
    pass_over(error);
  }
}

void Worktrees::pass_over(const Error& error) {
  observer_.notice(Error(error.kind(), error.what()).during("passing over a worktree"));
}

std::optional<os::Lock> Worktrees::lock() {
  // Taken even when there is no other worktree, since one may be added before we have written.
  const auto common = checkout_ ? os::Directory::open(checkout_->common) : std::nullopt;
  if (!common) return std::nullopt;
  const std::string path = os::join_path(checkout_->common, claim_lock_name);
  std::optional<os::Lock> lock;
  try {
    lock = os::Lock::acquire(*common, claim_lock_name, std::chrono::seconds(30),
                             [&] { observer_.waiting("waiting for another worktree"); });
  } catch (const Error& error) {
    if (error.kind() == Error::Kind::refused) throw;  // The observer has lost patience.
    if (!others().empty())
      observer_.notice(error.during("locking " + path)
                           .with_hint("Another worktree could take the same ticket in the same instant."));
    return std::nullopt;
  }
  if (!lock)
    throw Error(Error::Kind::io, "timed out after 30 s waiting for another process to release " + path);
  return lock;
}

std::vector<Worktrees::Other>& Worktrees::others() {
  if (others_) return *others_;
  others_.emplace();
  if (!checkout_) return *others_;
  std::vector<Error> faults;
  std::vector<git::Worktree> worktrees;
  try {
    worktrees = git::other_worktrees(*checkout_, faults);
  } catch (const Error& error) {
    faults.push_back(error);
  }
  for (const git::Worktree& worktree : worktrees) {
    const std::string path = os::join_path(worktree.path, checkout_->prefix);
    try {
      auto directory = os::Directory::open(path);
      if (!directory) continue;
      Other& other = others_->emplace_back(
          Other{worktree, std::make_unique<store::TicketFiles>(std::move(*directory), path, vocabulary_)});
      other.archive = other.files->archive();
    } catch (const Error& error) {
      faults.push_back(error);
    }
  }
  for (const Error& fault : faults) pass_over(fault);
  return *others_;
}

std::optional<Hold> Worktrees::hold_on(const cache::Row& row) {
  if (row.is_finished() || !row.is_valid() || others().empty()) return std::nullopt;
  const std::string_view id = row.id;
  const Summary here = row.summary();
  const auto is_own_work = [&](const std::optional<Summary>& there, const std::string& head) {
    const bool taken = there && (there->status.stage == Stage::in_progress || there->is_finished());
    if (!taken || is_same_work(*there, here)) return false;
    // When in doubt it is, since to pass a ticket by costs less than to have it done twice.
    const auto inherited = at_base(head, id);
    return !inherited || !is_same_work(*inherited, *there);
  };
  for (Other& other : others()) {
    const git::Worktree& worktree = other.worktree;
    if (const auto there = read_from(other, id); is_own_work(there, worktree.head))
      return Hold{worktree.path, there->status.word};
    if (worktree.rebased_from.empty()) continue;
    if (const auto there = in_commit(worktree.rebased_from, id); is_own_work(there, worktree.rebased_from))
      return Hold{worktree.path, there->status.word};
  }
  return std::nullopt;
}

std::optional<Summary> Worktrees::read_from(Other& other, std::string_view id) {
  store::TicketFile reading = read_from_either(*other.files, other.archive.get(), id);
  if (reading.parsed) return std::move(reading.parsed->summary);
  auto summary = furthest_status(reading.fault ? reading.bytes : "", vocabulary_);
  if (reading.fault && !summary && !other.reported) {
    other.reported = true;
    pass_over(*reading.fault);
  }
  return summary;
}

git::Objects& Worktrees::objects() { return objects_ ? *objects_ : objects_.emplace(*checkout_); }

void Worktrees::give_up_on_git(const Error& error) {
  git_failed_ = true;
  observer_.notice(error.during("asking git about other worktrees"));
}

std::optional<Summary> Worktrees::in_commit(const std::string& commit, std::string_view id) {
  if (git_failed_) return std::nullopt;
  try {
    const auto [source, is_new] = sources_.try_emplace(commit);
    if (const auto object = is_new ? objects().commit(commit) : std::nullopt)
      source->second =
          git::tickets_in(git::Tree::of_commit(objects(), *object), checkout_->prefix, commit, vocabulary_);
    if (!source->second) return std::nullopt;
    auto parsed = read_from_either(*source->second, source->second->archive().get(), id).parsed;
    if (parsed) return std::move(parsed->summary);
  } catch (const Error& error) {
    give_up_on_git(error);
  }
  return std::nullopt;
}

std::optional<Summary> Worktrees::at_base(const std::string& head, std::string_view id) {
  try {
    if (bases_.empty() && !git_failed_) {
      // Starting git is most of the cost, so the first question is about all the worktrees.
      std::vector<std::string> heads;
      for (const Other& other : others()) heads.push_back(other.worktree.head);
      for (const auto& [revision, base] : git::plain_merge_bases(objects(), head_, heads))
        bases_[revision] = base;
    }
    if (!bases_.contains(head) && !git_failed_) bases_[head] = git::merge_base(objects(), head_, head);
  } catch (const Error& error) {
    give_up_on_git(error);
  }
  const std::optional<std::string>& base = bases_[head];
  return base ? in_commit(*base, id) : std::nullopt;
}

}  // namespace tk::team
