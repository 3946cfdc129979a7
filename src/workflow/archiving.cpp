#include "tk/workflow/archiving.hpp"

#include "tk/store/query.hpp"

namespace tk::workflow {

void check_archivable(const Row& row) {
  if (row.is_archived()) throw refused("ticket is already archived");
  if (!row.is_finished())
    throw refused(text_of("ticket is not closed (current status: {})", row.brief().status));
}

std::vector<std::string> closed_before(Project& project, ticket::Time time) {
  project.store().look_at_every_file();
  return project.store().query([&](const Snapshot& snapshot) {
    std::vector<std::string> ids;
    for (const Row& row : snapshot.select({.stages = {ticket::Stage::closed}})) {
      if (cache::closing_time(row) < time) ids.emplace_back(row.id);
    }
    return ids;
  });
}

}  // namespace tk::workflow
