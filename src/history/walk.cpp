#include "tk/history/walk.hpp"

#include "tk/ticket/text/text.hpp"

namespace tk::history {
namespace {

std::string_view later_id(const LaterIds& later_ids, std::string_view id) {
  const auto later = later_ids.find(id);
  return later == later_ids.end() ? id : later->second;
}

// Nothing for all.
std::optional<Order::Hashes> commits_in(const History& history, const CommitRange& span) {
  if (span.only != nullptr) return *span.only;
  if (span.since.empty()) return std::nullopt;
  return git::commits_since(history.checkout(), span.tip, span.since);
}

// What the IDs of one parent stand for, given what the commit did.
std::shared_ptr<const LaterIds> ids_of_parent(const Visit& visit, std::size_t parent) {
  LaterIds changes;
  for (const Step& step : visit.steps) {
    const Copy& before = step.before[parent];
    if (!step.after || before.id == step.after.id) continue;
    if (before) changes[before.id] = step.ticket;
    // Whatever had this ID earlier was another ticket.
    if (before || step.ticket != step.after.id) changes.try_emplace(step.after.id);
  }
  if (changes.empty()) return visit.later_ids;
  changes.insert(visit.later_ids->begin(), visit.later_ids->end());
  return std::make_shared<LaterIds>(std::move(changes));
}

}  // namespace

Walk::Walk(History& history, const CommitRange& span, const Ids* wanted, Renames renames,
           const ticket::Renames& uncommitted)
    : history_(history),
      order_(history.graph(), history.graph().commit(span.tip), commits_in(history, span)),
      wanted_(wanted),
      renames_(renames),
      most_(span.most) {
  LaterIds at_tip = uncommitted;
  for (const auto& [old, id] : uncommitted) at_tip.try_emplace(id);
  pass_on(history.graph().commit(span.tip), std::make_shared<LaterIds>(std::move(at_tip)));
  look_ahead();
}

// Few at first, for a question that the newest commits answer, and then more.
void Walk::look_ahead() {
  const std::size_t count = std::min(most_ - taken_, std::clamp<std::size_t>(taken_ / 2, 16, 256));
  while (const Commit* commit = ahead_.size() < count ? order_.next() : nullptr) ahead_.push_back(commit);
  history_.expect_changes(ahead_);
  taken_ += ahead_.size();
}

std::vector<Visit> Walk::next() {
  const std::vector<const Commit*> commits = std::exchange(ahead_, {});
  look_ahead();
  history_.objects().forget();
  history_.observer().progress("reading history", taken_, 0);
  std::vector<Visit> visits;
  visits.reserve(commits.size());
  for (const Commit* commit : commits) visits.push_back(visit(*commit));
  return visits;
}

bool Walk::is_wanted(const LaterIds& later_ids, std::string_view id) const {
  return wanted_ == nullptr || wanted_->contains(later_id(later_ids, id));
}

// Those of the wanted names, or all if a rename could be among them.
std::vector<Step> Walk::steps_of(const Commit& commit, const LaterIds& later_ids) {
  const std::string_view changes = history_.changes(commit);
  std::vector<Step> steps;
  std::size_t count = 0;
  for_each_step(changes, [&](std::string_view id, std::string_view files) {
    ++count;
    if (is_wanted(later_ids, id)) steps.push_back(step_from(id, files, commit.parent_count()));
  });
  const auto is_blank = [](const Step& step) { return !step.after && step.is_taken_cleanly(); };
  const bool has_nothing_to_join = std::all_of(steps.begin(), steps.end(), is_blank);
  if (count < 2 || has_nothing_to_join || (renames_ == Renames::ignore && commit.parent_count() < 2))
    return steps;

  std::vector<Step> all;
  for_each_step(changes, [&](std::string_view id, std::string_view files) {
    if (!files.empty()) all.push_back(step_from(id, files, commit.parent_count()));
  });
  // Where no name came or went, only tickets that changed places could be renamed. That shows in the wanted
  // ones, and spares reading all the others.
  Copies& copies = history_.copies();
  const auto has_gap = [](const Step& step) { return ticket::includes(step.copies(), Copy{}); };
  const auto is_displaced = [&](const Step& step) {
    return step.after && copies.excerpt(step.before.front()).identity.former_ids !=
                             copies.excerpt(step.after).identity.former_ids;
  };
  if (std::none_of(all.begin(), all.end(), has_gap) && std::none_of(steps.begin(), steps.end(), is_displaced))
    return steps;
  join_renamed(copies, all);
  std::copy_if(steps.begin(), steps.end(), std::back_inserter(all), is_blank);
  return all;
}

Visit Walk::visit(const Commit& commit) {
  auto own = later_ids_.extract(&commit);
  Visit visit{&commit, {}, own ? std::move(own.mapped()) : no_later_ids_};
  visit.steps = steps_of(commit, *visit.later_ids);
  if (renames_ == Renames::follow) {
    for (Step& step : visit.steps) step.ticket = std::string(later_id(*visit.later_ids, step.id()));
    std::size_t at = 0;
    for (const std::string_view parent : commit.parents) {
      if (auto ids = ids_of_parent(visit, at++); !ids->empty())
        pass_on(history_.graph().commit(parent), std::move(ids));
    }
  }
  std::erase_if(visit.steps, [&](const Step& step) {
    if (wanted_ == nullptr || wanted_->contains(step.ticket)) return false;
    return renames_ == Renames::follow || !wanted_->contains(step.former_id());
  });
  return visit;
}

// Where lines of history meet, what one has learnt of a rename holds for both.
void Walk::pass_on(const Commit& parent, std::shared_ptr<const LaterIds> later_ids) {
  std::shared_ptr<const LaterIds>& known = later_ids_[&parent];
  if (!known || known == later_ids) {
    known = std::move(later_ids);
    return;
  }
  LaterIds joined = *known;
  for (const auto& [id, later] : *later_ids) {
    if (std::string& own = joined[id]; own.empty()) own = later;
  }
  known = std::make_shared<LaterIds>(std::move(joined));
}

}  // namespace tk::history
