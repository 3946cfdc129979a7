
#include "tk/cli/commands.hpp"

namespace tk::cli {
namespace renaming {
namespace {

void run(Context& context) {
  context.args().require(0);
  const std::string& name = context.args().operand(1, "the new ID");
  const app::Reference ticket = context.find(context.args().operand(0), store::for_writing);
  context.change({ticket, app::action::Rename{
                              workflow::checked_id(context.projects().id_within(*ticket.project, name))}});
}

}  // namespace
}  // namespace renaming

constexpr Command rename_command{
    .name = "rename",
    .group = Group::changes,
    .operands = {"OLD NEW", 2, Completes::ticket},
    .options = {changes::options},
    .summary = "Give a ticket another ID",
    .details =
        "Its file, its id: and every parent, blocker and link that names it change, in the archive too. "
        "The old ID is kept in renamed-from:, and still leads to it. Prose stays as it is. If it is "
        "interrupted, run it again.",
    .example = "tk rename 4k2x login",
    .doing = "renaming ticket",
    .run = renaming::run,
    .yields_to_plugin = true,
};

}  // namespace tk::cli
