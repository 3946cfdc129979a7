#include <set>

#include "tk/workflow/reading/readiness.hpp"

namespace tk::workflow {
namespace {

/// The tickets as they were before a change, as far as `Readiness` asks.
class TicketsBefore final : public Tickets {
 public:
  TicketsBefore(const Tickets& now, const std::vector<store::Affected>& changed) : now_(now) {
    for (const store::Affected& one : changed) rows_.emplace(one.row.id, one.row_before);
  }

  [[nodiscard]] Row then(const Row& row) const { return rows_.contains(row.id) ? rows_.at(row.id) : row; }

  [[nodiscard]] std::optional<Row> find(std::string_view reference) const override {
    const auto row = now_.find(reference);
    return row ? std::optional(then(*row)) : std::nullopt;
  }
  [[nodiscard]] std::vector<Row> referrers(Relation relation, std::string_view id,
                                           Scope scope) const override {
    return now_.referrers(relation, id, scope);
  }
  [[nodiscard]] std::vector<Row> scan(const store::Filter& filter, std::size_t limit) const override {
    return now_.scan(filter, limit);
  }
  void bytes(std::span<const Row> rows, const UseBytes& use) const override { now_.bytes(rows, use); }
  [[nodiscard]] std::optional<Id> match(std::string_view typed, store::Purpose purpose) const override {
    return now_.match(typed, purpose);
  }

 private:
  const Tickets& now_;
  std::unordered_map<std::string_view, Row> rows_;
};

bool is_finished_by(const store::Affected& one) {
  return !one.is_deleted() && one.row.is_finished() && one.folder_before != store::Folder::none &&
         !one.row_before.is_finished();
}

}  // namespace

// A finish can matter only to what waited for the ticket, and to all that is below those or below it.
std::map<std::string, std::vector<Row>> freed_by(const Tickets& tickets, const Policy& policy,
                                                 const std::vector<store::Affected>& changed) {
  const TicketsBefore earlier(tickets, changed);
  Readiness before(earlier, policy);
  Readiness after(tickets, policy);
  // A duplicate's blocker is taken off what waited for it.
  std::multimap<std::string_view, Row> once_waiting;
  for (const store::Affected& one : changed) {
    for (const std::string_view name :
         one.row_before.is_valid() ? one.row_before.brief().blockers : cache::Words()) {
      if (const auto blocker = tickets.find(name)) once_waiting.emplace(blocker->id, one.row);
    }
  }

  std::map<std::string, std::vector<Row>> freed;
  std::set<std::string_view> seen;
  // From the last, so that it is the first to meet a ticket that waited for several.
  for (auto one = changed.rbegin(); one != changed.rend(); ++one) {
    if (!is_finished_by(*one)) continue;
    std::vector<Row> rows = tickets.referrers(Relation::blocker, one->row.id, Scope::live);
    for (auto [waiting, end] = once_waiting.equal_range(one->row.id); waiting != end; ++waiting)
      rows.push_back(waiting->second);
    rows.push_back(one->row);
    for (std::size_t next = 0; next < rows.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows
      const Row row = rows[next];
      if (!seen.insert(row.id).second) continue;
      if (after.is_ready(row) && !before.is_ready(earlier.then(row)))
        freed[std::string(one->row.id)].push_back(row);
      for (const Row& child : tickets.referrers(Relation::parent, row.id, Scope::live)) rows.push_back(child);
    }
  }
  return freed;
}

}  // namespace tk::workflow
