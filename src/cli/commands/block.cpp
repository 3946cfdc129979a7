#include "tk/cli/context.hpp"
#include "tk/ticket/text/text.hpp"

// Adding and removing a blocker, in the words of each older tool.
namespace tk::cli {
namespace block {
namespace {

constexpr Operands two_tickets{"ID BLOCKER", 2, Completes::ticket, Completes::ticket};

enum class Change : std::uint8_t { add, remove };

void change_blocker(Context& context, std::string_view doing, Change change, bool is_lenient) {
  context.args().require(0);
  const std::string& typed = context.args().operand(1, "blocker ID");
  const app::Reference ticket = context.find(context.args().operand(0), store::for_writing);
  app::action::Block action{.is_lenient = is_lenient};
  (change == Change::add ? action.added : action.removed)
      .push_back(context.projects().id_within(*ticket.project, typed));
  context.change({ticket, action}, doing);
}

void run_block(Context& context) { change_blocker(context, "blocking", Change::add, false); }
void run_unblock(Context& context) { change_blocker(context, "unblocking", Change::remove, false); }
void run_undep(Context& context) {
  change_blocker(context, "removing a dependency from", Change::remove, true);
}

void run_dep(Context& context) {
  const std::string& first = context.args().operand(0);
  const std::string nearest = first.size() > 2 ? ticket::nearest_to(first, {"tree", "cycle"}) : "";
  if (!nearest.empty() && !context.projects().are_several() && !context.project().store().match(first))
    throw store::not_found(first).with_hint(text_of("Did you mean dep {}?", nearest));
  change_blocker(context, "adding a dependency to", Change::add, true);
}

}  // namespace
}  // namespace block

constexpr Command block_command{
    .name = "block",
    .group = Group::relations,
    .operands = {"ID BLOCKER", 2, Completes::unfinished_ticket, Completes::unfinished_ticket},
    .options = {changes::options},
    .summary = "Make a ticket wait for another",
    .example = "tk block 9a1c 4k2x",
    .doing = "blocking ticket",
    .run = block::run_block,
};

constexpr Command unblock_command{
    .name = "unblock",
    .group = Group::relations,
    .operands = {"ID BLOCKER", 2, Completes::unfinished_ticket, Completes::own_blocker},
    .options = {changes::options},
    .summary = "Stop a ticket waiting for another, which need not exist",
    .example = "tk unblock 9a1c 4k2x",
    .doing = "unblocking ticket",
    .run = block::run_unblock,
};

constexpr Command dep_command{
    .name = "dep",
    .group = Group::plumbing,
    .operands = block::two_tickets,
    .options = {changes::options},
    .summary = "Like block, but safe to repeat and allowed on closed tickets",
    .details = "See also `tk dep tree` and `tk dep cycle`.",
    .example = "tk dep mp-4k2x mp-9a1c",
    .doing = "adding dependency",
    .run = block::run_dep,
    .needs_files = true,
};

constexpr Command undep_command{
    .name = "undep",
    .group = Group::plumbing,
    .operands = {"ID BLOCKER", 2, Completes::ticket, Completes::own_blocker},
    .options = {changes::options},
    .summary = "Like unblock, but allowed on closed tickets",
    .example = "tk undep mp-4k2x mp-9a1c",
    .doing = "removing dependency",
    .run = block::run_undep,
    .needs_files = true,
};

}  // namespace tk::cli
