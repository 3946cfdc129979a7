#include "tk/cli/context.hpp"
#include "tk/cli/programs.hpp"
#include "tk/git/text_merge.hpp"
#include "tk/os/environment.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/workflow/changing/edit_session.hpp"

namespace tk::cli {
namespace edit {
namespace {

constexpr Option start{"--start", 0, "", "Copy the body to a temporary file, to be edited there"};
constexpr Option apply{"--apply", 0, "", "Put that file back as the body"};
constexpr Option launch{"--launch", 'l', "", "Open an editor even if this is not a terminal"};
constexpr std::array options{&start, &apply, &launch};

void run(Context& context) {
  const Arguments& args = context.args();
  args.check_exclusive({&start, &apply, &launch});
  const app::Reference ticket = context.find(args.operand(0), store::for_writing);
  Project& project = *ticket.project;
  Output& out = context.out();
  if (args.has(apply)) {
    return context.announce(app::record(project, [&](app::Outcome& outcome) {
      const Id id = workflow::apply_edit(project, ticket.id, git::TextMerge(os::temporary_directory()));
      outcome.effects.push_back({Effect::Kind::body_applied, id.text()});
    }));
  }
  if (args.has(changes::json)) throw invalid("--json goes with --apply");
  const store::TicketFile file = ticket.read(store::for_writing);
  if (args.has(start)) {
    const workflow::StartedEdit edit = workflow::start_edit(project, file);
    return out.line("{}\nBody copied to: {}\nEdit that file, then run: tk edit {} --apply", edit.frontmatter,
                    edit.copy_path, file.row.id);
  }
  if (args.has(launch) || (out.is_terminal() && os::is_terminal(os::Stream::input)))
    return open_editor(project, file);
  out.line("Edit ticket file: {}", path_to_edit(file));
}

}  // namespace
}  // namespace edit

constexpr Command edit_command{
    .name = "edit",
    .group = Group::changes,
    .operands = {"ID", 1, Completes::ticket},
    .options = {edit::options, changes::options},
    .summary = "Edit a ticket",
    .details =
        "On a terminal this opens your config's editor, $VISUAL, $EDITOR, vi or nano. Piped, it prints the "
        "file's path.",
    .example = "tk edit 4k2x",
    .doing = "editing ticket",
    .run = edit::run,
};

}  // namespace tk::cli
