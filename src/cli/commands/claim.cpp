#include "tk/cli/errands.hpp"
#include "tk/cli/list_flags.hpp"
#include "tk/team/claiming.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/reading/readiness.hpp"
#include "tk/workflow/several.hpp"

namespace tk::cli {
namespace claim {
namespace {

constexpr Option allow_empty{"--allow-empty", 0, "",
                             "If there is nothing to take, print nothing and exit with 0"};
constexpr std::array options{&page::sort, &allow_empty};

// A line for each ticket that was named.
std::string why_not(Context& context) {
  team::GitProject& project = context.project();
  std::vector<std::string> lines;
  for (const std::string& typed : context.args().operands()) {
    const store::TicketFile file = project.store().read(typed, store::for_writing);
    const auto hold = project.first_hold(file.row);
    std::string why = hold ? hold->text() : "";
    if (file.parsed && file.row.stage() != ticket::Stage::open) why = file.row.brief().status;
    if (file.parsed && why.empty()) {
      why = project.store().query(store::Need::names, [&](const Snapshot& snapshot) {
        workflow::Readiness readiness(snapshot, project.policy(snapshot));
        const std::string blockers = ticket::join(workflow::unfinished_blockers(snapshot, file.row), ", ");
        const std::string other = readiness.other_obstacles(file.row);
        if (!blockers.empty()) return "blocked by " + blockers;
        return other.empty() ? other : "not ready: " + other;
      });
    }
    lines.push_back(
        text_of("{} is {}.", file.row.id, why.empty() ? "invalid, or left out by a filter" : why));
  }
  return ticket::join(lines, "\n");
}

workflow::Queue queue_in(Context& context) {
  return {context.project(), criteria_from(context, Unclaimed::implied), context.args().operands(),
          order_from(context.args())};
}

bool claim_in(Context& context) {
  workflow::Queue queue = queue_in(context);
  const auto id = team::claim(context.project(), queue,
                              std::string(ticket::trim(context.args().filled(filter::as).value_or(""))));
  if (id) context.announce(Deed{Deed::Kind::named, id->text()});
  return id.has_value();
}

// By the first ticket of each. Those that seem to have none come last, since a fetch may free one.
std::vector<Errand> by_urgency(Context& context, Projects& projects) {
  const std::vector<workflow::Listing> firsts = projects.ask([](Context& one) {
    workflow::Listing first{&one.project().policy(), {}, {}, {}};
    if (const auto id = queue_in(one).peek())
      first.rows.push_back(one.project().store().query(
          store::Need::names, [&](const Snapshot& snapshot) { return snapshot.get(*id); }));
    return first;
  });
  std::vector<workflow::ListingOf> parts;
  for (std::size_t at = 0; at < firsts.size(); ++at)
    parts.push_back({&projects.all()[at]->project(), &firsts[at]});
  std::vector<Errand> errands;
  errands.reserve(parts.size());
  for (const workflow::RowAt place :
       workflow::merged(parts, {.view = workflow::View::ready, .sort = order_from(context.args())}).places)
    errands.push_back({projects.all()[place.part], {}});
  for (std::size_t at = 0; at < firsts.size(); ++at) {
    if (firsts[at].rows.empty()) errands.push_back({projects.all()[at], {}});
  }
  return errands;
}

// Whoever gets a ticket must be told so by the exit code, whatever is wrong elsewhere.
void claim_among_several(Context& context) {
  Projects projects(context, Projects::Faults::tell);
  std::vector<std::string> reasons;
  bool has_failed = false;
  for (const Errand& errand :
       context.args().operands().empty() ? by_urgency(context, projects) : errands_of(context, projects)) {
    try {
      if (claim_in(errand.begin())) return;
      if (!errand.operands.empty()) reasons.push_back(why_not(*errand.context));
    } catch (const Error& error) {
      context.console().warn(error.during("claiming in " + errand.context->name()));
      has_failed = true;
    }
  }
  if (has_failed || projects.has_faults() || !context.args().has(allow_empty))
    throw refused("no tickets ready for pickup", ticket::join(reasons, "\n"));
}

void run(Context& context) {
  if (context.args().has(global::recursive)) return claim_among_several(context);
  if (!claim_in(context) && !context.args().has(allow_empty))
    throw refused("no tickets ready for pickup", why_not(context));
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
