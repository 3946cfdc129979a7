#include "tk/workflow/rename.hpp"

#include <set>

#include "tk/workflow/new_ids.hpp"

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
  if (editor.frontmatter().find(ticket::Key::id) != nullptr) editor.set(ticket::Key::id, id.text());
  redirect(editor, spellings_of(transaction, old.text(), row), id);
  // An interrupted run has made it already.
  if (transaction.read(id).parsed && transaction.read(id).bytes == editor.bytes()) return;
  if (const auto rival = NewIds(project, transaction).rival_of(id); rival && rival != old.text())
    throw id_taken(id);
  transaction.create_like(old, id, editor.bytes());
}

}  // namespace

std::string rename(Project& project, Transaction& transaction, std::string_view typed, const Id& id) {
  project.store().look_at_every_file();
  // Once the new ID exists, a part of an ID could mean that ticket or any other.
  const std::string whole(ticket::trim(typed));
  const bool is_gone = transaction.read(id).parsed && !transaction.find(whole);
  auto referrers = referrers_of(transaction, whole);
  const auto old = is_gone && !referrers.empty() ? std::nullopt : std::optional(transaction.resolve(typed));
  if (!old && referrers.contains(id))
    throw refused(text_of("{} names {}, and cannot name itself", id.text(), whole));
  if (old == id) throw refused("the ticket has that ID already");
  if (old) {
    referrers = referrers_of(transaction, old->text());
    make_copy(project, transaction, *old, id);
    if (const std::string hold = project.held_by(transaction.get(*old)); !hold.empty())
      project.remark(
          text_of("note: {} is {}, and that hold does not follow it to {}", old->text(), hold, id.text()));
  }
  for (const auto& referrer : referrers) {
    transaction.edit(referrer.first, [&](ticket::Editor& editor) { redirect(editor, referrer.second, id); });
  }
  if (old) transaction.remove(*old);
  transaction.mention(id);
  return old ? old->text() : whole;
}

}  // namespace tk::workflow
