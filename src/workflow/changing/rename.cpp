#include "tk/workflow/changing/rename.hpp"

#include <set>

#include "tk/workflow/changing/create.hpp"
#include "tk/workflow/changing/references.hpp"

namespace tk::workflow {
namespace {

using Spellings = std::array<std::vector<std::string>, cache::all_relations.size()>;

Spellings spellings_of(const Tickets& tickets, std::string_view old, const Row& row) {
  Spellings found;
  for (const Relation relation : cache::all_relations)
    found.at(static_cast<std::size_t>(relation)) = tickets.references_to(old, row, relation);
  return found;
}

void redirect(ticket::Editor& editor, const Spellings& spellings, const Id& id) {
  const auto of = [&](Relation relation) { return spellings.at(static_cast<std::size_t>(relation)); };
  if (!of(Relation::parent).empty()) editor.set(ticket::Key::parent, id.text());
  for (const std::string& old : of(Relation::link))
    editor.replace_item(name_of(ticket::Key::links), old, id.text());
  for (const std::string& old : of(Relation::blocker)) {
    for (const ticket::Key key : ticket::blocker_keys) editor.replace_item(name_of(key), old, id.text());
  }
}

// Found before anything is staged, while each still leads where it did.
std::map<Id, Spellings> referrers_of(const Transaction& transaction, std::string_view old) {
  std::map<Id, Spellings> referrers;
  for (const Relation relation : cache::all_relations) {
    for (const Row& row : transaction.referrers(relation, old, Scope::all)) {
      if (row.id != old) referrers.emplace(Id(row.id), spellings_of(transaction, old, row));
    }
  }
  return referrers;
}

void make_copy(Project& project, Transaction& transaction, const Id& old, const Id& id) {
  const Row row = transaction.get(old);
  if (transaction.read(old).is_symlink)
    throw refused("the ticket is a symbolic link", "Rename what it leads to.");
  ticket::Editor editor(transaction.read(old).bytes);
  // References to a file with a slug go by its `id:`. That of a stray copy is another ticket's.
  const std::string written(row.details().written_id);
  std::vector<std::string> former{old.text()};
  if (!written.empty() && written != id.text() && transaction.find(written).value_or(row).id == row.id)
    former.insert(former.begin(), written);
  editor.add_items(name_of(ticket::Key::renamed_from), former);
  if (editor.frontmatter().find(ticket::Key::id) != nullptr) editor.set(ticket::Key::id, id.text());
  redirect(editor, spellings_of(transaction, old.text(), row), id);
  // An interrupted run has made it already.
  if (transaction.read(id).parsed && transaction.read(id).bytes == editor.bytes()) return;
  const auto rival = NewIds(project, transaction).rival_of(id);
  if (rival == id.text() && !transaction.read(id).exists() &&
      ticket::same_but_for_case(old.text(), id.text()))
    throw id_taken(id).with_hint("This file system ignores letter case. Rename it to some other ID first.");
  if (rival && rival != old.text()) throw id_taken(id);
  transaction.create_like(old, id, editor.bytes());
}

void redirect_all(Transaction& transaction, const std::map<Id, Spellings>& referrers, const Id& id) {
  for (const auto& referrer : referrers)
    transaction.edit(referrer.first, [&](ticket::Editor& editor) { redirect(editor, referrer.second, id); });
}

// What named nothing, and is about to name a ticket, may close a cycle.
std::vector<std::pair<Id, Relation>> dangling_references(const Transaction& transaction,
                                                         std::string_view name) {
  std::vector<std::pair<Id, Relation>> found;
  if (transaction.find(name)) return found;
  for (const Relation relation : {Relation::parent, Relation::blocker}) {
    for (const Row& row : transaction.referrers(relation, name, Scope::all))
      found.emplace_back(Id(row.id), relation);
  }
  return found;
}

void remark_on_invalid_referrers(Project& project, const Transaction& transaction, const std::string& old) {
  for (const store::Problem& problem :
       transaction.query(Need::contents, [](const Snapshot& all) { return all.problems(Scope::all); })) {
    const auto id = Id::parse(problem.id);
    if (problem.fatal && id && ticket::names_id(transaction.read(*id).bytes, old))
      project.notify({Notice::Kind::invalid_referrer, old, {problem.path}});
  }
}

}  // namespace

std::optional<Row> free_former_id(Project& project, Transaction& transaction, const Id& id) {
  const auto heir = transaction.find_valid(id.text());
  if (!heir || heir->id == id.text() || !heir->refers_to(Relation::former_id, id.text())) return std::nullopt;
  project.store().prepare(Need::certainty);
  redirect_all(transaction, referrers_of(transaction, heir->id), Id(heir->id));
  project.notify({Notice::Kind::former_id_reused, id.text(), {std::string(heir->id)}});
  return heir;
}

std::string rename(Project& project, Transaction& transaction, std::string_view typed, const Id& id) {
  project.store().prepare(Need::certainty);
  // Once the new ID exists, a part of an ID could mean that ticket or any other.
  const std::string whole(ticket::trim(typed));
  const auto named = transaction.find(whole);
  const bool is_gone =
      transaction.read(id).parsed && (!named || (named->id == id.text() && named->id != whole));
  auto referrers = is_gone ? referrers_of(transaction, whole) : std::map<Id, Spellings>();
  const auto old = referrers.empty() ? std::optional(transaction.resolve(typed)) : std::nullopt;
  if (!old && referrers.contains(id))
    throw refused(text_of("{} names {}, and cannot name itself", id.text(), whole));
  if (old == id) throw refused("the ticket has that ID already");

  const auto newly_bound = dangling_references(transaction, old ? id.text() : whole);
  if (old) {
    if (!transaction.leads_to(id.text(), old->text())) free_former_id(project, transaction, id);
    referrers = referrers_of(transaction, old->text());
    make_copy(project, transaction, *old, id);
  }
  redirect_all(transaction, referrers, id);
  if (old) transaction.remove(*old);
  for (const auto& [referrer, relation] : newly_bound)
    check_no_cycle(transaction, relation, referrer == old ? id : referrer, id);

  remark_on_invalid_referrers(project, transaction, old ? old->text() : whole);
  transaction.mention(id);
  return old ? old->text() : whole;
}

}  // namespace tk::workflow
