#include "tk/cli/context.hpp"
#include "tk/workflow/changing/references.hpp"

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
  context.announce(Deed{added == 0 ? Deed::Kind::links_exist : Deed::Kind::linked, "",
                        std::to_string(typed.size()), added});
}

void run_unlink(Context& context) {
  context.args().require(0);
  const std::string& second = context.args().operand(1, "a second ticket ID");
  context.announce(context.transact([&](Transaction& transaction) {
    const Id id = transaction.resolve(context.args().operand(0));
    const auto other = workflow::remove_link(transaction, id, second);
    if (other) transaction.mention(id);
    return Deed{other ? Deed::Kind::unlinked : Deed::Kind::link_missing, id.text(), other.value_or("")};
  }));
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
