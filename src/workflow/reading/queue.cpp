#include "tk/workflow/reading/queue.hpp"

#include <algorithm>
#include <random>

#include "tk/os/environment.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/changing/rename.hpp"
#include "tk/workflow/reading/readiness.hpp"

namespace tk::workflow {
namespace {

// A copy that an editor, a merge tool or a sync tool left beside the ticket.
bool is_stray_copy(Project& project, const Tickets& tickets, const Row& row) {
  const auto original = tickets.find(row.details().written_id);
  if (!original || original->id == row.id) return false;
  project.notify({Notice::Kind::stray_copy, std::string(row.id), {std::string(original->id)}});
  return true;
}

// Of a ticket that a merge has split, one half may be taken while nobody has touched another.
bool is_half_of_taken(Project& project, const Transaction& transaction, const Row& row) {
  for (const Row& cached :
       transaction.query(Need::names, [&](const Snapshot& all) { return halves_of(all, row); })) {
    std::vector<Row> free{transaction.read(Id(cached.id)).row};
    const std::string other(free.front().id);
    if (free.front().stage() == ticket::Stage::open) project.drop_held(free);
    if (!free.empty() && free.front().stage() == ticket::Stage::open) continue;
    project.notify({Notice::Kind::half_taken,
                    std::string(row.id),
                    {other, Fix{Fix::Kind::rename, {std::string(row.id), other}}.command()}});
    return true;
  }
  return false;
}

}  // namespace

Queue::Queue(Project& project, Criteria criteria, std::vector<std::string> typed, Order order)
    : project_(project), criteria_(std::move(criteria)), typed_(std::move(typed)), order_(std::move(order)) {
  if (criteria_.scope != Scope::live)
    throw invalid("an archived ticket cannot be claimed", "Reopen it first.");
  criteria_.unclaimed = false;  // Holds are asked about a page at a time.
}

// The first is nearly always free, so the list is asked for in growing pages.
std::optional<Id> Queue::search(const std::vector<Id>& named,
                                const std::function<std::vector<Id>(const Ask&)>& query,
                                const std::function<bool(const Id&)>& accepts) {
  constexpr std::size_t widest_spread = 1024;
  const std::size_t first_page = is_spread_ ? widest_spread : 1;
  for (std::size_t limit = named.empty() ? first_page : store::unlimited;; limit *= 16) {
    std::size_t listed = 0;
    const auto page = [&](const Snapshot& snapshot) {
      std::vector<Row> rows =
          list(project_, snapshot,
               {.view = View::ready, .criteria = criteria_, .sort = order_, .limit = limit})
              .rows;
      listed = rows.size();
      std::erase_if(rows, [&](const Row& row) {
        const Id id(row.id);
        return row.stage() != ticket::Stage::open || passed_.contains(id) ||
               (!named.empty() && !ticket::includes(named, id));
      });
      project_.drop_held(rows);
      if (is_spread_) {
        const auto less_urgent = std::find_if(rows.begin(), rows.end(), [&](const Row& row) {
          return row.priority() != rows.front().priority();
        });
        std::shuffle(rows.begin(), less_urgent, std::mt19937_64(os::random_number()));
      }
      std::vector<Id> ids;
      ids.reserve(rows.size());
      for (const Row& row : rows) ids.emplace_back(row.id);
      return ids;
    };
    const std::vector<Id> free = query(page);
    for (const Id& id : named.empty() ? free : named) {
      if ((named.empty() || ticket::includes(free, id)) && accepts(id)) return id;
    }
    if (listed < limit) return std::nullopt;
  }
}

std::optional<Id> Queue::peek() {
  std::vector<Id> named;
  for (const std::string& one : typed_) {
    if (const auto id = project_.store().match(one, store::for_writing)) named.push_back(*id);
  }
  return search(
      named, [&](const Ask& ask) { return project_.store().query(Need::contents, ask); },
      [](const Id&) { return true; });
}

// The cache only proposes. The files decide, and reading them has mended their entries.
bool Queue::is_ready_on_disk(const Transaction& transaction, const Id& id) {
  const auto row = transaction.find_valid(id.text());
  if (!row || row->stage() != ticket::Stage::open ||
      !Readiness(transaction, project_.policy()).is_ready(*row))
    return false;
  const store::Filter filter = transaction.query(
      Need::contents, [&](const Snapshot& snapshot) { return make_filter(criteria_, snapshot, project_); });
  if (!store::Matcher(filter).matches(*row)) return false;
  if (is_stray_copy(project_, transaction, *row) || is_half_of_taken(project_, transaction, *row))
    pass_over(id);
  return !passed_.contains(id);
}

std::optional<Id> Queue::first(const Transaction& transaction) {
  const std::vector<Id> named = transaction.resolve_all(typed_);
  std::optional<Id> first;
  project_.store().search(store::Need::contents, [&] {
    first = search(
        named, [&](const Ask& ask) { return transaction.query(Need::contents, ask); },
        [&](const Id& id) { return is_ready_on_disk(transaction, id); });
    return first.has_value();
  });
  return first;
}

}  // namespace tk::workflow
