#include "tk/cli/context.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/changing/references.hpp"

// Adding and removing a blocker, in the words of each older tool.
namespace tk::cli {
namespace block {
namespace {

constexpr Operands two_tickets{"ID BLOCKER", 2, Completes::ticket, Completes::ticket};

const std::string& blocker_operand(const Context& context) {
  context.args().require(0);
  return context.args().operand(1, "blocker ID");
}

void run_block(Context& context) {
  const std::string& typed = blocker_operand(context);
  context.change_first("blocking", [&](Transaction& transaction, const Id& id) {
    const Id blocker = transaction.resolve(typed);
    if (blocker != id) workflow::check_unfinished(transaction, id);
    if (!workflow::add_blocker(context.project(), transaction, id, blocker))
      throw refused("ticket is already blocked by: " + blocker.text());
    return Deed{Deed::Kind::blocked, id.text(), blocker.text()};
  });
}

void run_dep(Context& context) {
  const std::string& first = context.args().operand(0);
  const std::string nearest = first.size() > 2 ? ticket::nearest_to(first, {"tree", "cycle"}) : "";
  if (!nearest.empty() && !context.project().store().match(first))
    throw store::not_found(first).with_hint(text_of("Did you mean dep {}?", nearest));
  const std::string& typed = blocker_operand(context);
  context.change_first("adding a dependency to", [&](Transaction& transaction, const Id& id) {
    const Id blocker = transaction.resolve(typed);
    const bool is_new = workflow::add_blocker(context.project(), transaction, id, blocker);
    return Deed{is_new ? Deed::Kind::dependency_added : Deed::Kind::dependency_exists, id.text(),
                blocker.text()};
  });
}

void run_unblock(Context& context) {
  const std::string& typed = blocker_operand(context);
  context.change_first("unblocking", [&](Transaction& transaction, const Id& id) {
    workflow::check_unfinished(transaction, id);
    const auto blocker = workflow::remove_blocker(context.project(), transaction, id, typed);
    if (!blocker) throw refused(text_of("ticket is not blocked by: {}", ticket::trim(typed)));
    return Deed{Deed::Kind::unblocked, id.text(), *blocker};
  });
}

void run_undep(Context& context) {
  const std::string& typed = blocker_operand(context);
  context.change_first("removing a dependency from", [&](Transaction& transaction, const Id& id) {
    if (const auto blocker = workflow::remove_blocker(context.project(), transaction, id, typed))
      return Deed{Deed::Kind::dependency_removed, id.text(), *blocker};
    if (!transaction.match(typed, store::for_writing))
      context.console().report({{store::not_found(typed), true}});
    return Deed{Deed::Kind::dependency_missing, id.text()};
  });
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
