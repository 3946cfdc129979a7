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
  const workflow::Criteria criteria = criteria_from(context);
  tui::StatusLine status;
  team::GitProject project(context.locate(), context.cache_use(), context.program(), status);
  project.check_directory();
  if (const auto time = time_from(context.args(), filter::stale, ticket::Calendar::Direction::past))
    project.disregard_holds_before(*time);
  tui::run_session(project, criteria, status, context.out().has_colour(), [&](const Id& id) {
    open_editor(project, project.store().read(id.text(), store::for_writing));
  });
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
};

}  // namespace tk::cli
