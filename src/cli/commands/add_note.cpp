#include "tk/cli/context.hpp"
#include "tk/cli/programs.hpp"
#include "tk/cli/text_input.hpp"
#include "tk/os/environment.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::cli {
namespace add_note {
namespace {

app::Step step_for(const app::Reference& reference, std::string note) {
  note.erase(note.find_last_not_of("\r\n") + 1);
  if (ticket::trim(note).empty()) throw invalid("no note provided: the text is empty");
  return {reference, app::action::AddNote{std::move(note)}};
}

// What was typed there is nowhere else, so it is given back if it cannot be saved.
void add_from_editor(Context& context) {
  if (!context.out().is_terminal())
    throw invalid("no note provided", "Give the text as arguments, or pipe it in.");
  const app::Reference reference = context.find(context.args().operand(0), store::for_writing);
  if (const store::TicketFile file = reference.read(store::for_writing); file.fault) throw Error(*file.fault);
  const std::string note = text_from_editor(*reference.project);
  if (context.change(step_for(reference, note), "adding a note to").effects.empty())
    context.console().remark("The note was:\n" + note);
}

void run(Context& context) {
  const std::vector<std::string>& operands = context.args().operands();
  context.args().require(0);
  if (operands.size() == 1 && os::is_terminal(os::Stream::input)) return add_from_editor(context);
  if (operands.size() > 2 && (operands[1] == "-m" || operands[1] == "--message"))
    context.console().remark(
        text_of("note: add-note takes its text with no flag, so {} is part of it", operands[1]));
  std::string note = ticket::join(std::span(operands).subspan(1), " ");
  if (operands.size() == 1 || note == "-") note = read_text("-");
  context.change(step_for(context.find(operands[0], store::for_writing), note), "adding a note to");
}

}  // namespace
}  // namespace add_note

constexpr Command add_note_command{
    .name = "add-note",
    .group = Group::changes,
    .operands = {.usage = "ID [TEXT...]",
                 .most = any_number,
                 .first = Completes::ticket,
                 .end_in_text = true},
    .options = {changes::options},
    .summary = "Append a note, with the time",
    .details =
        "With no text, or -, the note is read from standard input; with none on a terminal, from your "
        "editor. Put flags before the ID: after it, they "
        "may be taken as text.",
    .example = R"(tk add-note 4k2x "Happens only behind the proxy")",
    .doing = "adding note",
    .run = add_note::run,
};

}  // namespace tk::cli
