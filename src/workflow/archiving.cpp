#include "tk/workflow/archiving.hpp"

#include "tk/store/query.hpp"

namespace tk::workflow {

void check_archivable(Transaction& transaction, const Id& id) {
  const ticket::Summary& summary = transaction.get(id);
  if (transaction.is_archived(id)) throw refused("ticket is already archived");
  if (!summary.is_finished())
    throw refused(text_of("ticket is not closed (current status: {})", summary.status.word));
}

std::vector<std::string> closed_before(Project& project, ticket::Time time) {
  return project.store().query(Freshness::exact, [&](const Snapshot& snapshot) {
    const ticket::Calendar today = calendar();
    std::vector<std::string> ids;
    for (const Row& row : store::select(snapshot, {.stages = {ticket::Stage::closed}})) {
      if (store::time_of(row, store::SortKey::closed, today) < time) ids.emplace_back(row.id);
    }
    return ids;
  });
}

}  // namespace tk::workflow
