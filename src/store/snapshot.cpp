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
  if (!findings.changes().empty()) other_names_.reset();
  index_.apply(std::move(findings.batch_));
  return news;
}

Archive& Snapshot::archive() const {
  if (!archive_) archive_ = std::make_unique<Archive>(files_);
  return *archive_;
}

const Snapshot::OtherNames& Snapshot::other_names() const {
  if (other_names_) return *other_names_;
  OtherNames names;
  for (const std::string_view id : index_.ids()) {
    if (std::any_of(id.begin(), id.end(), ticket::is_upper))
      names.by_lower_case.emplace(ticket::lowered(id), id);
  }
  index_.scan([](const cache::Entry& entry) { return entry.has(cache::Flag::has_written_id); },
              [&](const Row& row) {
                const std::string_view written = row.details().written_id;
                if (ticket::is_slug_of(row.id, written)) names.by_written_id.emplace(written, row.id);
                return true;
              });
  other_names_ = std::make_unique<OtherNames>(std::move(names));
  return *other_names_;
}

std::optional<Snapshot::File> Snapshot::follow_further(std::string_view reference) const {
  const auto archived = [&](std::size_t place) {
    return File{index_.slot_count() + place, Standing::cached, archive().row(place).entry};
  };
  if (const auto place = archive().find(reference)) return archived(*place);
  const OtherNames& names = other_names();
  if (const auto slug = names.by_written_id.find(reference); slug != names.by_written_id.end())
    return index_.file(slug->second);
  const std::string lower = ticket::lowered(reference);
  if (const auto other = names.by_lower_case.find(lower); other != names.by_lower_case.end())
    return index_.file(other->second);
  if (const auto file = index_.file(lower)) return file;
  const auto place = archive().find_by_other_name(reference);
  return place ? std::optional(archived(*place)) : std::nullopt;
}

std::optional<Row> Snapshot::referent(std::string_view reference) const {
  const auto file = follow(reference);
  const Row row = file ? row_of(*file) : Row{};
  return row.record.empty() ? std::nullopt : std::optional(row);
}

std::vector<Row> Snapshot::referrers(Relation relation, std::string_view id) const {
  std::vector<Row> rows = index_.referrers(relation, id);
  if (const auto target = referent(id); target && target->entry->has(cache::Flag::has_written_id)) {
    const std::vector<Row> more = index_.referrers(relation, target->details().written_id);
    std::vector<Row> both;
    std::set_union(rows.begin(), rows.end(), more.begin(), more.end(), std::back_inserter(both),
                   [](const Row& a, const Row& b) { return cache::comes_before(a.id, b.id); });
    rows = std::move(both);
  }
  const auto leads_here = [&](std::string_view reference) {
    const auto file = reference == id ? std::nullopt : follow(reference);
    return reference == id || (file && row_of(*file).id == id);
  };
  std::erase_if(rows, [&](const Row& row) {
    const std::vector<std::string_view> references = row.references(relation);
    return std::none_of(references.begin(), references.end(), leads_here);
  });
  return rows;
}

std::optional<ticket::Id> Snapshot::match(std::string_view typed, Purpose purpose) const {
  const auto text = usable_argument(typed);
  if (!text) return std::nullopt;
  // Another letter case is left to `match_among`, which knows when that is ambiguous.
  if (const auto file = follow(*text)) {
    const std::string_view id = row_of(*file).id;
    if (id == *text || id.size() != text->size()) return ticket::Id::parse(id);
  }
  const auto title_of = [&](std::string_view id) {
    const auto row = referent(id);
    return row ? row->brief().title : "(invalid)";
  };
  auto id = match_among(index_.ids(), *text, purpose, title_of);
  if (!id) id = match_among({archive().ids().begin(), archive().ids().end()}, *text, purpose, title_of);
  return id && follow(*id) ? ticket::Id::parse(*id) : std::nullopt;
}

Row Snapshot::resolve(std::string_view typed) const {
  const auto id = match(typed);
  if (!id) throw not_found(typed);
  if (const auto row = referent(id->text())) return *row;
  const auto problem = problems_.find(id->text());
  throw problem != problems_.end() ? problem->second.error
                                   : invalid("the archived ticket is invalid: " + id->text());
}

}  // namespace tk::store
