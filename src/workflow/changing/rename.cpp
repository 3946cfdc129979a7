#include "tk/workflow/changing/rename.hpp"

#include <set>

#include "tk/ticket/merging/identity.hpp"
#include "tk/ticket/text/encoding.hpp"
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

std::string with_identity(std::string_view bytes, const Id& id, const std::vector<std::string>& former_ids) {
  if (bytes.empty()) return {};
  ticket::Editor editor(bytes);
  if (editor.frontmatter().find(ticket::Key::id) != nullptr) editor.set(ticket::Key::id, id.text());
  editor.set_items(name_of(ticket::Key::renamed_from), former_ids);
  return editor.bytes();
}

// The lines of either side that are neither in the result nor from before they parted, indented as code.
std::string lines_left_out(const ticket::Versions<std::string>& texts, const std::string& result) {
  const bool is_by_field = result != texts.ours && result != texts.theirs;
  const std::vector<std::string> known =
      ticket::split(ticket::decode_to_utf8(texts.base) + '\n' + ticket::decode_to_utf8(result), '\n');
  std::set<std::string> seen(known.begin(), known.end());
  std::string lost;
  for (const std::string* side : {&texts.ours, &texts.theirs}) {
    int fences = 0;
    for (const std::string& line : ticket::split(ticket::decode_to_utf8(*side), '\n')) {
      if (line == "---") ++fences;
      // Lists are merged as sets, and lose no item.
      const bool is_list =
          fences == 1 && is_by_field && holds_list(ticket::key_of(line.substr(0, line.find(':'))));
      if (!is_list && seen.insert(line).second) lost += "\n    " + line;
    }
  }
  return lost;
}

}  // namespace

bool are_halves(const Row& one, const Row& other) {
  if (one.id == other.id || !one.is_valid() || !other.is_valid()) return false;
  const ticket::Identity a = ticket::identity_of(one.id, one.summary());
  const ticket::Identity b = ticket::identity_of(other.id, other.summary());
  // A copy that an editor has left beside a ticket is another matter.
  const auto is_stray = [](const ticket::Identity& file) {
    return !file.written_id.empty() && file.written_id != file.name &&
           !ticket::is_slug_of(file.name, file.written_id);
  };
  return (!a.former_ids.empty() || !b.former_ids.empty()) && a.created && a.created == b.created &&
         !is_stray(a) && !is_stray(b) && kinship(a, b) == ticket::Kinship::renamed;
}

std::vector<Row> halves_of(const Snapshot& tickets, const Row& row) {
  const std::vector<std::string_view> former = row.references(Relation::former_id);
  std::vector<Row> rows = former.empty() ? tickets.renamed_from(row.id, Scope::live)
                                         : tickets.renamed_from(former.front(), Scope::all);
  if (const auto unrenamed = former.empty() ? std::nullopt : tickets.find_by_name(former.front()))
    rows.push_back(*unrenamed);
  std::erase_if(rows, [&](const Row& other) { return !are_halves(row, other); });
  return rows;
}

void join_halves(Project& project, Transaction& transaction, const Id& old, const Id& id,
                 std::string_view base, const ticket::TextMerge& merge_text) {
  project.store().prepare(Need::certainty);
  const Row kept = transaction.get(id);
  const Row gone = transaction.get(old);
  std::vector<std::string> former = kept.summary().former_ids;
  for (const std::string& name : gone.summary().former_ids) ticket::add_once(former, name);
  ticket::add_once(former, old.text());
  const ticket::Versions<std::string> texts{with_identity(base, id, former),
                                            with_identity(transaction.read(id).bytes, id, former),
                                            with_identity(transaction.read(old).bytes, id, former)};

  // Work that one half has seen done must not be handed out again.
  const bool is_further = gone.stage() != ticket::Stage::other && gone.stage() > kept.stage();
  const ticket::Merged merged =
      ticket::merge_tickets({texts.base, texts.ours, texts.theirs},
                            {.vocabulary = project.vocabulary(),
                             .is_one_ticket = true,
                             .favoured = is_further ? ticket::Side::theirs : ticket::Side::ours},
                            merge_text);
  const std::string& result = merged.conflict ? (is_further ? texts.theirs : texts.ours) : merged.text;
  const std::string lost = lines_left_out(texts, result);

  std::map<Id, Spellings> referrers = referrers_of(transaction, old.text());
  referrers.erase(id);
  transaction.restore(id, result);
  transaction.edit(id, [&](ticket::Editor& editor) {
    editor.remove_blockers({old.text(), id.text()});
    editor.remove_items(name_of(ticket::Key::links), {old.text(), id.text()});
    if (!lost.empty())
      editor.add_note(text_of("Joined with {}. These lines gave way:\n{}", old.text(), lost), now());
  });
  if (!transaction.get(id).is_finished()) transaction.set_archived(id, false);
  redirect_all(transaction, referrers, id);
  transaction.remove(old);
  project.notify({Notice::Kind::joined, id.text(), {old.text()}, lost.empty() ? 0U : 1U});
}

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
