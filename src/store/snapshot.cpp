// Finding tickets by name. Going through them all is in snapshot_scan.cpp.
#include "tk/store/snapshot.hpp"

#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::store {

std::vector<Error> Snapshot::absorb(Readings readings) {
  const std::size_t before = live_.index.generation();
  std::vector<Error> over_limit = live_.absorb(std::move(readings));
  if (live_.index.generation() != before) other_names_.reset();
  met_an_edit_ = false;
  return over_limit;
}

Archive& Snapshot::archive() const {
  if (!archive_) archive_ = std::make_unique<Archive>(*source_);
  return *archive_;
}

std::vector<const Catalog*> Snapshot::catalogs(Scope scope) const {
  std::vector<const Catalog*> wanted;
  if (scope != Scope::archive) wanted.push_back(&live_);
  if (scope != Scope::live) wanted.push_back(&archive().catalog());
  return wanted;
}

std::vector<std::string_view> Snapshot::ids(Scope scope) const {
  std::vector<std::string_view> ids;
  if (scope != Scope::archive) ids = live_.index.ids();
  if (scope == Scope::live) return ids;
  const std::vector<std::string_view> more = archive().ids();
  const auto middle = ids.insert(ids.end(), more.begin(), more.end());
  std::inplace_merge(ids.begin(), middle, ids.end(), cache::comes_before);
  return ids;
}

std::vector<std::string> Snapshot::file_names() const {
  std::vector<std::string> names = source_->ids();
  for (const std::string_view id : archive().ids()) names.emplace_back(id);
  return names;
}

std::vector<Problem> Snapshot::problems(Scope scope) const {
  std::vector<Problem> all;
  for (const Catalog* catalog : catalogs(scope)) {
    for (const auto& [id, problem] : catalog->problems) all.push_back(problem);
  }
  return all;
}

const cache::Census& Snapshot::census() const {
  return (live_.index.census().total() > 0 ? live_ : archive().catalog()).index.census();
}

std::optional<Row> Snapshot::find_exactly(std::string_view id) const {
  const auto row = live_.index.find(id);
  return row ? row : archive().find(id);
}

std::optional<Row> Snapshot::find_by_other_name(std::string_view reference) const {
  const std::vector<std::string_view>& names = other_names_->ids;
  for (const char separator : ticket::slug_separators) {
    const std::string lead = std::string(reference) + separator;
    for (auto id = std::lower_bound(names.begin(), names.end(), lead,
                                    [](std::string_view name, std::string_view start) {
                                      return !name.starts_with(start) && cache::comes_before(name, start);
                                    });
         id != names.end() && id->starts_with(lead); ++id) {
      if (const auto row = find_exactly(*id);
          row && row->is_valid() && row->details().written_id == reference)
        return row;
    }
  }
  const std::string lower = ticket::lowered(reference);
  const auto other = other_names_->by_lower_case.find(lower);
  return find_exactly(other == other_names_->by_lower_case.end() ? lower : other->second);
}

std::vector<Row> Snapshot::renamed_from(std::string_view id, Scope scope) const {
  std::vector<Row> rows;
  for (const Catalog* catalog : catalogs(scope)) {
    for (const Row& row : catalog->index.referrers(Relation::former_id, id)) rows.push_back(row);
  }
  cache::sort_by_name(rows);
  return rows;
}

std::optional<Row> Snapshot::find(std::string_view reference) const {
  if (const auto row = find_by_name(reference); row || reference.empty()) return row;
  const std::vector<Row> renamed = renamed_from(reference, Scope::all);
  return renamed.size() == 1 ? std::optional(renamed.front()) : std::nullopt;
}

std::optional<Row> Snapshot::find_by_name(std::string_view reference) const {
  if (reference.empty()) return std::nullopt;
  // Nearly every reference ends here, and so no list of all the names is made.
  if (const auto row = find_exactly(reference)) return row;
  if (!other_names_) {
    OtherNames names{ids(Scope::all), {}, {}};
    for (const std::string_view id : names.ids) {
      if (std::any_of(id.begin(), id.end(), ticket::is_upper))
        names.by_lower_case.emplace(ticket::lowered(id), id);
    }
    other_names_ = std::make_unique<OtherNames>(std::move(names));
  }
  const auto known = other_names_->answers.find(std::string(reference));
  if (known != other_names_->answers.end()) return known->second;
  return other_names_->answers.emplace(reference, find_by_other_name(reference)).first->second;
}

std::vector<Row> Snapshot::referrers(Relation relation, std::string_view id, Scope scope) const {
  std::vector<std::string_view> names{id};
  if (const auto target = find_valid(id); target && target->entry->has(cache::Flag::has_other_ids)) {
    names.push_back(target->details().written_id);
    names.insert(names.end(), target->details().former_ids.begin(), cache::Words::end());
  }
  std::vector<Row> rows;
  for (const Catalog* catalog : catalogs(scope)) {
    for (const std::string_view name : names) {
      for (const Row& row : catalog->index.referrers(relation, name)) {
        if (!references_to(id, row, relation).empty()) rows.push_back(row);
      }
    }
  }
  cache::sort_by_name(rows);
  return rows;
}

std::optional<ticket::Id> Snapshot::match(std::string_view typed, Purpose purpose) const {
  const auto text = usable_argument(typed);
  if (!text) return std::nullopt;
  // Another letter case is left to `match_among`, which knows when that is ambiguous.
  if (const auto row = find_by_name(*text); row && (row->id == *text || row->id.size() != text->size()))
    return ticket::Id::parse(row->id);
  const auto title_of = [&](std::string_view id) {
    const auto row = find_valid(id);
    return row ? row->brief().title : "(invalid)";
  };
  const auto by_former_id = [&](Scope scope) -> std::optional<std::string_view> {
    std::vector<std::string_view> heirs;
    for (const Row& row : renamed_from(*text, scope)) heirs.push_back(row.id);
    if (heirs.size() > 1)
      throw invalid(
          text_of("ambiguous ID '{}', which several tickets have had: {}", *text, ticket::join(heirs, ", ")));
    return heirs.empty() ? std::nullopt : std::optional(heirs.front());
  };
  const auto by_rule = [&](Purpose rule) {
    // A live ticket goes first, so that short IDs stay short and quick however large the archive grows.
    std::optional<std::string_view> id;
    for (const Scope scope : {Scope::live, Scope::archive}) {
      if (!id) id = by_former_id(scope);
      if (!id) id = match_among(ids(scope), *text, rule, title_of);
    }
    return id;
  };
  // A read means the ticket that a write would, and is more lenient only if there is none.
  auto id = by_rule(purpose.writes ? purpose : for_writing);
  if (!id && !purpose.writes) id = by_rule(purpose);
  return id && find_by_name(*id) ? ticket::Id::parse(*id) : std::nullopt;
}

Row Snapshot::get(const ticket::Id& id) const {
  if (const auto row = find_by_name(id.text()); row && row->is_valid()) return *row;
  throw read(id).fault.value_or(not_found(id.text()));
}

TicketFile Snapshot::read(const ticket::Id& id) const {
  TicketFile file = source_->read(id.text());
  // Where letter case is ignored, a file also opens under a name that is not its own.
  if (file.exists() && (has(id.text()) || !source_->is_misspelt(id.text()))) return file;
  if (archive().find(id.text())) return archive().source().read(id.text());
  return {{}, row_for(id.text(), {}, false), file.path, {}};
}

}  // namespace tk::store
