#include "tk/cli/list_flags.hpp"
#include "tk/cli/programs.hpp"
#include "tk/os/environment.hpp"
#include "tk/tui/session.hpp"

namespace tk::cli {
namespace ui {
namespace {

void run(Context& context) {
  if (!context.out().is_terminal() || !os::is_terminal(os::Stream::input))
    throw invalid("a terminal is needed on standard input and output",
                  "`tk board` prints the lanes, and `tk export --format html` makes a page.");
  const app::Selection selection = selection_from(context);
  // An unknown word is to be met before the screen is ours.
  app::list(context.projects(), selection, {.limit = 1});
  context.projects().use_inbox();
  tui::run_session(
      context.projects(), selection, context.out().has_colour(),
      [](const app::Reference& ticket) { open_editor(*ticket.project, ticket.read(store::for_writing)); });
}

}  // namespace
}  // namespace ui

constexpr Command ui_command{
    .name = "ui",
    .group = Group::views,
    .options = {filter::options},
    .summary = "Browse and change tickets on an interactive board",
    .details = "It follows changes from outside as they happen. Press ? for the keys, and q to quit.",
    .example = "tk ui --assignee sam",
    .doing = "running the board",
    .run = ui::run,
    .yields_to_plugin = true,
    .needs_files = true,
    .takes_several = true,
    .shows_unmerged = ShowsUnmerged::always,
};

}  // namespace tk::cli
