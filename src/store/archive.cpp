#include "tk/store/archive.hpp"

#include "tk/ticket/id.hpp"
#include "tk/ticket/text.hpp"

namespace tk::store {

Archive::Archive(const TicketFiles* live) {
  if (live != nullptr) files_ = live->subdirectory(archive_name);
  if (!files_) return;
  for (os::Listing listing(files_->directory()); const auto item = listing.next();) {
    if (ticket::is_ticket_name(item->name)) ids_.emplace_back(ticket::without_extension(item->name));
  }
  std::sort(ids_.begin(), ids_.end());
}

bool Archive::is_ticket(std::size_t place) {
  if (const auto known = rows_.find(place); known != rows_.end()) return known->second.has_value();
  std::string bytes;
  const std::string& id = ids_[place];
  const Reading reading = files_->read(id, TicketFiles::Extent::to_title, bytes);
  if (reading.parsed) {
    const ticket::Summary& summary = reading.parsed->summary;
    cache::Entry entry = cache::make_entry(id, summary, reading.status, false);
    entry.offset = cache::archived_offset;
    memory_.put(id, cache::Standing::cached, entry, cache::make_record(summary));
  } else {
    memory_.put(id, cache::Standing::unsettled);
  }
  if (reading.fault) faults_.push_back(*reading.fault);
  rows_[place] = reading.exists() ? std::optional(memory_.changes().back().row) : std::nullopt;
  return reading.exists();
}

std::optional<std::size_t> Archive::find(std::string_view id) {
  const auto place = static_cast<std::size_t>(std::lower_bound(ids_.begin(), ids_.end(), id) - ids_.begin());
  return place < ids_.size() && ids_[place] == id && is_ticket(place) ? std::optional(place) : std::nullopt;
}

std::optional<std::size_t> Archive::find_by_other_name(std::string_view reference) {
  for (std::size_t place = 0; place < ids_.size(); ++place) {
    if (ticket::same_but_for_case(ids_[place], reference) && is_ticket(place)) return place;
    if (!ticket::is_slug_of(ids_[place], reference) || !is_ticket(place)) continue;
    if (!row(place).record.empty() && row(place).details().written_id == reference) return place;
  }
  return std::nullopt;
}

std::vector<cache::Row> Archive::rows(std::vector<Error>& faults) {
  std::vector<cache::Row> all;
  for (std::size_t place = 0; place < ids_.size(); ++place) {
    if (is_ticket(place) && !row(place).record.empty()) all.push_back(row(place));
  }
  std::sort(all.begin(), all.end(),
            [](const cache::Row& a, const cache::Row& b) { return cache::comes_before(a.id, b.id); });
  faults = faults_;
  return all;
}

}  // namespace tk::store
