#include "tk/workflow/reading/order.hpp"

#include <algorithm>
#include <forward_list>
#include <numeric>

#include "tk/ticket/text/sequence.hpp"

namespace tk::workflow {
namespace {

using ticket::Key;

/// A value as it sorts. Its text is the row's, or that of a `Value` which outlives it.
struct Rank {
  enum class Kind : std::uint8_t { number, time, text, missing };
  Kind kind = Kind::missing;
  std::string_view text{};
  /// Exact for times too, in microseconds.
  double number = 0;
  std::int64_t finer = 0;
};

int compare(const Rank& a, const Rank& b) {
  if (a.kind != b.kind) return a.kind < b.kind ? -1 : 1;
  if (const int by_text =
          a.text.data() == b.text.data() && a.text.size() == b.text.size() ? 0 : a.text.compare(b.text);
      by_text != 0)
    return by_text;
  if (a.number != b.number) return a.number < b.number ? -1 : 1;
  if (a.finer != b.finer) return a.finer < b.finer ? -1 : 1;
  return 0;
}

double microseconds_of(ticket::Time time) { return static_cast<double>(time.time_since_epoch().count()); }

Rank rank_of_time(std::optional<ticket::Time> time, std::int64_t finer = 0) {
  return time ? Rank{Rank::Kind::time, {}, microseconds_of(*time), finer} : Rank{};
}

// Letter case makes no difference.
Rank rank_of_value(ticket::Value& value, bool may_be_number) {
  value.text += ticket::join(value.items, ",");
  if (value.text.empty()) return {};
  if (const auto number = may_be_number ? ticket::to_decimal(value.text) : std::nullopt)
    return {Rank::Kind::number, {}, *number};
  if (may_be_number && ticket::is_digit(value.text.front())) {
    if (const ticket::TimeReading reading = ticket::read_time(value.text); reading.time)
      return rank_of_time(reading.time);
  }
  value.text = ticket::lowered(value.text);
  return {Rank::Kind::text, value.text};
}

/// The ranks of some rows under one key.
class Ranks {
 public:
  void add(Project& project, const Tickets& tickets, const std::vector<Row>& rows, const Field& field,
           const store::Scores& scores) {
    if (ranks_.empty()) ranks_.reserve(rows.size());
    const ticket::Meaning meaning = meaning_of(field.key);
    if (field.kind == Field::Kind::sequence) {
      const std::string& lead = leads_.emplace_front(project.id_prefix() + '-');
      for (const Row& row : rows) ranks_.push_back(in_sequence(row, lead));
    } else if (field.kind == Field::Kind::relevance) {
      for (const Row& row : rows)
        ranks_.push_back(scores.contains(row.entry) ? Rank{Rank::Kind::number, {}, -scores.at(row.entry)}
                                                    : Rank{});
    } else if (field.kind == Field::Kind::updated) {
      for (const ticket::Time time : project.past().updates_of(tickets, rows))
        ranks_.push_back(rank_of_time(time));
    } else if (meaning == ticket::Meaning::time || meaning == ticket::Meaning::date) {
      const ticket::Calendar today = calendar();
      for (const Row& row : rows)
        ranks_.push_back(rank_of_time(time_of(row, field.key, today),
                                      field.key == Key::closed ? std::int64_t{row.entry->mtime} : 0));
    } else if (field.key == Key::id) {
      for (const Row& row : rows) ranks_.push_back({Rank::Kind::text, row.id});
    } else if (field.key == Key::priority || field.key == Key::status) {
      for (const Row& row : rows)
        ranks_.push_back({Rank::Kind::number,
                          {},
                          field.key == Key::priority ? row.priority() : static_cast<double>(row.stage())});
    } else {
      for (ticket::Value& value : values_.emplace_front(values_of(project, tickets, rows, field)))
        ranks_.push_back(rank_of_value(value, field.kind != Field::Kind::listed));
    }
  }

  const Rank& operator[](std::size_t at) const { return ranks_[at]; }

 private:
  // The generated IDs stand together, where their prefix does.
  static Rank in_sequence(const Row& row, const std::string& lead) {
    const auto created =
        ticket::looks_generated(row.id, lead) ? ticket::read_time(row.details().created).time : std::nullopt;
    return created ? Rank{Rank::Kind::text, lead, microseconds_of(ticket::when_generated(row.id, *created))}
                   : Rank{Rank::Kind::text, row.id};
  }

