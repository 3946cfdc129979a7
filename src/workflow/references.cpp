#include "tk/workflow/references.hpp"

#include <map>
#include <set>

#include "tk/ticket/text.hpp"

namespace tk::workflow {
namespace {

using store::Relation;
using ticket::Editor;
using ticket::Key;
using ticket::Summary;

// The shortest chain of blockers from `from` to `to`, both included, or nothing.
std::vector<std::string> blocker_path(Transaction& transaction, const Id& from, const Id& to) {
  std::map<std::string, std::string> reached_from{{from.text(), {}}};
  std::vector<std::string> queue{from.text()};
  for (std::size_t next = 0; next < queue.size() && !reached_from.contains(to.text()); ++next) {
    const Summary* summary = transaction.find(queue[next]);
    if (summary == nullptr) continue;
    for (const std::string& reference : summary->blockers) {
      const auto blocker = transaction.follow(reference);
      if (blocker && reached_from.emplace(blocker->text(), queue[next]).second)
        queue.push_back(blocker->text());
    }
  }
  std::vector<std::string> path;
  for (std::string id = to.text(); reached_from.contains(id); id = reached_from[id]) path.push_back(id);
  std::reverse(path.begin(), path.end());
  return path;
}

// The member of a ticket's own list that `typed` means. The member need not exist.
std::optional<std::string> member_meant(Transaction& transaction, const std::vector<std::string>& members,
                                        std::string_view typed) {
  if (ticket::includes(members, ticket::trim(typed))) return std::string(ticket::trim(typed));
  const auto text = store::usable_argument(typed);
  if (!text) return std::nullopt;
  if (const auto whole = transaction.follow(*text)) {
    const std::vector<std::string> spellings = transaction.leading_to(*whole, members);
    return spellings.empty() ? std::nullopt : std::optional(spellings.front());
  }
  const auto member = store::match_among({members.begin(), members.end()}, *text, store::for_writing);
  return member ? std::optional<std::string>(*member) : std::nullopt;
}

}  // namespace

bool add_blocker(Project& project, Transaction& transaction, const Id& id, const Id& blocker) {
  if (id == blocker) throw refused("ticket cannot block itself");
  if (!transaction.leading_to(blocker, transaction.get(id).blockers).empty()) return false;
  if (const auto path = blocker_path(transaction, blocker, id); !path.empty()) {
    throw refused(text_of("blocker cycle detected: {} -> {}", id.text(), ticket::join(path, " -> ")));
  }
  transaction.edit(id, [&](Editor& editor) { editor.add_blocker(blocker.text()); });
  project.note_new_relation(id);
  return true;
}

std::optional<std::string> remove_blocker(Transaction& transaction, const Id& id, std::string_view typed) {
  auto blocker = member_meant(transaction, transaction.get(id).blockers, typed);
  if (blocker) transaction.edit(id, [&](Editor& editor) { editor.remove_blocker(*blocker); });
  return blocker;
}

void check_unfinished(Transaction& transaction, const Id& id) {
  if (transaction.get(id).is_finished()) throw refused("ticket is already closed");
}

std::vector<std::string> stale_blockers(Transaction& transaction, const Id& id) {
  std::vector<std::string> stale = transaction.get(id).blockers;
  std::erase_if(stale, [&](const std::string& blocker) {
    return !ticket::is_well_formed_id(blocker) || transaction.is_taken(Id(blocker)) ||
           transaction.exists(blocker);
  });
  return stale;
}

std::vector<Id> tickets_with_missing_blockers(Transaction& transaction) {
  return transaction.query(Freshness::exact, [](const Snapshot& snapshot) {
    std::vector<Id> ids;
    for (const Row& row : snapshot.index().rows()) {
      if (!std::all_of(row.brief().blockers.begin(), cache::Words::end(),
                       [&](std::string_view id) { return snapshot.follow(id).has_value(); }))
        ids.emplace_back(row.id);
    }
    return ids;
  });
}

std::size_t link_all(Transaction& transaction, const std::vector<Id>& ids) {
  if (std::set(ids.begin(), ids.end()).size() != ids.size())
    throw refused("ticket cannot be linked to itself");
  std::size_t added = 0;
  for (const Id& id : ids) {
    const std::size_t before = transaction.get(id).links.size();
    std::vector<std::string> missing;
    for (const Id& other : ids) {
      if (other != id && transaction.leading_to(other, transaction.get(id).links).empty())
        missing.push_back(other.text());
    }
    transaction.edit(id, [&](Editor& editor) { editor.add_items(name_of(Key::links), missing); });
    added += transaction.get(id).links.size() - before;
  }
  return added;
}

std::optional<std::string> remove_link(Transaction& transaction, const Id& id, std::string_view typed) {
  const auto near_end = member_meant(transaction, transaction.get(id).links, typed);
  const std::string other = near_end ? *near_end : transaction.resolve(typed).text();
  const auto far = transaction.follow(other);
  const auto far_ends =
      far ? transaction.leading_to(id, transaction.get(*far).links) : std::vector<std::string>();
  if (near_end) transaction.edit(id, [&](Editor& editor) { editor.remove_item(name_of(Key::links), other); });
  for (const std::string& link : far_ends)
    transaction.edit(*far, [&](Editor& editor) { editor.remove_item(name_of(Key::links), link); });
  return near_end || !far_ends.empty() ? std::optional(other) : std::nullopt;
}

Id checked_parent(Project& project, Transaction& transaction, std::string_view typed) {
  Id parent = transaction.resolve(typed, "parent");
  if (transaction.get(parent).is_finished() && project.conduct().enforces_rules)
    throw refused("parent ticket is closed: " + parent.text(), std::string(rules_hint));
  return parent;
}

Id parent_for(Project& project, Transaction& transaction, const Id& id, std::string_view typed) {
  Id parent = transaction.get(id).is_finished() ? transaction.resolve(typed, "parent")
                                                : checked_parent(project, transaction, typed);
  project.note_new_relation(id);
  std::vector<std::string_view> line{id.text()};
  std::set<std::string_view> seen;
  for (std::string_view name = parent.text(); seen.insert(name).second;) {
    line.push_back(name);
    if (transaction.follow(name) == id) throw refused("parent cycle detected: " + ticket::join(line, " -> "));
    const Summary* ancestor = transaction.find(name);
    if (ancestor == nullptr) break;
    name = ancestor->parent;
  }
  return parent;
}

void delete_ticket(Transaction& transaction, const Id& id, Referrers referrers) {
  std::set<Id> others;
  for (const Relation relation : {Relation::parent, Relation::blocker, Relation::link}) {
    for (Id& other : transaction.referrers(relation, id, Freshness::exact)) others.insert(std::move(other));
  }
  others.erase(id);
  if (!others.empty() && referrers == Referrers::refuse) {
    std::vector<std::string_view> names;
    names.reserve(others.size());
    for (const Id& other : others) names.emplace_back(other.text());
    throw refused("ticket is referred to by: " + ticket::join(names, ", "),
                  "Use --force to remove those references too.");
  }
  for (const Id& other : others) {
    const Summary summary = transaction.get(other);
    transaction.edit(other, [&](Editor& editor) {
      editor.remove_blockers(transaction.leading_to(id, summary.blockers));
      editor.remove_items(name_of(Key::links), transaction.leading_to(id, summary.links));
      if (!transaction.leading_to(id, {summary.parent}).empty()) editor.set(Key::parent, "");
    });
  }
  transaction.remove(id);
}

}  // namespace tk::workflow
