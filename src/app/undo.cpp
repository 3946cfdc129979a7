#include "tk/app/actions.hpp"
#include "tk/os/format.hpp"

namespace tk::app {
namespace {

// Other tickets have moved on since, so a reference that comes back may lead nowhere, or round in a ring.
void check_restored(Project& project, const Transaction& transaction, const store::Affected& one) {
  const Id id(one.row.id);
  for (const store::Relation relation : {store::Relation::parent, store::Relation::blocker}) {
    for (const std::string_view reference : transaction.get(id).references(relation)) {
      if (!one.is_deleted() && one.row.refers_to(relation, reference)) continue;
      const auto target = transaction.find(reference);
      if (!target) throw refused(text_of("{} is no ticket now, so that cannot be taken back", reference));
      workflow::check_no_cycle(transaction, relation, id, Id(target->id));
      project.note_new_relation(id);
    }
  }
}

void put_back(Project& project, Transaction& transaction, const std::vector<store::Affected>& tickets) {
  for (const store::Affected& one : tickets) {
    const store::TicketFile& now = transaction.read(Id(one.row.id));
    if (store::folder_of(now) != one.folder || now.bytes != one.bytes)
      throw refused(text_of("{} has changed since, so that cannot be taken back", project.label(one.row.id)));
  }
  const auto is_new = [](const store::Affected& one) { return one.folder_before == store::Folder::none; };
  for (const store::Affected& one : tickets) {
    if (is_new(one)) continue;
    transaction.restore(Id(one.row.id), one.bytes_before);
    transaction.set_archived(Id(one.row.id), one.folder_before == store::Folder::archive);
  }
  // Last, when those that were changed with it no longer name it.
  for (const store::Affected& one : tickets) {
    if (is_new(one))
      workflow::delete_ticket(project, transaction, Id(one.row.id), workflow::Referrers::refuse);
  }
  for (const store::Affected& one : tickets) {
    if (!is_new(one)) check_restored(project, transaction, one);
  }
}

}  // namespace

Outcome undo(Projects& projects, const Outcome& done) {
  try {
    Project& project = projects.ready_for_change(*done.project);
    return record(project, [&](Outcome& outcome) {
      project.transact([&](Transaction& transaction) { put_back(project, transaction, done.tickets); });
      outcome.effects.push_back({Effect::Kind::taken_back, std::string(done.tickets.at(0).row.id)});
    });
  } catch (const Error& error) {
    return {.project = done.project, .refusals = {{error}}};
  }
}

}  // namespace tk::app
