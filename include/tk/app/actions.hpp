#pragma once

#include <variant>

#include "tk/app/lists.hpp"
#include "tk/app/outcome.hpp"
#include "tk/workflow/changing/create.hpp"
#include "tk/workflow/changing/references.hpp"
#include "tk/workflow/changing/transitions.hpp"
#include "tk/workflow/changing/update.hpp"

namespace tk::app {

/// What can be done to a ticket. Any other ticket that one of these names is of the same project, and as it
/// was typed.
namespace action {

/// As `start`, `close` and `reopen` do.
struct Move {
  ticket::Stage stage;
  std::string reason{};
  workflow::Rules rules = workflow::Rules::apply;
  /// As on a board, `open` is also for a ticket that has been started.
  bool puts_back = false;
};
struct SetStatus {
  ticket::Status status;
  std::string reason{};
  workflow::Rules rules = workflow::Rules::apply;
};
struct CloseAsDuplicate {
  std::string original;
  std::string reason{};
  workflow::Rules rules = workflow::Rules::apply;
};
/// Its reference gives only the project.
struct Create {
  workflow::CreateRequest request;
  /// Whether to look for a ticket of the same title. In a large directory that takes longer than the write.
  enum class Twins : std::uint8_t { if_cheap, always, never } twins = Twins::if_cheap;
  /// The policy's default will not do for a title.
  bool needs_title = false;
};
/// As a board makes one.
inline Create titled(std::string title) {
  Create create{.request = {}, .needs_title = true};
  create.request.draft.summary.title = std::move(title);
  return create;
}
struct Update {
  workflow::UpdateRequest request;
};
/// Ticks or clears the box that was at `at` among those that were `seen`, wherever it is now.
struct Tick {
  std::vector<std::string> seen;
  std::size_t at;
  bool done;
};
struct AddNote {
  std::string text;
};
/// As `block` and `unblock` do or, if it is lenient, `dep` and `undep`.
struct Block {
  std::vector<std::string> added{};
  std::vector<std::string> removed{};
  bool is_lenient = false;
};
struct Link {
  std::vector<std::string> others;
};
struct Unlink {
  std::string other;
};
struct Rename {
  Id id;
};
struct Archive {
  bool is_rehearsal = false;
};
struct Delete {
  workflow::Referrers referrers;
};

}  // namespace action

using Action = std::variant<action::Move, action::SetStatus, action::CloseAsDuplicate, action::Create,
                            action::Update, action::Tick, action::AddNote, action::Block, action::Link,
                            action::Unlink, action::Rename, action::Archive, action::Delete>;

struct Step {
  Reference ticket;
  Action action;
};

/// Whether to find out what a finish makes ready, which takes a look at the other tickets.
enum class Freed : std::uint8_t { wanted, unwanted };

/// Takes the steps in order, those that follow one another in one project under one lock. A step that is
/// refused changes nothing, and the others go through. It throws no `Error`.
std::vector<Outcome> apply(Projects& projects, std::span<const Step> steps, Freed freed = Freed::wanted);
inline Outcome apply(Projects& projects, const Step& step) {
  return std::move(apply(projects, {&step, 1}).front());
}

/// Puts the files of an outcome back as they were. It is refused if one has changed since, or if that would
/// now break a rule.
Outcome undo(Projects& projects, const Outcome& done);

/// Tells the user if another unfinished ticket has this one's title.
void remark_on_twins(Project& project, const Row& row, action::Create::Twins twins);

/// The order in which to try the projects for a claim: by the first ticket of each. Those that seem to have
/// none come last, since a fetch may free one.
std::vector<Project*> by_urgency(Projects& projects, const Selection& selection,
                                 const workflow::Order& order);

}  // namespace tk::app
