#include "tk/workflow/changing/repair.hpp"

#include "tk/ticket/merging/identity.hpp"
#include "tk/workflow/changing/references.hpp"
#include "tk/workflow/checking/whereabouts.hpp"
#include "tk/workflow/reading/readiness.hpp"

namespace tk::workflow {
namespace {

using ticket::Editor;
using ticket::Key;

// Such a reference leads nowhere if several tickets have had the ID, or the one that had it is invalid.
bool is_former_id(const Transaction& transaction, const std::string& id) {
  return transaction.query(Need::contents, [&](const Snapshot& snapshot) {
    for (const store::Problem& problem : snapshot.problems(Scope::all)) {
      const auto invalid_id = Id::parse(problem.id);
      if (invalid_id &&
          ticket::includes(ticket::identity_of(snapshot.read(*invalid_id).bytes).former_ids, id))
        return true;
    }
    return !snapshot.renamed_from(id, Scope::all).empty();
  });
}

std::vector<std::string> stale_blockers(const Transaction& transaction, const Id& id) {
  std::vector<std::string> stale = transaction.get(id).summary().blockers;
  std::erase_if(stale, [&](const std::string& blocker) {
    return !ticket::is_well_formed_id(blocker) || transaction.is_taken(Id(blocker)) ||
           transaction.find(blocker) || is_former_id(transaction, blocker);
  });
  return stale;
}

std::vector<std::string> restore_mangled(Transaction& transaction, const Id& id) {
  std::vector<std::string> restored;
  for (const Relation relation : {Relation::blocker, Relation::link}) {
    const Row row = transaction.get(id);
    for (const std::string_view item : row.references(relation)) {
      const auto ids = unmangled(item);
      if (!ids) continue;
      restored.emplace_back(item);
      const std::string_view key = name_of(relation == Relation::link ? Key::links : Key::deps);
      transaction.edit(id, [&](Editor& editor) {
        editor.remove_items(key, {restored.back()});
        editor.add_items(key, *ids);
      });
    }
  }
  return restored;
}

std::vector<Id> tickets_with_missing_blockers(Transaction& transaction) {
  const auto find_them = [](const Snapshot& snapshot) {
    std::vector<Id> ids;
    for (const Row& row : snapshot.select({})) {
      if (std::any_of(row.details().links.begin(), cache::Words::end(),
                      [](std::string_view link) { return unmangled(link).has_value(); }) ||
          !std::all_of(row.brief().blockers.begin(), cache::Words::end(),
                       [&](std::string_view id) { return snapshot.find(id).has_value(); }))
        ids.emplace_back(row.id);
    }
    return ids;
  };
  return transaction.query(Need::certainty, find_them);
}

std::vector<Repair> repair_in(Transaction& transaction, const std::optional<std::string>& typed,
                              const std::set<std::string>& spared) {
  std::vector<Repair> repairs;
  for (const Id& id :
       typed ? std::vector{transaction.resolve(*typed)} : tickets_with_missing_blockers(transaction)) {
    Repair one{id, restore_mangled(transaction, id), stale_blockers(transaction, id)};
    std::erase_if(one.removed, [&](const std::string& blocker) { return spared.contains(blocker); });
    transaction.edit(id, [&](Editor& editor) { editor.remove_blockers(one.removed); });
    if (one.is_empty()) continue;
    transaction.mention(id);
    repairs.push_back(std::move(one));
  }
  return repairs;
}

}  // namespace

std::vector<Repair> repair(Project& project, const std::optional<std::string>& typed, Run wanted) {
  std::vector<Repair> repairs;
  std::set<std::string> spared;
  const auto run = [&](Run how) {
    project.transact([&](Transaction& transaction) {
      const auto step = [&] { repairs = repair_in(transaction, typed, spared); };
      if (how == Run::real) step();
      if (how == Run::rehearsed) transaction.rehearse(step);
    });
  };
  // History may take long to read, and so is asked between two transactions.
  run(Run::rehearsed);
  if (repairs.empty()) return repairs;
  std::set<std::string, std::less<>> missing;
  for (const Repair& one : repairs) missing.insert(one.removed.begin(), one.removed.end());
  for (const auto& [id, found] : whereabouts_of(project, missing, SIZE_MAX)) {
    spared.insert(id);
    project.notify({Notice::Kind::blocker_kept, id, {found.text()}});
  }
  run(wanted);
  return repairs;
}

}  // namespace tk::workflow
