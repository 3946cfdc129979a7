#include "tk/cli/context.hpp"
#include "tk/ticket/text.hpp"
#include "tk/workflow/references.hpp"

namespace tk::cli {
namespace repair {
namespace {

constexpr Option all{"--all", 0, "", "Repair every ticket"};
constexpr Option dry_run{"--dry-run", 0, "", "Say what would be removed, and change nothing"};
constexpr Option rebuild_cache{"--rebuild-cache", 0, "", "Build the cache again from the files"};
constexpr std::array options{&all, &dry_run, &rebuild_cache};

std::string repair_one(Context& context, Transaction& transaction, const Id& id) {
  const bool really = !context.args().has(dry_run);
  std::string report;
  std::vector<std::string> stale;
  const auto mend = [&] {
    for (const std::string& list : workflow::restore_mangled(transaction, id))
      report += text_of("{} mangled list: {}\n", really ? "Restored" : "Would restore", list);
    stale = workflow::stale_blockers(transaction, id);
    transaction.edit(id, [&](ticket::Editor& editor) { editor.remove_blockers(stale); });
  };
  if (really) {
    mend();
  } else {
    transaction.rehearse(mend);
  }
  for (const std::string& blocker : stale) {
    report += text_of("{} stale blocker: {}\n", really ? "Removed" : "Would remove", blocker);
  }
  if (report.empty()) return report;
  if (really || context.out().is_terminal())
    return report + text_of("{} {}\n", really ? "Repaired" : "Would repair", id.text());
  // Scripts rely on the piped lines, which name no ticket.
  if (context.args().has(all))
    context.console().remark(text_of("Would repair {}: {}", id.text(), ticket::join(stale, ", ")));
  return report;
}

void run(Context& context) {
  const Arguments& args = context.args();
  args.check_exclusive({&dry_run, &rebuild_cache});
  const bool everything = args.has(all);
  if (everything && !args.operands().empty()) throw invalid("--all and a ticket ID cannot be used together");
  workflow::Project& project = context.project();
  if (args.has(rebuild_cache)) {
    project.store().rebuild();
    context.announce("Rebuilt cache\n");
  }
  if (!args.has(rebuild_cache) || everything || !args.operands().empty()) {
    const std::string typed = everything ? "" : args.operand(0);
    const std::string report = context.transact([&](Transaction& transaction) {
      std::string text;
      for (const Id& id : everything ? workflow::tickets_with_missing_blockers(transaction)
                                     : std::vector{transaction.resolve(typed)}) {
        text += repair_one(context, transaction, id);
      }
      return text;
    });
    context.announce(report.empty() ? "Nothing to repair\n" : report);
  }
  if (!args.operands().empty()) return;
  // Invalid files were passed over, which is worth knowing, but what was asked for is done.
  std::vector<store::Problem> problems =
      project.store().peek([](const Snapshot& snapshot) { return snapshot.problems(); });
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
