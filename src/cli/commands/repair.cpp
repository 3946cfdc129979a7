#include "tk/workflow/changing/repair.hpp"

#include "tk/cli/context.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::cli {
namespace repair {
namespace {

constexpr Option all{"--all", 0, "", "Repair every ticket"};
constexpr Option dry_run{"--dry-run", 0, "", "Say what would be removed, and change nothing"};
constexpr Option rebuild_cache{"--rebuild-cache", 0, "", "Build the cache again from the files"};
constexpr std::array options{&all, &dry_run, &rebuild_cache};

void repair_in(Context& context, Project& project, const std::optional<std::string>& typed) {
  const bool is_real = !context.args().has(dry_run);
  std::vector<workflow::Repair> repairs;
  app::Outcome outcome = app::record(project, [&](app::Outcome&) {
    repairs = workflow::repair(project, typed, is_real ? workflow::Run::real : workflow::Run::rehearsed);
  });
  // Scripts rely on the piped lines of a dry run, which name no ticket.
  const bool names_ticket = is_real || context.out().is_terminal();
  using Kind = Effect::Kind;

  if (repairs.empty()) outcome.effects.push_back({Kind::nothing_to_repair});
  std::map<std::string, const workflow::Repair*> by_id;
  for (const workflow::Repair& one : repairs) {
    for (const std::string& list : one.restored)
      outcome.effects.push_back(
          {is_real ? Kind::list_restored : Kind::would_restore_list, one.id.text(), list});
    for (const std::string& blocker : one.removed)
      outcome.effects.push_back(
          {is_real ? Kind::blocker_dropped : Kind::would_drop_blocker, one.id.text(), blocker});
    if (names_ticket)
      outcome.effects.push_back({is_real ? Kind::repaired : Kind::would_repair, one.id.text()});
    by_id.emplace(one.id.text(), &one);
    if (!names_ticket && context.args().has(all) && !context.args().has(changes::json))
      context.console().remark(
          text_of("Would repair {}: {}", one.id.text(), ticket::join(one.removed, ", ")));
  }
  context.announce(outcome, "", [&](const std::string& id, render::JsonObject& object) {
    render::put_json_array(object.key("removed"), by_id.at(id)->removed);
    render::put_json_array(object.key("restored"), by_id.at(id)->restored);
    if (!is_real) object.flag("dry_run", true);
  });
}

void run(Context& context) {
  const Arguments& args = context.args();
  args.check_exclusive({&dry_run, &rebuild_cache});
  const bool everything = args.has(all);
  if (everything && !args.operands().empty()) throw invalid("--all and a ticket ID cannot be used together");
  const auto ticket = args.operands().empty()
                          ? std::nullopt
                          : std::optional(context.find(args.operand(0), store::for_writing));
  Project& project = ticket ? *ticket->project : context.project();
  if (args.has(rebuild_cache)) {
    project.store().rebuild();
    context.announce({&project, {{Effect::Kind::cache_rebuilt}}});
  }
  if (ticket) return repair_in(context, project, ticket->id);
  if (everything) repair_in(context, project, std::nullopt);
  if (!everything && !args.has(rebuild_cache)) args.require(0);
  // Invalid files were passed over, which is worth knowing, but what was asked for is done.
  std::vector<store::Problem> problems =
      project.store().query(store::Need::names, [](const Snapshot& snapshot) { return snapshot.problems(); });
  for (store::Problem& problem : problems) problem.fatal = false;
  context.console().report(problems);
}

}  // namespace
}  // namespace repair

constexpr Command repair_command{
    .name = "repair",
    .group = Group::upkeep,
    .operands = {"[ID]", 1, Completes::ticket},
    .options = {repair::options, changes::options},
    .summary = "Drop blockers that no longer exist, or rebuild the cache",
    .example = "tk repair --all --dry-run",
    .doing = "repairing",
    .run = repair::run,
    .needs_files = true,
};

}  // namespace tk::cli
