#include "tk/store/query.hpp"

#include "tk/os/heap.hpp"
#include "tk/ticket/text.hpp"
#include "tk/ticket/time.hpp"

namespace tk::store {
namespace {

bool is_among(const std::vector<std::string>& words, std::string_view word) {
  return words.empty() || std::any_of(words.begin(), words.end(),
                                      [&](const std::string& one) { return ticket::same_word(one, word); });
}

// Room that is never used is never touched, and so costs less than growing would.
std::vector<Row> room_for_rows(const Snapshot& snapshot, std::size_t limit) {
  constexpr std::size_t bulk_rows = 4096;
  const std::size_t most = std::min(limit, snapshot.index().slot_count());
  if (most >= bulk_rows) os::prepare_heap_for_bulk();
  std::vector<Row> rows;
  rows.reserve(most);
  return rows;
}

// Calls `visit(row)` for each match by file name, until it returns false.
template <typename Visit>
void scan_matches(const Snapshot& snapshot, const Filter& filter, const Visit& visit) {
  const Matcher matcher(filter);
  snapshot.index().scan([&](const cache::Entry& entry) { return matcher.may_match(entry); },
                        [&](const Row& row) {
                          const bool is_match = matcher.entry_decides() || matcher.matches(row);
                          return is_match ? visit(row) : true;
                        });
}

// File-name order is ID order except where one ID starts another, so this is usually just a check.
void sort_by_id(std::vector<Row>& rows) {
  const auto by_id = [](const Row& a, const Row& b) { return a.id < b.id; };
  const auto is_out_of_order = [&](const Row& row, const Row& next) {
    cache::prefetch_after(row, rows);
    return by_id(next, row);
  };
  if (std::adjacent_find(rows.begin(), rows.end(), is_out_of_order) != rows.end())
    std::sort(rows.begin(), rows.end(), by_id);
}

void sort_by_time(std::vector<Row>& rows, SortKey key, bool reverse, const ticket::Calendar& calendar) {
  struct Timed {
    ticket::Time time;
    std::int64_t tie_break;
    Row row;
  };
  std::vector<Timed> timed;
  std::vector<Row> timeless;
  for (const Row& row : rows) {
    const std::int64_t mtime = key == SortKey::closed ? row.entry->mtime : 0;
    if (const auto time = time_of(row, key, calendar)) {
      timed.push_back({*time, mtime, row});
    } else {
      timeless.push_back(row);
    }
  }
  std::stable_sort(timed.begin(), timed.end(), [](const Timed& a, const Timed& b) {
    return a.time != b.time ? a.time < b.time : a.tie_break < b.tie_break;
  });
  if (reverse) std::reverse(timed.begin(), timed.end());
  const auto rest =
      std::transform(timed.begin(), timed.end(), rows.begin(), [](const Timed& one) { return one.row; });
  std::copy(timeless.begin(), timeless.end(), rest);
}

}  // namespace

Matcher::Matcher(const Filter& filter) : filter_(filter) {
  const auto is_custom_status = [](const std::string& word) {
    return std::none_of(ticket::stage_names.begin(), ticket::stage_names.end(),
                        [&](std::string_view name) { return ticket::same_word(name, word); });
  };
  const bool custom_status = std::any_of(filter.statuses.begin(), filter.statuses.end(), is_custom_status);
  for (unsigned number = 0; number < 4; ++number) {
    const auto stage = static_cast<ticket::Stage>(number);
    if (!filter.stages.empty() && !ticket::includes(filter.stages, stage)) continue;
    statuses_[number] = stage != ticket::Stage::other && is_among(filter.statuses, name_of(stage));
    statuses_[number | 4U] = filter.statuses.empty() || custom_status;
  }
  for (const std::string& type : filter.types) types_.set(static_cast<std::size_t>(ticket::type_of(type)));
  const bool custom_type = types_[static_cast<std::size_t>(ticket::Type::other)];
  if (filter.types.empty()) types_.set();
  for (const ticket::Priority priority : filter.priorities)
    priorities_.set(static_cast<std::uint8_t>(priority));
  if (filter.priorities.empty()) priorities_.set();
  parents_[0] = filter.parents.empty();
  parents_[1] = !filter.roots;
  entry_decides_ = !custom_status && !custom_type && !filter.assignee && filter.tag_groups.empty() &&
                   filter.parents.empty() && filter.excluded_types.empty() && filter.excluded_tags.empty();
}

bool Matcher::record_matches(const Row& row) const {
  const cache::Details details = row.details();
  const auto is_tagged = [&](const std::vector<std::string>& group) {
    return std::any_of(group.begin(), group.end(),
                       [&](const std::string& tag) { return ticket::includes(details.tags, tag); });
  };
  if (!filter_.excluded_types.empty() && is_among(filter_.excluded_types, details.type)) return false;
  if (is_tagged(filter_.excluded_tags)) return false;
  return is_among(filter_.statuses, details.status) && is_among(filter_.types, details.type) &&
         (!filter_.assignee || *filter_.assignee == details.assignee) &&
         (filter_.parents.empty() || ticket::includes(filter_.parents, details.parent)) &&
         std::all_of(filter_.tag_groups.begin(), filter_.tag_groups.end(), is_tagged);
}

std::vector<Row> select(const Snapshot& snapshot, const Filter& filter, std::size_t limit) {
  std::vector<Row> rows = room_for_rows(snapshot, limit);
  scan_matches(snapshot, filter, [&](const Row& row) {
    rows.push_back(row);
    return rows.size() < limit;
  });
  return rows;
}

std::size_t count_matches(const Snapshot& snapshot, const Filter& filter) {
  std::size_t count = 0;
  scan_matches(snapshot, filter, [&](const Row&) {
    ++count;
    return true;
  });
  return count;
}

void select_in_parts(const Snapshot& snapshot, const Filter& filter,
                     const std::function<void(const std::vector<Row>&)>& use) {
  constexpr std::size_t part_size = 100;
  std::vector<Row> rows;
  rows.reserve(part_size);
  scan_matches(snapshot, filter, [&](const Row& row) {
    rows.push_back(row);
    if (rows.size() < part_size) return true;
    use(rows);
    rows.clear();
    return true;
  });
  if (!rows.empty()) use(rows);
}

std::vector<Row> select_in(cache::Order order, const Snapshot& snapshot, const Filter& filter,
                           std::size_t limit, const std::function<bool(const Row&)>& keep) {
  const Matcher matcher(filter);
  const auto& priorities = filter.priorities;
  const ticket::Priority from = priorities.empty() ? std::numeric_limits<ticket::Priority>::min()
                                                   : *std::min_element(priorities.begin(), priorities.end());
  std::vector<Row> rows = room_for_rows(snapshot, limit);
  snapshot.index().walk(
      order, from, [&](const cache::Entry& entry) { return matcher.may_match(entry); },
      [&](const Row& row) {
        if (matcher.matches(row) && keep(row)) rows.push_back(row);
        return rows.size() < limit;
      });
  return rows;
}

std::optional<ticket::Time> time_of(const Row& row, SortKey key, const ticket::Calendar& calendar) {
  const cache::Details details = row.details();
  if (key == SortKey::created) return ticket::read_time(details.created).time;
  if (key == SortKey::due) {
    const auto period = calendar.period_of(details.due);
    return period ? std::optional(period->end) : std::nullopt;
  }
  return row.is_finished() ? cache::closing_time(row) : ticket::read_time(details.closed).time;
}

void sort_rows(std::vector<Row>& rows, SortKey key, bool reverse, const ticket::Calendar& calendar) {
  if (key != SortKey::file_name && key != SortKey::priority) sort_by_id(rows);
  if (key >= SortKey::created) return sort_by_time(rows, key, reverse, calendar);
  if (key == SortKey::priority) cache::sort_into(cache::Order::queue, rows);
  if (reverse) std::reverse(rows.begin(), rows.end());
}

}  // namespace tk::store
