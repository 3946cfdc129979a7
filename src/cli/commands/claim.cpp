#include "tk/cli/list_flags.hpp"
#include "tk/ticket/text.hpp"
#include "tk/workflow/transitions.hpp"

namespace tk::cli {
namespace claim {
namespace {

constexpr Option as{"--as", 0, "NAME", "Assign the ticket to NAME"};
constexpr std::array options{&as};

void run(Context& context) {
  const workflow::Criteria criteria = criteria_from(context);
  const std::string assignee(ticket::trim(context.args().filled(as).value_or("")));
  team::GitProject& project = context.project();
  std::optional<Id> id;
  project.transact(team::Turn::take, [&](Transaction& transaction) {
    id = workflow::claim(project, transaction, criteria, context.args().operands(), assignee);
  });
  constexpr const char* of_named =
      "Each of those is started, blocked, deferred, filtered out or held by another worktree. `tk show ID` "
      "says which.";
  if (!id) throw refused("no tickets ready for pickup", context.args().operands().empty() ? "" : of_named);
  context.announce(id->text() + '\n');
}

}  // namespace
}  // namespace claim

constexpr Command claim_command{
    .name = "claim",
    .group = Group::changes,
    .operands = {"[ID...]", any_number, Completes::ticket, Completes::ticket},
    .options = {filter::options, claim::options, changes::options},
    .summary = "Start the first ready ticket and print its ID",
    .details =
        "With IDs, it takes the first of them that is free. Callers that race never get the same ticket, "
        "even in different git worktrees. The exit code is 1 if "
        "none is ready.",
    .example = "id=$(tk claim --type bug --as worker-1)",
    .doing = "claiming a ticket",
    .run = claim::run,
};

}  // namespace tk::cli
