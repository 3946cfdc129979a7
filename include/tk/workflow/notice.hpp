#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tk/store/observer.hpp"

namespace tk::workflow {

/// Something that is no fault, but that the user would not expect. `render` has the words for each kind.
struct Notice {
  /// What follows each is its `facts`, in order.
  enum class Kind : std::uint8_t {
    // What came of a change.

    loose_ends,      ///< Open children, open blockers, unticked boxes by number, and how many boxes it has.
    stranded,        ///< Its status, and the command that opens it.
    still_deferred,  ///< The date.
    deferred_by_parent,  ///< The date.
    deferred_past_due,   ///< The two dates.
    relative_date,       ///< The key and its value.
    deadlock,            ///< The blocker, and the command that removes it.
    box_ticked,          ///< Its number and text.
    box_cleared,         ///< Its number and text.
    body_only,           ///< The keys that were not taken.
    new_type,            ///< The type, and any known one that is like it.
    twin,                ///< The ticket that has the same title.
    names_missing,       ///< The references that now lead nowhere.
    original_finished,
    blockers_moved,    ///< The tickets that now wait for it.
    joined,            ///< Its other half. The count is 1 if some lines went into a note.
    half_taken,        ///< Its other half, and the command that joins them.
    former_id_reused,  ///< The ticket that had it.
    invalid_referrer,  ///< The path of the file that still names it.
    blocker_kept,      ///< Where that ticket is, as the hint of a refusal would have it.
    reassigned,        ///< Whose it was.
    stray_copy,        ///< The ticket that it is a copy of.
    dialect_changed,   ///< The new one, the old one, and `on` or `off` if the rules changed too.
    // Where the tickets are.
    read_outside,    ///< The directory.
    wrote_outside,   ///< The directory.
    made_below_top,  ///< The directory from the top, and the top.
    sparse,          ///< The folder that is left out, and the command that brings it in.
    // What others are doing.
    held,                ///< The hold.
    held_in_worktree,    ///< The hold, which a release cannot end.
    took_over,           ///< From whom, the hold, and since when it has been quiet.
    deferred_elsewhere,  ///< The date, and the worktree.
    changed_on_trunk,    ///< The branch.
    released_elsewhere,
    // What could not be found out.
    unseen_workspaces,
    unseen_branches,  ///< The command that would fetch them.
    unfetched_holds,
    changed_elsewhere,  ///< The worktree that has it.
    unknown_closings,
    unknown_updates,
    commits_left_out,  ///< Git's reason.
    git_unchecked,     ///< Git's reason.
    no_repository,
    only_archived,
  };

  Kind kind;
  /// The ticket that it is about, if any.
  std::string id{};
  std::vector<std::string> facts{};
  std::size_t count = 0;
  /// Among several projects, the name of the one that gave it.
  std::string project{};
};

/// Where a project sends what it has to say, other than during an action, whose outcome has that.
class Observer : public store::Observer {
 public:
  virtual void notify(const Notice& notice) = 0;
};

}  // namespace tk::workflow
