#pragma once

#include "tk/git/unmerged.hpp"
#include "tk/history/merge_sides.hpp"
#include "tk/team/git_project.hpp"
#include "tk/ticket/reading/markers.hpp"

namespace tk::team {

/// One ticket's files in the base and on each side. A copy is false where there is none.
using TicketCopies = ticket::Versions<history::Copy>;

/// The commits that were merged, and what each side did to some tickets. One walk of a side serves them all.
class MergedSides {
 public:
  MergedSides(history::MergeSides sides, const std::vector<TicketCopies>& tickets);
  /// See `ticket::MergeRules`. `id` is the one that the ticket has on that side.
  std::vector<ticket::Stage> stages_entered(history::History& history, ticket::Side side,
                                            const std::string& id);

 private:
  history::MergeSides sides_;
  std::map<ticket::Side, history::Walk::Ids> ids_;
  std::map<ticket::Side, history::StagesById> stages_;
};

/// What git knows of some files in conflict. It pairs files by name and likeness, and so may have put the
/// versions of several tickets under one name, or those of one under several. Here they are sorted out by
/// ticket.
struct Conflict {
  /// Every ID that these tickets have on any side.
  std::set<std::string> ids{};
  /// There are none if markers are all there is to go by.
  std::vector<TicketCopies> tickets{};
  /// By path from the top: the index's entries, and the files as the merge wrote them, where that is known.
  std::map<std::string, git::Unmerged> unmerged{};
  std::map<std::string, std::string> as_written{};
  /// Null if they are not known.
  std::shared_ptr<MergedSides> sides{};
  /// What each side has renamed, of all tickets.
  std::shared_ptr<const ticket::Versions<ticket::Renames>> renames{};
};

/// The last version that two halves of a ticket shared. Empty unless the history has a rename to each.
std::string last_shared_version(GitProject& project, const Row& one, const Row& other);

/// The files that are unmerged in the index or have conflict markers.
std::vector<Conflict> find_conflicts(GitProject& project);

// Telling what someone has typed into a file that has conflict markers. The sides cannot be read back from
// the markers alone: lines that merged cleanly, and lines that the two sides happen to share, stand outside
// them.

/// Nothing if the file has no markers. `sides` are the true versions, or empty if those are not known.
std::optional<ticket::Unmarked> unmark_file(std::string_view file,
                                            const ticket::Versions<std::string>& sides);

/// The true sides, with the edits that turned `as_written` into the file.
ticket::Versions<std::string> with_typed_edits(ticket::Versions<std::string> sides,
                                               std::string_view as_written, const ticket::Unmarked& file,
                                               const ticket::TextMerge& merge_text);

/// The sides as the markers have them, for want of better.
ticket::Versions<std::string> sides_by_markers(ticket::Unmarked file);

}  // namespace tk::team
