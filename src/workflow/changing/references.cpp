#include "tk/workflow/changing/references.hpp"

#include <map>
#include <set>

#include "tk/ticket/text/text.hpp"
#include "tk/workflow/reading/readiness.hpp"

namespace tk::workflow {
namespace {

using ticket::Editor;
using ticket::Key;

// The shortest chain of references from `from` to `to`, both included, or nothing.
std::vector<std::string_view> path_between(const Tickets& tickets, Relation relation, std::string_view from,
                                           std::string_view to) {
  std::map<std::string_view, std::string_view> reached_from{{from, {}}};
  std::vector<std::string_view> queue{from};
  for (std::size_t next = 0; next < queue.size() && !reached_from.contains(to); ++next) {
    const auto row = tickets.find_valid(queue[next]);
    if (!row) continue;
    for (const std::string_view reference : row->references(relation)) {
      const auto target = tickets.find(reference);
      if (target && reached_from.emplace(target->id, queue[next]).second) queue.push_back(target->id);
    }
  }
  std::vector<std::string_view> path;
  for (std::string_view id = to; reached_from.contains(id); id = reached_from[id]) path.push_back(id);
  std::reverse(path.begin(), path.end());
  return path;
}

// The reference of a ticket that `typed` means. It need not lead anywhere.
std::optional<std::string> reference_meant(const Tickets& tickets, const Row& row, Relation relation,
                                           std::string_view typed) {
  const std::vector<std::string_view> members = row.references(relation);
  if (ticket::includes(members, ticket::trim(typed))) return std::string(ticket::trim(typed));
  const auto text = store::usable_argument(typed);
  if (!text) return std::nullopt;
  if (const auto whole = tickets.find(*text)) {
    const std::vector<std::string> spellings = tickets.references_to(whole->id, row, relation);
    return spellings.empty() ? std::nullopt : std::optional(spellings.front());
  }
  const auto member = store::match_among(members, *text, store::for_writing);
  return member ? std::optional<std::string>(*member) : std::nullopt;
}

// A merge can leave a ticket named twice, by its ID and by a former one.
std::vector<std::string> all_spellings(const Tickets& tickets, const Row& row, Relation relation,
                                       const std::string& reference) {
  const auto target = tickets.find(reference);
  std::vector<std::string> spellings =
      target ? tickets.references_to(target->id, row, relation) : std::vector<std::string>();
  ticket::add_once(spellings, reference);
  return spellings;
}

}  // namespace

void check_no_cycle(const Tickets& tickets, Relation relation, const Id& id, const Id& target) {
  const auto path = path_between(tickets, relation, target.text(), id.text());
  if (path.empty()) return;
  throw refused(text_of("{} cycle detected: {} -> {}", relation == Relation::parent ? "parent" : "blocker",
                        id.text(), ticket::join(path, " -> ")));
}

bool add_blocker(Project& project, Transaction& transaction, const Id& id, const Id& blocker) {
  if (id == blocker) throw refused("ticket cannot block itself");
  if (!transaction.references_to(blocker.text(), transaction.get(id), Relation::blocker).empty())
    return false;
  check_no_cycle(transaction, Relation::blocker, id, blocker);
  transaction.edit(id, [&](Editor& editor) { editor.add_blockers({blocker.text()}); });
  project.note_new_relation(id);
  return true;
}

std::optional<std::string> remove_blocker(Project& project, Transaction& transaction, const Id& id,
                                          std::string_view typed) {
  auto blocker = reference_meant(transaction, transaction.get(id), Relation::blocker, typed);
  if (!blocker) return std::nullopt;
  const auto spellings = all_spellings(transaction, transaction.get(id), Relation::blocker, *blocker);
  transaction.edit(id, [&](Editor& editor) { editor.remove_blockers(spellings); });
  remark_if_stranded(project, transaction, transaction.get(id));
  return blocker;
}

void check_unfinished(Transaction& transaction, const Id& id) {
  if (transaction.get(id).is_finished()) throw refused("ticket is already closed");
}

std::optional<std::vector<std::string>> unmangled(std::string_view item) {
  const std::string_view rest = item.substr(std::min(item.size(), item.find_first_not_of("0123456789:")));
  if (rest.size() == item.size() || !(rest.starts_with("deps:") || rest.starts_with("links:")))
    return std::nullopt;
  std::string list(rest.substr(rest.rfind(':') + 1));
  std::erase_if(list, [](char c) { return c == '[' || c == ']'; });
  return ticket::split(list, ',');
}

std::size_t link_all(Transaction& transaction, const std::vector<Id>& ids) {
  if (std::set(ids.begin(), ids.end()).size() != ids.size())
    throw refused("ticket cannot be linked to itself");
  std::size_t added = 0;
  for (const Id& id : ids) {
    std::vector<std::string> missing;
    for (const Id& other : ids) {
      if (other != id && transaction.references_to(other.text(), transaction.get(id), Relation::link).empty())
        missing.push_back(other.text());
    }
    transaction.edit(id, [&](Editor& editor) { editor.add_items(name_of(Key::links), missing); });
    added += missing.size();
  }
  return added;
}

std::optional<std::string> remove_link(Transaction& transaction, const Id& id, std::string_view typed) {
  const auto near_end = reference_meant(transaction, transaction.get(id), Relation::link, typed);
  const std::string other = near_end ? *near_end : transaction.resolve(typed).text();
  const auto far = transaction.find(other);
  const auto far_ends =
      far ? transaction.references_to(id.text(), transaction.get(Id(far->id)), Relation::link)
          : std::vector<std::string>();
  const auto near_ends = all_spellings(transaction, transaction.get(id), Relation::link, other);
  if (near_end)
    transaction.edit(id, [&](Editor& editor) { editor.remove_items(name_of(Key::links), near_ends); });
  if (!far_ends.empty())
    transaction.edit(Id(far->id),
                     [&](Editor& editor) { editor.remove_items(name_of(Key::links), far_ends); });
  return near_end || !far_ends.empty() ? std::optional(other) : std::nullopt;
}

Id checked_parent(Project& project, Transaction& transaction, std::string_view typed) {
  Id parent = transaction.resolve(typed, "parent");
  if (transaction.get(parent).is_finished() && project.policy().enforces_rules)
    throw refused("parent ticket is closed: " + parent.text(), std::string(rules_hint));
  return parent;
}

Id parent_for(Project& project, Transaction& transaction, const Id& id, std::string_view typed) {
  Id parent = transaction.get(id).is_finished() ? transaction.resolve(typed, "parent")
                                                : checked_parent(project, transaction, typed);
  project.note_new_relation(id);
  check_no_cycle(transaction, Relation::parent, id, parent);
  return parent;
}

void delete_ticket(Project& project, Transaction& transaction, const Id& id, Referrers referrers) {
  // A reference that was typed in place must not be left dangling.
  project.store().prepare(Need::certainty);
  std::set<std::string_view> others;
  for (const Relation relation : cache::all_relations) {
    for (const Row& other : transaction.referrers(relation, id.text(), Scope::all)) others.insert(other.id);
  }
  others.erase(id.text());
  if (!others.empty() && referrers == Referrers::refuse)
    throw refused("ticket is referred to by: " + ticket::join(others, ", "),
                  "Use --force to remove those references too.");
  for (const std::string_view name : others) {
    const Id other(name);
    const auto leading_here = [&](Relation relation) {
      return transaction.references_to(id.text(), transaction.get(other), relation);
    };
    const std::vector<std::string> blockers = leading_here(Relation::blocker);
    transaction.edit(other, [&](Editor& editor) {
      editor.remove_blockers(blockers);
      editor.remove_items(name_of(Key::links), leading_here(Relation::link));
      if (!leading_here(Relation::parent).empty()) editor.set(Key::parent, "");
    });
    if (!blockers.empty()) remark_if_stranded(project, transaction, transaction.get(other));
  }
  transaction.remove(id);
}

}  // namespace tk::workflow
