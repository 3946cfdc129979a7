#include "tk/store/snapshot.hpp"

#include "tk/ticket/text.hpp"

namespace tk::store {

using cache::Standing;

void Findings::add(const TicketFiles& files, std::string_view id, const Reading& reading) {
  if (!problems_.empty()) problems_.erase(std::string(id));
  if (reading.fault) problems_.emplace(id, Problem{*reading.fault, true});
  // A symlink's target can change while the directory does not, so no entry can vouch for it.
  const bool unsettled = reading.fault || reading.is_symlink || (reading.parsed && reading.parsed->doubt);
  if (!reading.parsed) return batch_.put(id, reading.fault ? Standing::unsettled : Standing::removed);

  const auto& [summary, doubt] = *reading.parsed;
  if (doubt) problems_.emplace(id, Problem{doubt->during("parsing " + files.path_of(id)), false});
  const std::string record = cache::make_record(summary);
  Standing standing = unsettled ? Standing::unsettled : Standing::cached;
  if (auto limit = cache::limit_passed(id, summary, record)) {
    over_limit_.emplace(id, std::move(*limit));
    standing = Standing::oversized;
  }
  batch_.put(id, standing, cache::make_entry(id, summary, reading.status, reading.racy), record);
}

Findings Findings::joined(std::vector<Findings> parts) {
  std::size_t total = 0;
  for (const Findings& part : parts) total += part.batch_.changes().size();
  Findings all;
  all.batch_.reserve(total);
  for (Findings& part : parts) {
    all.batch_.append(std::move(part.batch_));
    all.problems_.merge(part.problems_);
    all.over_limit_.merge(part.over_limit_);
  }
  return all;
}

bool Snapshot::agrees_with(const Findings& findings) const {
  return std::all_of(findings.changes().begin(), findings.changes().end(), [&](const cache::Change& change) {
    const auto known = index_.file(change.row.id);
    if (!known || known->standing != change.standing) return !known && change.standing == Standing::removed;
    return change.is_loose() || index_.row(*known).summary() == change.row.summary();
  });
}

std::vector<Error> Snapshot::absorb(Findings findings) {
  std::vector<Error> news;
  for (auto& [id, error] : findings.over_limit_) {
    const auto known = index_.file(id);
    if (!known || known->standing != Standing::oversized) news.push_back(std::move(error));
  }
  if (!problems_.empty()) {
    for (const cache::Change& change : findings.batch_.changes()) problems_.erase(std::string(change.row.id));
  }
  problems_.merge(findings.problems_);
  index_.apply(std::move(findings.batch_));
  return news;
}

std::optional<ticket::Id> Snapshot::match(std::string_view typed, Purpose purpose) const {
  const auto text = usable_argument(typed);
  if (!text) return std::nullopt;
  const auto id = has(*text) ? text : match_among(index_.ids(), *text, purpose);
  return id ? ticket::Id::parse(*id) : std::nullopt;
}

Row Snapshot::resolve(std::string_view typed) const {
  const auto id = match(typed);
  if (!id) throw not_found(typed);
  if (const auto row = find(id->text())) return *row;
  throw Error(problems_.at(id->text()).error);
}

}  // namespace tk::store