  std::forward_list<std::string> leads_;
  std::forward_list<std::vector<ticket::Value>> values_;
  std::vector<Rank> ranks_;
};

// The numbers of `count` rows in order. `goes_first` settles ties, and is told whether any key had a value.
template <typename Tie>
std::vector<std::size_t> in_order(std::size_t count, const std::vector<Ranks>& ranks, const Order& order,
                                  bool reverse, const Tie& goes_first) {
  std::vector<std::size_t> places(count);
  std::iota(places.begin(), places.end(), 0);
  std::stable_sort(places.begin(), places.end(), [&](std::size_t a, std::size_t b) {
    bool has_value = false;
    for (std::size_t key = 0; key < order.size(); ++key) {
      const Rank& one = ranks[key][a];
      const Rank& other = ranks[key][b];
      const bool both_have_it = one.kind != Rank::Kind::missing && other.kind != Rank::Kind::missing;
      if (const int sign = compare(one, other); sign != 0)
        return both_have_it && order[key].is_descending != reverse ? sign > 0 : sign < 0;
      has_value = has_value || both_have_it;
    }
    return goes_first(a, b, has_value);
  });
  return places;
}

}  // namespace

Order order_of(const std::vector<std::string>& names) {
  Order order;
  for (const std::string& name : names) {
    const bool is_descending = name.starts_with('-');
    order.push_back({field_named(std::string_view(name).substr(is_descending ? 1 : 0)), is_descending});
  }
  return order;
}

void sort_rows(Project& project, const Tickets& tickets, std::vector<Row>& rows, const Order& order,
               bool reverse, const store::Scores& scores) {
  if (order == order_of({"priority"})) {
    cache::sort_into(cache::Order::queue, rows);
    if (reverse) std::reverse(rows.begin(), rows.end());
    return;
  }

  std::vector<Ranks> ranks(order.size());
  for (std::size_t key = 0; key < order.size(); ++key)
    ranks[key].add(project, tickets, rows, order[key].field, scores);
  const std::vector<std::size_t> places =
      in_order(rows.size(), ranks, order, reverse, [&](std::size_t a, std::size_t b, bool has_value) {
        return reverse && has_value ? rows[b].id < rows[a].id : rows[a].id < rows[b].id;
      });
  std::vector<Row> sorted;
  sorted.reserve(rows.size());
  for (const std::size_t place : places) sorted.push_back(rows[place]);
  rows = std::move(sorted);
}

std::vector<RowAt> sorted_places(std::span<const ProjectRows> parts, Order order, bool reverse) {
  // Among several, an ID begins with its project. Within that, the rows are in order already.
  if (const auto id = std::find_if(order.begin(), order.end(),
                                   [](const SortKey& key) { return key.field.key == Key::id; });
      id != order.end()) {
    id->field = field_named("project");
    order.erase(id + 1, order.end());
  }
  std::vector<Ranks> ranks(order.size());
  const store::Scores no_scores;
  std::vector<RowAt> all;
  for (std::size_t part = 0; part < parts.size(); ++part) {
    const ProjectRows& one = parts[part];
    const Snapshot& snapshot = one.project->store().prepare(Need::names);
    for (std::size_t key = 0; key < order.size(); ++key)
      ranks[key].add(*one.project, snapshot, *one.rows, order[key].field,
                     one.scores != nullptr ? *one.scores : no_scores);
    for (std::size_t at = 0; at < one.rows->size(); ++at) all.push_back({part, at});
  }
  const auto by_part = [&](std::size_t a, std::size_t b, bool has_value) {
    return reverse && has_value ? all[b].part < all[a].part : all[a].part < all[b].part;
  };
  std::vector<RowAt> places;
  places.reserve(all.size());
  for (const std::size_t number : in_order(all.size(), ranks, order, reverse, by_part))
    places.push_back(all[number]);
  return places;
}

void sort_as_configured(Project& project, const Tickets& tickets, std::vector<Row>& rows) {
  const std::vector<std::string>& names = project.location().config.queue_order;
  if (!names.empty() && rows.size() > 1) sort_rows(project, tickets, rows, order_of(names));
}

std::optional<ticket::Time> time_of(const Row& row, Key key, const ticket::Calendar& calendar) {
  const std::string_view text = row.details().*ticket::spec_of<cache::Details>(key).text;
  if (meaning_of(key) == ticket::Meaning::time)
    return key == Key::closed && row.is_finished() ? cache::closing_time(row) : ticket::read_time(text).time;
  const auto period = calendar.period_of(text);
  return period ? std::optional(key == Key::due ? period->end : period->begin) : std::nullopt;
}

}  // namespace tk::workflow
