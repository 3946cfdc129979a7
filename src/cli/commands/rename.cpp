#include "tk/workflow/changing/rename.hpp"

#include "tk/cli/commands.hpp"
#include "tk/workflow/changing/create.hpp"

namespace tk::cli {
namespace renaming {
namespace {

void run(Context& context) {
  const std::string& typed = context.args().operand(0);
  const Id id = workflow::checked_id(context.args().operand(1, "the new ID"));
  const std::string old = context.transact(
      [&](Transaction& transaction) { return workflow::rename(context.project(), transaction, typed, id); });
  context.announce(Deed{Deed::Kind::renamed, id.text(), old});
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
