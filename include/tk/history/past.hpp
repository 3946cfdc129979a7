#pragma once

#include "tk/history/walk.hpp"
#include "tk/store/names.hpp"
#include "tk/workflow/project.hpp"

/// Questions about the past. Each is a filter over the steps of a walk.
namespace tk::history {

/// Whether a step brought its ticket into the stage that it has afterwards: no parent had it there.
bool enters_stage(Copies& copies, const Step& step);

/// By ID, when the commit that finished each of these tickets was written. One is left out if it is not
/// finished in the project's own commit.
std::map<std::string, workflow::Closing> closings(History& history, Walk::Ids ids);

/// By ID, when the last commit that changed or named each of these tickets was written, or when its file was
/// if that has changes which are not committed.
std::map<std::string, workflow::Closing> updates(History& history, const store::Names& names, Walk::Ids ids);

/// Going back from the project's own commit by first parents, the first that was made before `time`, or else
/// the last there is. Null before the first commit.
const Commit* commit_at(History& history, ticket::Time time);

workflow::NamingCommits commits_naming(History& history, const store::Names& names);

struct LastChange {
  ticket::Time time;
  std::string author;
};
/// By ID, the newest commit from `tip` back that changed each of these tickets, other than by renaming it.
/// `uncommitted` are the renames since then.
std::map<std::string, LastChange> last_changes(History& history, const std::string& tip, Walk::Ids ids,
                                               const ticket::Renames& uncommitted = {});

using StagesById = std::map<std::string, std::vector<ticket::Stage>>;
/// The stages that some commits have moved these tickets into. Their IDs are those that they have at the tip.
StagesById stages_entered(History& history, const CommitRange& span, const Walk::Ids& ids);

struct Event {
  const Commit* commit;
  Step step;
};
/// Oldest first, what happened under these IDs and under all that they were changed to. A merge counts only
/// for what it took from no parent.
std::vector<Event> events_under(History& history, const CommitRange& span, Walk::Ids ids);

enum class Doubt : std::uint8_t { refuse, accept };
/// What each of these IDs became in those commits, if it became another.
ticket::Renames later_ids(History& history, const CommitRange& span, const Walk::Ids& ids, Doubt doubt);

/// The same from the last `most_commits` of the project's own history and what is not committed, doubt and
/// all.
ticket::Renames ids_today(History& history, const Walk::Ids& ids, std::size_t most_commits);

}  // namespace tk::history
