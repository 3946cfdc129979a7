#include "tk/workflow/worktrees.hpp"

#include "tk/os/path.hpp"
#include "tk/ticket/id.hpp"

namespace tk::workflow {
namespace {

using ticket::Stage;
using ticket::Summary;

// Not named *.lock, which people delete to get git going again.
constexpr const char* claim_lock_name = "tk-claims.flock";

bool is_same_work(const Summary& a, const Summary& b) {
  if (a.status.stage != b.status.stage) return false;
  return a.is_finished() ? a.closed == b.closed : a.assignee == b.assignee;
}

}  // namespace

Worktrees::Worktrees(const std::string& directory, const ticket::Vocabulary& vocabulary,
                     store::Observer& observer)
    : vocabulary_(vocabulary), observer_(observer) {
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
                             [&] { observer_.progress("waiting for another worktree", 0, 0); });
  } catch (const Error& error) {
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
      if (auto directory = os::Directory::open(path))
        others_->push_back({worktree, {std::move(*directory), path, vocabulary_}});
    } catch (const Error& error) {
      faults.push_back(error);
    }
  }
  for (const Error& fault : faults) pass_over(fault);
  return *others_;
}

std::optional<Hold> Worktrees::hold_on(std::string_view id, const Summary& here) {
  if (here.is_finished()) return std::nullopt;
  std::string bytes;
  for (Other& other : others()) {
    const store::Reading reading = other.files.read(id, store::TicketFiles::Extent::to_title, bytes);
    if (reading.fault && !std::exchange(other.reported, true)) pass_over(*reading.fault);
    if (!reading.parsed) continue;
    const Summary& there = reading.parsed->summary;
    const bool taken = there.status.stage == Stage::in_progress || there.is_finished();
    if (taken && !is_same_work(there, here) && !is_inherited(other.worktree, id, there))
      return Hold{other.worktree.path, there.status.word};
  }
  return std::nullopt;
}

std::optional<std::string> Worktrees::base_with(const git::Worktree& worktree) {
  if (!objects_) objects_.emplace(*checkout_);
  const auto theirs = objects_->get(worktree.head);
  if (!theirs) return std::nullopt;
  const auto [known, is_new] = bases_.try_emplace(theirs->hash);
  if (const auto ours = is_new ? objects_->get("HEAD") : std::nullopt)
    known->second = git::merge_base(*checkout_, ours->hash, theirs->hash);
  return known->second;
}

// When in doubt it is not, since to pass a ticket by costs less than to have it done twice.
bool Worktrees::is_inherited(const git::Worktree& worktree, std::string_view id, const Summary& there) {
  if (git_failed_) return false;
  try {
    const auto base = base_with(worktree);
    const auto file =
        base ? objects_->get(text_of("{}:{}{}{}", *base, checkout_->prefix, id, ticket::extension))
             : std::nullopt;
    const auto then = file ? ticket::parse(file->bytes, id, vocabulary_) : std::nullopt;
    return then && is_same_work(then->summary, there);
  } catch (const Error& error) {
    git_failed_ = error.kind() != Error::Kind::invalid;
    if (git_failed_) observer_.notice(error.during("asking git about " + worktree.path));
    return false;
  }
}

}  // namespace tk::workflow
