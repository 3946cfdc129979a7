#include "tk/cli/list_flags.hpp"
#include "tk/render/notices.hpp"
#include "tk/team/claiming.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/reading/readiness.hpp"

namespace tk::cli {
namespace claim {
namespace {

constexpr Option allow_empty{"--allow-empty", 0, "",
                             "If there is nothing to take, print nothing and exit with 0"};
constexpr std::array options{&page::sort, &allow_empty};

std::string why_not_ready(Project& project, const store::TicketFile& file) {
  if (file.parsed && file.row.stage() != ticket::Stage::open) return std::string(file.row.brief().status);
  if (const auto hold = project.first_hold(file.row)) return hold->text();
  const workflow::Waits waits = project.store().query(store::Need::names, [&](const Snapshot& snapshot) {
    return file.parsed ? workflow::Readiness(snapshot, project.policy(snapshot)).waits_of(file.row)
                       : workflow::Waits();
  });
  if (!waits.blockers.empty()) return "blocked by " + ticket::join(waits.blockers, ", ");
  return waits.empty() ? "invalid, or left out by a filter" : "not ready: " + render::other_obstacles(waits);
}

// The projects to try in turn, each with the tickets that were named in it.
std::vector<app::Of<std::vector<std::string>>> turns_of(Context& context, const app::Selection& selection) {
  std::vector<app::Of<std::vector<std::string>>> turns;
  if (!context.args().operands().empty())
    return app::by_project(context.find_each(context.args().operands()));
  for (Project* project : app::by_urgency(context.projects(), selection, order_from(context.args())))
    turns.push_back({project, {}});
  return turns;
}

bool claim_in(Context& context, Project& project, workflow::Queue queue) {
  const std::string assignee(ticket::trim(context.args().filled(filter::as).value_or("")));
  const app::Outcome outcome = app::record(project, [&](app::Outcome& own) {
    if (const auto id = team::claim(project, queue, assignee))
      own.effects.push_back({Effect::Kind::claimed, id->text()});
  });
  context.announce(outcome);
  return !outcome.effects.empty();
}

void run(Context& context) {
  // Whoever gets a ticket must be told so by the exit code, whatever is wrong elsewhere.
  context.tolerate_faults();
  const app::Selection selection = selection_from(context, Unclaimed::implied);
  std::vector<std::string> reasons;
  bool has_failed = false;
  for (const auto& [project, ids] : turns_of(context, selection)) {
    try {
      if (claim_in(context, *project,
                   {*project, selection.criteria_for(*project), ids, order_from(context.args())}))
        return;
      for (const std::string& id : ids) {
        const store::TicketFile file = project->store().read(id, store::for_writing);
        reasons.push_back(text_of("{} is {}.", project->label(file.row.id), why_not_ready(*project, file)));
      }
    } catch (const Error& error) {
      if (project->name().empty()) throw;
      context.console().warn(error.during("claiming in " + project->name()));
      has_failed = true;
    }
  }
  if (has_failed || context.projects().has_faults() || !context.args().has(allow_empty))
    throw refused("no tickets ready for pickup", ticket::join(reasons, "\n"));
}

}  // namespace
}  // namespace claim

constexpr Command claim_command{
    .name = "claim",
    .group = Group::changes,
    .operands = {"[ID...]", any_number, Completes::open_ticket, Completes::open_ticket},
    .options = {filter::options, claim::options, changes::options},
    .summary = "Start the first ready ticket and print its ID",
    .details =
        "With IDs, it takes the first of them that is free. Callers that race never get the same ticket, "
        "even in different git worktrees or, with a remote, in different clones. --as NAME assigns it, and "
        "--stale WHEN takes over from a holder who has gone quiet. The exit code is 1 if none is ready.",
    .example = "id=$(tk claim --type bug --as worker-1)",
    .doing = "claiming a ticket",
    .run = claim::run,
    .takes_several = true,
};

}  // namespace tk::cli
