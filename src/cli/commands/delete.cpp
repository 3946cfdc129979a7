#include "tk/cli/context.hpp"

namespace tk::cli {
namespace deletion {
namespace {

constexpr Option force{"--force", 0, "", "First remove other tickets' references to it"};
constexpr std::array options{&force};

void run(Context& context) {
  const auto referrers =
      context.args().has(force) ? workflow::Referrers::detach : workflow::Referrers::refuse;
  context.change(
      {context.find(context.args().operand(0), store::for_writing), app::action::Delete{referrers}});
}

}  // namespace
}  // namespace deletion

constexpr Command delete_command{
    .name = "delete",
    .group = Group::changes,
    .operands = {"ID", 1, Completes::ticket},
    .options = {deletion::options, changes::options},
    .summary = "Delete a ticket that no other refers to",
    .example = "tk delete 4k2x",
    .doing = "deleting ticket",
    .run = deletion::run,
};

}  // namespace tk::cli
