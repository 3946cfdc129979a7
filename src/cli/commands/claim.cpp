#include "tk/cli/list_flags.hpp"
#include "tk/team/claiming.hpp"
#include "tk/ticket/text.hpp"

namespace tk::cli {
namespace claim {
namespace {

constexpr Option as{"--as", 0, "NAME", "Assign the ticket to NAME", Completes::assignee};
constexpr std::array options{&as};

void run(Context& context) {
  workflow::Queue queue(context.project(), criteria_from(context, Unclaimed::implied),
                        context.args().operands());
  const auto id = team::claim(context.project(), queue,
                              std::string(ticket::trim(context.args().filled(as).value_or(""))));
  constexpr const char* of_named =
      "Each of those is started, blocked, deferred, filtered out or held by someone else. `tk show ID` says "
      "which.";
  if (!id) throw refused("no tickets ready for pickup", context.args().operands().empty() ? "" : of_named);
  context.announce(id->text() + '\n');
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
        "even in different git worktrees or, with a remote, in different clones. The exit code is 1 if "
        "none is ready.",
    .example = "id=$(tk claim --type bug --as worker-1)",
    .doing = "claiming a ticket",
    .run = claim::run,
};

}  // namespace tk::cli
