#include "tk/history/step.hpp"

#include <map>

#include "tk/ticket/text/text.hpp"

namespace tk::history {
namespace {

// The sides of a step are its parents, and then its base.
std::size_t side_count(const Step& step) { return step.before.size() + (step.base ? 1 : 0); }
Copy& copy_on(Step& step, std::size_t side) {
  return side < step.before.size() ? step.before[side] : *step.base;
}

// Moves each earlier file of one side to the step of its heir. Those that have none go to `deleted`.
void join_side(Copies& copies, std::vector<Step>& steps, std::size_t side,
               std::map<std::string, Step>& deleted) {
  std::vector<Copy> earlier;
  std::vector<std::size_t> places;
  std::vector<ticket::Identity> before;
  std::vector<ticket::Identity> after;
  for (std::size_t at = 0; at < steps.size(); ++at) {
    Copy& own = copy_on(steps[at], side);
    if (own == steps[at].after) continue;
    if (own) before.push_back(copies.excerpt(earlier.emplace_back(std::exchange(own, {}))).identity);
    if (steps[at].after) after.push_back(copies.excerpt(steps[places.emplace_back(at)].after).identity);
  }
  const auto heirs = ticket::find_heirs(before, after);
  for (std::size_t at = 0; at < earlier.size(); ++at) {
    const Step gone{
        {}, std::vector<Copy>(steps[0].before.size()), steps[0].base ? std::optional(Copy{}) : std::nullopt};
    Step& step =
        heirs[at] ? steps[places[heirs[at]->at]] : deleted.try_emplace(earlier[at].id, gone).first->second;
    step.is_doubtful = step.is_doubtful || (heirs[at] && heirs[at]->kinship >= ticket::Kinship::unclear);
    copy_on(step, side) = std::move(earlier[at]);
  }
}

}  // namespace

const std::string& Step::id() const {
  for (const Copy& copy : before) {
    if (copy && !after) return copy.id;
  }
  if (!after && base && *base) return base->id;
  return after ? after.id : ticket;
}

std::string Step::former_id() const {
  for (const Copy& copy : before) {
    if (copy && after && copy.id != after.id) return copy.id;
  }
  return {};
}

bool Step::is_taken_whole() const { return ticket::includes(before, after); }

bool Step::is_taken_cleanly() const {
  if (!base || !is_taken_whole()) return is_taken_whole();
  return std::all_of(before.begin(), before.end(),
                     [&](const Copy& copy) { return copy == after || copy == *base; });
}

std::vector<Copy> Step::copies() const {
  std::vector<Copy> all = before;
  if (base) all.push_back(*base);
  all.push_back(after);
  return all;
}

std::vector<Step> steps_by_name(const git::Checkout& checkout,
                                const std::vector<std::vector<git::FileChange>>& comparisons, bool has_base) {
  // By path, the content on each side and then afterwards. What a comparison does not name is the same there.
  std::map<std::string, std::vector<std::string>> files;
  for (std::size_t side = 0; side < comparisons.size(); ++side) {
    for (const git::FileChange& change : comparisons[side])
      files.try_emplace(change.path, comparisons.size() + 1, change.after).first->second[side] =
          change.before;
  }

  const Step blank{{},
                   std::vector<Copy>(comparisons.size() - (has_base ? 1 : 0)),
                   has_base ? std::optional(Copy{}) : std::nullopt};
  std::map<std::string, Step> by_id;
  for (const auto& [path, blobs] : files) {
    const Copy place = copy_at(checkout, path);
    if (place.id.empty()) continue;
    Step& step = by_id.try_emplace(place.id, blank).first->second;
    step.ticket = place.id;
    for (std::size_t side = 0; side < blobs.size(); ++side) {
      Copy& copy = side == comparisons.size() ? step.after : copy_on(step, side);
      // Of two files, the live one is the ticket.
      if (!blobs[side].empty() && (!copy || !place.archived)) copy = {place.id, blobs[side], place.archived};
    }
  }
  std::vector<Step> steps;
  steps.reserve(by_id.size());
  for (auto& [id, step] : by_id) steps.push_back(std::move(step));
  return steps;
}

void join_renamed(Copies& copies, std::vector<Step>& steps) {
  std::vector<Copy> all;
  for (const Step& step : steps) {
    for (Copy& copy : step.copies()) all.push_back(std::move(copy));
  }
  const auto has_earlier = [](const Step& step) {
    return std::any_of(step.before.begin(), step.before.end(),
                       [](const Copy& copy) { return static_cast<bool>(copy); });
  };
  const auto has_later = [](const Step& step) { return static_cast<bool>(step.after); };
  if (steps.size() < 2 || std::none_of(steps.begin(), steps.end(), has_earlier) ||
      std::none_of(steps.begin(), steps.end(), has_later))
    return;
  copies.expect_excerpts(all);

  std::map<std::string, Step> deleted;
  for (std::size_t side = 0; side < side_count(steps[0]); ++side) join_side(copies, steps, side, deleted);
  std::erase_if(steps, [](const Step& step) { return !step.after; });
  for (auto& [id, step] : deleted) steps.push_back(std::move(step));
  for (Step& step : steps) step.ticket = step.id();
  std::stable_sort(steps.begin(), steps.end(),
                   [](const Step& a, const Step& b) { return a.ticket < b.ticket; });
}

std::string fact_of(const std::vector<Step>& steps) {
  // Most of what a merge differs in is what one side did alone. Only a rename can make those files matter.
  const bool may_hold_rename = std::any_of(steps.begin(), steps.end(), [](const Step& step) {
    return !step.is_taken_cleanly() && ticket::includes(step.copies(), Copy{});
  });
  std::string fact;
  for (const Step& step : steps) {
    std::string files;
    if (may_hold_rename || !step.is_taken_cleanly()) {
      for (const Copy& copy : step.copies())
        cache::put_string(files, copy.archived ? '/' + copy.blob : copy.blob);
    }
    cache::put_string(fact, step.ticket);
    cache::put_string(fact, files);
  }
  return fact;
}

Step step_from(std::string_view id, std::string_view files, std::size_t parents) {
  std::vector<Copy> copies;
  while (!files.empty()) {
    const std::string_view blob = cache::take_string(files);
    const bool archived = blob.starts_with('/');
    copies.push_back(
        blob.empty() ? Copy{} : Copy{std::string(id), std::string(blob.substr(archived ? 1 : 0)), archived});
  }
  // A first commit is compared with nothing, as its one parent.
  parents = std::max<std::size_t>(parents, 1);
  copies.resize(std::max(copies.size(), parents + 1));
  Step step{.after = std::move(copies.back()), .ticket = std::string(id)};
  if (copies.size() > parents + 1) step.base = std::move(copies[parents]);
  copies.resize(parents);
  step.before = std::move(copies);
  return step;
}

}  // namespace tk::history
