#include "tk/cli/run_list.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/reading/readiness.hpp"

namespace tk::cli {
namespace {

using workflow::View;

// Why the unfinished tickets that are not ready are not.
struct Waits {
  std::size_t started = 0;
  std::size_t blocked = 0;
  std::size_t deferred = 0;
  std::size_t for_parent = 0;
  std::size_t others = 0;
  std::string_view first_parent;
};

Waits waits_in(const store::Snapshot& snapshot, const workflow::Policy& policy,
               const std::vector<store::Row>& rows) {
  Waits waits;
  workflow::Readiness readiness(snapshot, policy);
  const auto can_start = [&](std::string_view id) {
    const auto row = snapshot.find_valid(id);
    return row && !readiness.obstacle(*row);
  };
  for (const store::Row& row : rows) {
    if (row.is_finished() || readiness.is_ready(row)) continue;
    const auto obstacle = readiness.obstacle(row);
    if (row.stage() != ticket::Stage::open) {
      ++(row.stage() == ticket::Stage::in_progress ? waits.started : waits.others);
    } else if (!obstacle) {
      ++waits.deferred;
    } else if (obstacle->kind != workflow::Obstacle::Kind::unstarted_parent) {
      ++waits.blocked;
    } else {
      ++waits.for_parent;
      // One that is held up itself could not be started.
      if (waits.first_parent.empty() && can_start(obstacle->reference))
        waits.first_parent = obstacle->reference;
    }
  }
  return waits;
}

std::string of_parents(const Waits& waits) {
  if (waits.for_parent == 0) return {};
  return text_of("{} for a parent to be started{}. `tk blocked --all` says which.",
                 waits.for_parent == 1 ? "1 ticket waits" : text_of("{} tickets wait", waits.for_parent),
                 waits.first_parent.empty()
                     ? ""
                     : text_of(", as by `tk start {}`", ticket::shell_word(waits.first_parent)));
}

std::string why_none_is_ready(const Waits& waits) {
  std::vector<std::string> lines{of_parents(waits)};
  for (const auto& [count, words] : {std::pair{waits.started, "in progress: `tk ls --status in_progress`"},
                                     {waits.blocked, "blocked: `tk blocked --all`"},
                                     {waits.deferred, "deferred: `tk ready --all`"},
                                     {waits.others, "with another status: `tk board`"}}) {
    if (count > 0) lines.push_back(text_of("{} {}", count, words));
  }
  const std::string text(ticket::trim(ticket::join(lines, "\n")));
  return text.empty() ? "Every ticket is closed. `tk create TITLE` adds one." : text;
}

std::string why_empty(workflow::Project& project, const store::Snapshot& snapshot,
                      const workflow::ListRequest& request) {
  const store::Scope scope = request.criteria.scope;
  if (scope == store::Scope::archive && snapshot.ids(scope).empty())
    return "Nothing is archived. `tk archive ID` puts a closed ticket away.";
  if (snapshot.ids(scope).empty())
    return snapshot.ids(store::Scope::archive).empty() ? "No tickets yet. `tk create TITLE` adds one."
                                                       : "Every ticket is archived. --archived lists them.";
  const std::size_t unfiltered =
      workflow::list(project, snapshot,
                     {.view = request.view, .criteria = {.scope = scope}, .everything = request.everything})
          .rows.size();
  if (unfiltered > 0)
    return text_of("No ticket matches, of the {} that this list has without {}.", unfiltered,
                   request.search ? "a search" : "filters");
  if (request.view == View::closed) return "No ticket is closed.";
  const Waits waits = waits_in(snapshot, project.policy(snapshot), workflow::unfinished_rows(snapshot));
  if (request.view == View::ready) return why_none_is_ready(waits);
  if (request.view == View::all) return {};
  const bool has_more = waits.for_parent + waits.deferred + waits.blocked > 0;
  return has_more
             ? "No ticket waits for a blocker of its own. --all adds those that wait for a parent or a date."
             : "No ticket is blocked.";
}

}  // namespace

std::string advice_on(workflow::Project& project, const workflow::ListRequest& request, bool is_empty) {
  if (!is_empty && request.view != View::ready) return {};
  if (!project.store().exists())
    return "No tickets yet. `tk setup` gets this project ready, and `tk create TITLE` adds one.\n`tk -R` "
           "looks in the folders below.";
  return project.store().query(store::Need::names, [&](const store::Snapshot& snapshot) {
    const workflow::Policy& policy = project.policy(snapshot);
    if (is_empty) return why_empty(project, snapshot, request);
    if (!policy.enforces_rules) return std::string();
    return of_parents(waits_in(snapshot, policy,
                               snapshot.select(workflow::make_filter(request.criteria, snapshot, project))));
  });
}

}  // namespace tk::cli
