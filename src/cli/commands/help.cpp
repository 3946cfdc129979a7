#include "tk/cli/help.hpp"

#include "tk/cli/context.hpp"
#include "tk/cli/plugins.hpp"
#include "tk/ticket/text/text.hpp"

// The commands that are about tk itself.
namespace tk::cli {
namespace help {
namespace {

constexpr Option man{"--man", 0, "", "Print the manual page, in roff"};
constexpr std::array options{&man};

void run(Context& context) {
  if (context.args().has(man)) return print_man_page(context.out());
  if (context.args().operands().empty()) return print_overview(context.out());
  const std::string name = ticket::join(context.args().operands(), " ");
  if (const Command* command = find_command(name)) return print_help(context.out(), *command);
  const auto plugins = list_plugins();
  if (name == "filters" && !plugins.contains(name)) return print_filters(context.out());
  if (!plugins.contains(name)) throw unknown_command(name);
  context.out().line("{} is a plugin: {}", name, plugins.at(name));
}

}  // namespace
}  // namespace help

constexpr Command help_command{
    .name = "help",
    .group = Group::upkeep,
    .operands = {"[COMMAND|filters]", 2, Completes::command},
    .options = {help::options},
    .summary = "List the commands, or explain one",
    .example = "tk help create",
    .doing = "finding help",
    .run = help::run,
};

constexpr Command version_command{
    .name = "version",
    .group = Group::plumbing,
    .summary = "Print the version",
    .example = "tk version",
    .doing = "printing version",
    .run = [](Context& context) { context.out().line("tk {}", program_version()); },
};

// With a name after it, `super` is taken off before the command is looked up.
constexpr Command super_command{
    .name = "super",
    .group = Group::plumbing,
    .operands = {"COMMAND [ARGS...]", 0, Completes::command},
    .summary = "Run a built-in command and never a plugin",
    .details =
        "A plugin is a program named tk-NAME or ticket-NAME on PATH. It is run as `tk NAME`, with "
        "TICKETS_DIR and TK_SCRIPT set. A built-in wins over a plugin of its name, if it was there in 1.0. "
        "Later ones give way.",
    .example = R"("$TK_SCRIPT" super ls --json)",
    .doing = "running a built-in",
    .run = [](Context&) { throw invalid("a command is required"); },
};

}  // namespace tk::cli
