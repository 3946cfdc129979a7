#include "tk/store/catalog.hpp"

#include "tk/store/sweep.hpp"

namespace tk::store {

using cache::FileState;

void Readings::add(const Source& source, std::string_view id, const Reading& reading) {
  const auto add_problem = [&](const Error& error, bool fatal) {
    problems_.emplace(id, Problem{error, fatal, std::string(id), source.path_of(id)});
  };
  if (!problems_.empty()) problems_.erase(std::string(id));
  if (reading.fault) add_problem(*reading.fault, true);
  if (!reading.exists() && (reading.is_symlink || reading.status.kind != os::FileKind::unknown))
    has_other_files_ = true;
  const cache::Entry entry = entry_for(id, reading, source.is_archive());
  if (!reading.parsed)
    return batch_.put(id, reading.fault ? FileState::unsettled : FileState::removed, entry, {});

  const auto& [summary, doubt] = *reading.parsed;
  if (doubt) add_problem(doubt->during("parsing " + source.path_of(id)), false);
  const std::string record = cache::make_record(summary);
  // A symlink's target can change while the directory does not, so no entry can vouch for it.
  FileState state = doubt || reading.is_symlink ? FileState::unsettled : FileState::cached;
  if (auto limit = cache::limit_passed({&entry, id, record})) {
    over_limit_.emplace(id, std::move(*limit));
    state = FileState::oversized;
  }
  batch_.put(id, state, entry, record);
}

Readings Readings::joined(std::vector<Readings> parts) {
  std::size_t total = 0;
  for (const Readings& part : parts) total += part.batch_.changes().size();
  Readings all;
  all.batch_.reserve(total);
  for (Readings& part : parts) {
    all.batch_.append(std::move(part.batch_));
    all.problems_.merge(part.problems_);
    all.over_limit_.merge(part.over_limit_);
    all.has_other_files_ = all.has_other_files_ || part.has_other_files_;
  }
  return all;
}

bool Catalog::agrees_with(const Readings& readings) const {
  return std::all_of(readings.changes().begin(), readings.changes().end(), [&](const cache::Change& change) {
    const auto known = index.file(change.row.id);
    if (!known || known->state != change.state) return !known && change.state == FileState::removed;
    return change.is_loose() || index.row(*known).summary() == change.row.summary();
  });
}

std::vector<Error> Catalog::absorb(Readings readings) {
  std::vector<Error> news;
  for (auto& [id, error] : readings.over_limit_) {
    const auto known = index.file(id);
    if (!known || known->state != FileState::oversized) news.push_back(std::move(error));
  }
  if (!problems.empty()) {
    for (const cache::Change& change : readings.batch_.changes()) problems.erase(std::string(change.row.id));
  }
  problems.merge(readings.problems_);
  index.apply(std::move(readings.batch_));
  return news;
}

Catalog Catalog::of(const Source& source) {
  Work uncounted;
  Catalog catalog;
  catalog.absorb(reread(source, source.ids(), uncounted));
  return catalog;
}

}  // namespace tk::store
