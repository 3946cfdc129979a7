#include "tk/cli/context.hpp"
#include "tk/workflow/references.hpp"

namespace tk::cli {
namespace link {
namespace {

void run_link(Context& context) {
  context.args().require(0);
  context.args().require(1, "a second ticket ID");
  const std::vector<std::string>& typed = context.args().operands();
  const std::size_t added = context.transact([&](Transaction& transaction) {
    const std::vector<Id> ids = transaction.resolve_all(typed);
    for (const Id& id : ids) transaction.mention(id);
    return workflow::link_all(transaction, ids);
  });
  context.announce(added == 0 ? "All links already exist\n"
                              : text_of("Added {} link(s) between {} tickets\n", added, typed.size()));
}

void run_unlink(Context& context) {
  const std::string& first = context.args().operand(0);
  const std::string& second = context.args().operand(1, "a second ticket ID");
  const auto [id, other] = context.transact([&](Transaction& transaction) {
    const Id near_end = transaction.resolve(first);
    return std::pair(near_end, workflow::remove_link(transaction, near_end, second));
  });
  if (other) return context.announce(text_of("Removed link: {} <-> {}\n", id.text(), *other));
  context.console().exit_with(ExitCode::failure);
  context.announce("Link not found\n");
}

}  // namespace
}  // namespace link

constexpr Command link_command{
    .name = "link",
    .group = Group::relations,
    .operands = {"ID ID...", any_number, Completes::ticket, Completes::ticket},
    .options = {changes::options},
    .summary = "Link related tickets, each to every other",
    .example = "tk link mp-4k2x mp-9a1c",
    .doing = "linking tickets",
    .run = link::run_link,
};

constexpr Command unlink_command{
    .name = "unlink",
    .group = Group::relations,
    .operands = {"ID ID", 2, Completes::ticket, Completes::own_link},
    .options = {changes::options},
    .summary = "Remove a link from both its ends",
    .example = "tk unlink mp-4k2x mp-9a1c",
    .doing = "unlinking tickets",
    .run = link::run_unlink,
};

}  // namespace tk::cli
