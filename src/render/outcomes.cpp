#include "tk/render/outcomes.hpp"

#include <algorithm>
#include <array>

#include "tk/os/format.hpp"
#include "tk/render/notices.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::render {
namespace {

using app::Effect;

struct Wording {
  Effect::Kind kind;
  /// Of the ID, the detail, the count and the count's plural ending.
  std::string_view pattern;
};

constexpr auto wordings = std::to_array<Wording>({
    {Effect::Kind::created, "{0}"},
    {Effect::Kind::claimed, "{0}"},
    {Effect::Kind::taken_back, "Took back the change to {0}"},
    {Effect::Kind::started, "Started {0}"},
    {Effect::Kind::started_with_file, "Started {0}\n\n{1}"},
    {Effect::Kind::closed, "Closed {0}"},
    {Effect::Kind::reopened, "Reopened {0}"},
    {Effect::Kind::status_set, "Updated {0} -> {1}"},
    {Effect::Kind::released, "Released {0}"},
    {Effect::Kind::updated, "Updated {0}"},
    {Effect::Kind::body_applied, "Updated ticket {0}"},
    {Effect::Kind::noted, "Note added to {0}"},
    {Effect::Kind::renamed, "Renamed {1} -> {0}"},
    {Effect::Kind::deleted, "Deleted {0}"},
    {Effect::Kind::archived, "Archived {0}"},
    {Effect::Kind::would_archive, "Would archive {0}"},
    {Effect::Kind::blocked, "Blocked {0} by {1}"},
    {Effect::Kind::unblocked, "Unblocked {0} from {1}"},
    {Effect::Kind::dependency_added, "Added dependency: {0} -> {1}"},
    {Effect::Kind::dependency_exists, "Dependency already exists"},
    {Effect::Kind::dependency_removed, "Removed dependency: {0} -/-> {1}"},
    {Effect::Kind::dependency_missing, "Dependency not found"},
    {Effect::Kind::linked, "Added {2} link(s) between {1} tickets"},
    {Effect::Kind::links_exist, "All links already exist"},
    {Effect::Kind::unlinked, "Removed link: {0} <-> {1}"},
    {Effect::Kind::link_missing, "Link not found"},
    {Effect::Kind::list_restored, "Restored mangled list: {1}"},
    {Effect::Kind::would_restore_list, "Would restore mangled list: {1}"},
    {Effect::Kind::blocker_dropped, "Removed stale blocker: {1}"},
    {Effect::Kind::would_drop_blocker, "Would remove stale blocker: {1}"},
    {Effect::Kind::repaired, "Repaired {0}"},
    {Effect::Kind::would_repair, "Would repair {0}"},
    {Effect::Kind::imported, "Imported {2} ticket{3}"},
    {Effect::Kind::migrated, "Migrated: {0}"},
    {Effect::Kind::all_migrated, "Migrated {2} tickets from beads"},
    {Effect::Kind::cache_rebuilt, "Rebuilt cache"},
    {Effect::Kind::nothing_to_archive, "Nothing to archive"},
    {Effect::Kind::nothing_to_repair, "Nothing to repair"},
});

static_assert(std::all_of(wordings.begin(), wordings.end(), [](const Wording& one) {
  return static_cast<std::ptrdiff_t>(one.kind) == &one - wordings.data();
}));

}  // namespace

std::string in_words(const Effect& effect, const app::Project& project) {
  const std::string id = project.label(effect.id);
  const std::string detail =
      effect.kind == Effect::Kind::renamed ? project.label(effect.detail) : effect.detail;
  const std::string_view plural = effect.count == 1 ? "" : "s";
  const std::string text = render_format(wordings.at(static_cast<std::size_t>(effect.kind)).pattern,
                                         fmt::make_format_args(id, detail, effect.count, plural));
  return text.ends_with('\n') ? text : text + '\n';
}

Message message_for(const Error& error) { return {error.what(), error.hint(), true}; }

Message message_for(const app::Inbox::Mail& mail) {
  if (!mail.errors.empty()) return message_for(mail.errors.back());
  return {mail.notices.empty() ? "" : in_words(mail.notices.back())};
}

Message message_for(const app::Outcome& outcome, const app::Inbox::Mail& mail) {
  if (!outcome.refusals.empty()) return message_for(outcome.refusals.front().error);
  std::vector<std::string> done;
  for (const Effect& effect : outcome.effects) {
    // A command prints a new ticket's ID alone, for a script to catch.
    const std::string lead = effect.kind == Effect::Kind::created ? "Created " : "";
    if (effect.is_idle) {
      done.push_back(text_of("{} was {} already", outcome.project->label(effect.id), effect.detail));
    } else {
      done.push_back(lead + std::string(ticket::trim(in_words(effect, *outcome.project))));
    }
  }
  for (const auto& [id, rows] : outcome.freed) {
    for (const cache::Row& row : rows) done.push_back("Now ready: " + outcome.project->label(row.id));
  }
  std::vector<std::string> notices;
  for (const workflow::Notice& notice : outcome.notices) notices.push_back(in_words(notice));
  for (const Error& error : mail.errors) notices.emplace_back(error.what());
  return {done.empty() ? "Nothing has changed" : ticket::join(done, ". "), ticket::join(notices, "\n")};
}

}  // namespace tk::render
