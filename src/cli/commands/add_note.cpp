#include "tk/cli/context.hpp"
#include "tk/cli/programs.hpp"
#include "tk/cli/text_input.hpp"
#include "tk/os/environment.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/changing/update.hpp"

namespace tk::cli {
namespace add_note {
namespace {

void add(Context& context, std::string note) {
  note.erase(note.find_last_not_of("\r\n") + 1);
  if (ticket::trim(note).empty()) throw invalid("no note provided: the text is empty");
  context.change_first("adding a note to", [&](Transaction& transaction, const Id& id) {
    workflow::add_note(transaction, id, note);
    return Deed{Deed::Kind::noted, id.text()};
  });
}

// What was typed there is nowhere else, so it is given back if it cannot be saved.
void add_from_editor(Context& context) {
  if (!context.out().is_terminal())
    throw invalid("no note provided", "Give the text as arguments, or pipe it in.");
  const store::TicketFile file =
      context.project().store().read(context.args().operand(0), store::for_writing);
  if (file.fault) throw Error(*file.fault);
  const std::string note = text_from_editor(context.project());
  const std::string give_back = ticket::trim(note).empty() ? "" : "The note was:\n" + note;
  try {
    add(context, note);
  } catch (const Error& error) {
    throw error.with_hint(give_back);
  }
  if (context.project().affected().empty()) context.console().remark(give_back);
}

void run(Context& context) {
  const std::vector<std::string>& operands = context.args().operands();
  context.args().require(0);
  if (operands.size() == 1 && os::is_terminal(os::Stream::input)) return add_from_editor(context);
  if (operands.size() > 2 && (operands[1] == "-m" || operands[1] == "--message"))
    context.console().remark(
        text_of("note: add-note takes its text with no flag, so {} is part of it", operands[1]));
  const std::string note = ticket::join(std::span(operands).subspan(1), " ");
  add(context, operands.size() == 1 || note == "-" ? read_text("-") : note);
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
