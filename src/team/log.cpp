#include "tk/team/log.hpp"

#include <algorithm>

#include "tk/git/ancestry.hpp"
#include "tk/team/renames.hpp"

namespace tk::team {
namespace {

// What a merge only carried over from the old ID, which it deleted, to the new one was not its own doing.
void drop_carried_over(const LogEntry& deletion, std::vector<LogEntry>& entries) {
  const auto merge = std::find_if(entries.begin(), entries.end(), [&](const LogEntry& one) {
    return one.commit == deletion.commit && !one.change.differences.empty();
  });
  if (merge == entries.end()) return;
  for (const ticket::Difference& deleted : deletion.change.differences) {
    std::erase_if(merge->change.differences, [&](const ticket::Difference& difference) {
      return difference.part == deleted.part && difference.to == deleted.from;
    });
  }
  if (merge->change.differences.empty()) entries.erase(merge);
}

// Joins the story of a ticket's old ID to `entries`. Other branches may have worked under that ID until they
// met the rename. Whatever has the ID after that is another ticket.
void add_older(GitProject& project, const std::string& old_id, const std::string& rename_commit,
               std::vector<LogEntry>& entries) {
  const git::Ancestry ancestry(project.objects().checkout(), {project.head()});
  const std::vector<bool> knows_rename = ancestry.descendants_of(rename_commit);
  for (LogEntry& older : walk_log(project, old_id, SIZE_MAX, project.head())) {
    if (!knows_rename[ancestry.find(older.commit).value()]) {
      entries.push_back(std::move(older));
    } else if (older.is_merge && older.change.event == TicketChange::Event::deleted) {
      drop_carried_over(older, entries);
    }
  }
  // What is not committed has no place, and so comes first.
  std::stable_sort(entries.begin(), entries.end(), [&](const LogEntry& a, const LogEntry& b) {
    return ancestry.find(a.commit) < ancestry.find(b.commit);
  });
}

// If the ticket had another ID before `id`, goes on under that, and returns it.
std::optional<std::string> follow_rename(GitProject& project, const std::string& id,
                                         std::vector<LogEntry>& entries) {
  for (std::size_t at = 0; at < entries.size(); ++at) {
    if (entries[at].change.id != id || entries[at].change.event != TicketChange::Event::created) continue;
    const std::string commit = entries[at].commit;
    for (Rename& rename : renames_in(project, commit)) {
      if (rename.change.id != id) continue;
      entries[at].change = std::move(rename.change);
      // An earlier ticket of this name is not ours.
      entries.erase(std::remove_if(entries.begin() + static_cast<std::ptrdiff_t>(at) + 1, entries.end(),
                                   [&](const LogEntry& one) { return one.change.id == id; }),
                    entries.end());
      add_older(project, rename.old_id, commit, entries);
      return rename.old_id;
    }
  }
  return std::nullopt;
}

std::vector<LogEntry> across_renames(GitProject& project, const std::string& id, std::size_t limit) {
  std::vector<LogEntry> entries = walk_log(project, id, limit);
  // A merge may only seem to have changed it, which takes the rename that is further back to tell.
  if (entries.size() == limit &&
      std::any_of(entries.begin(), entries.end(), [](const LogEntry& one) { return one.is_merge; }))
    entries = walk_log(project, id, SIZE_MAX);
  for (std::optional name = id; name;) name = follow_rename(project, *name, entries);
  entries.resize(std::min(entries.size(), limit));
  return entries;
}

}  // namespace

std::vector<LogEntry> log(GitProject& project, const std::optional<std::string>& typed, std::size_t limit) {
  if (!typed) return walk_log(project, std::nullopt, limit);
  const auto whole = Id::parse(store::usable_argument(*typed).value_or(""));
  if (!whole) throw store::not_found(*typed);
  const auto present = project.store().match(*typed);
  if (present) return across_renames(project, present->text(), limit);
  std::vector<LogEntry> entries = across_renames(project, whole->text(), SIZE_MAX);
  // Any word may stand in a message. Only a file proves that it was a ticket.
  if (std::all_of(entries.begin(), entries.end(),
                  [](const LogEntry& entry) { return entry.change.differences.empty(); }))
    throw project.store().unknown(*typed);
  entries.resize(std::min(entries.size(), limit));
  return entries;
}

}  // namespace tk::team
