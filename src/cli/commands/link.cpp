#include "tk/cli/context.hpp"

namespace tk::cli {
namespace link {
namespace {

void run_link(Context& context) {
  const Arguments& args = context.args();
  args.require(0);
  args.require(1, "a second ticket ID");
  const app::Reference ticket = context.find(args.operand(0), store::for_writing);
  app::action::Link action;
  for (const std::string& typed : std::span(args.operands()).subspan(1))
    action.others.push_back(context.projects().id_within(*ticket.project, typed));
  context.change({ticket, action});
}

void run_unlink(Context& context) {
  context.args().require(0);
  const std::string& second = context.args().operand(1, "a second ticket ID");
  const app::Reference ticket = context.find(context.args().operand(0), store::for_writing);
  context.change({ticket, app::action::Unlink{context.projects().id_within(*ticket.project, second)}});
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
