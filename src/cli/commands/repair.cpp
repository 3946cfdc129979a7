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

void announce(Context& context, const std::vector<workflow::Repair>& repairs) {
  const bool is_real = !context.args().has(dry_run);
  // Scripts rely on the piped lines of a dry run, which name no ticket.
  const bool names_ticket = is_real || context.out().is_terminal();
  using Kind = Deed::Kind;
  std::vector<Deed> deeds;
  if (repairs.empty()) deeds.push_back({Kind::nothing_to_repair});
  std::map<Id, const workflow::Repair*> by_id;
  for (const workflow::Repair& one : repairs) {
    for (const std::string& list : one.restored)
      deeds.push_back({is_real ? Kind::list_restored : Kind::would_restore_list, one.id.text(), list});
    for (const std::string& blocker : one.removed)
      deeds.push_back({is_real ? Kind::blocker_dropped : Kind::would_drop_blocker, one.id.text(), blocker});
    if (names_ticket) deeds.push_back({is_real ? Kind::repaired : Kind::would_repair, one.id.text()});
    by_id.emplace(one.id, &one);
    if (!names_ticket && context.args().has(all) && !context.args().has(changes::json))
      context.console().remark(
          text_of("Would repair {}: {}", one.id.text(), ticket::join(one.removed, ", ")));
  }
  context.announce(deeds, [&](const Id& id, render::JsonObject& object) {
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
  workflow::Project& project = context.project();
  if (args.has(rebuild_cache)) {
    project.store().rebuild();
    context.announce(Deed{Deed::Kind::cache_rebuilt});
  }
  if (!args.has(rebuild_cache) || everything || !args.operands().empty())
    announce(context, workflow::repair(project, everything ? std::nullopt : std::optional(args.operand(0)),
                                       args.has(dry_run) ? workflow::Run::rehearsed : workflow::Run::real));
  if (!args.operands().empty()) return;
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
