#include "tk/cli/commands.hpp"
#include "tk/cli/context.hpp"
#include "tk/cli/text_input.hpp"
#include "tk/os/process.hpp"
#include "tk/render/rows.hpp"
#include "tk/render/ticket_view.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/changing/values.hpp"

// The four commands that set a status.
namespace tk::cli {
namespace status {
namespace {

using ticket::Stage;

constexpr Option force{"--force", 0, "", "Skip the workflow rules and close_requires"};
constexpr std::array options{&force};
constexpr Option reason{.name = "--reason",
                        .letter = 'r',
                        .value = "TEXT",
                        .help = "Why, to be kept as a note; - reads standard input",
                        .alias = "-m"};
constexpr std::array closing_options{&force, &reason};

constexpr Option duplicate_of{"--duplicate-of", 0, "ID",
                              "Give it up for this one, which takes over what waited for it",
                              Completes::ticket};
constexpr std::array duplicate_options{&duplicate_of};

workflow::Rules rules_of(const Context& context) {
  return context.args().has(force) ? workflow::Rules::skip : workflow::Rules::apply;
}

using MakeAction = std::function<app::Action(std::size_t, Project&)>;

// A finish tells JSON and terminals which tickets it has made ready.
void announce_finishes(Context& context, const app::Outcome& outcome, std::string_view doing) {
  const auto freed_by = [&](const std::string& id) {
    return outcome.freed.contains(id) ? std::span(outcome.freed.at(id)) : std::span<const cache::OwnedRow>();
  };
  context.announce(outcome, doing, [&](const std::string& id, render::JsonObject& object) {
    render::put_ids(object.key("unblocked"), freed_by(id));
  });
  if (context.args().has(changes::json)) return;
  for (const store::Affected& one : outcome.tickets) {
    for (const Row& row : freed_by(std::string(one.row.id))) {
      const std::string label = outcome.project->label(row.id);
      context.out().put("Now ready: ");
      render::put_short_row(context.out(), {row.entry, label, row.record});
      context.out().put('\n');
    }
  }
}

// Each older tool has its own words for a move. A terminal is shown a started ticket, and in a native
// directory a pipe is given its file.
void reword(app::Outcome& outcome, bool shows_view) {
  for (Effect& effect : outcome.effects) {
    if (!outcome.project->policy().names_transitions) effect.kind = Effect::Kind::status_set;
    if (effect.kind != Effect::Kind::started || shows_view) continue;
    const auto is_it = [&](const store::Affected& one) { return one.row.id == effect.id; };
    effect.kind = Effect::Kind::started_with_file;
    effect.detail =
        ticket::decode_to_utf8(std::find_if(outcome.tickets.begin(), outcome.tickets.end(), is_it)->bytes);
  }
}

void move_each(Context& context, std::span<const std::string> words, Stage stage, std::string_view doing,
               const MakeAction& action) {
  Output& out = context.out();
  const bool in_json = context.args().has(changes::json);
  const bool shows_view = context.args().command() == &start_command && out.is_terminal() && !in_json;
  const app::Freed freed = in_json || out.is_terminal() ? app::Freed::wanted : app::Freed::unwanted;
  for (app::Outcome& outcome : context.change_each(words, action, freed)) {
    reword(outcome, shows_view);
    stage == Stage::closed ? announce_finishes(context, outcome, doing) : context.announce(outcome, doing);
    if (!shows_view) continue;
    for (const store::Affected& one : outcome.tickets) {
      const store::TicketFile file = outcome.project->store().read_file(Id(one.row.id));
      out.put('\n');
      render::print_lines(
          out,
          render::view_of(file, app::surroundings_of(*outcome.project, file.row, app::Mentions::unwanted),
                          os::terminal_width())
              .lines);
    }
  }
}

void enter(Context& context, Stage stage, std::string_view doing) {
  move_each(context, context.args().operands(), stage, doing, [&](std::size_t, Project&) {
    return app::action::Move{stage, "", rules_of(context)};
  });
}

void close(Context& context) {
  const auto original = context.args().filled(duplicate_of);
  const TicketsAndReasons typed = tickets_and_reasons(context, reason);
  move_each(context, typed.words, Stage::closed, "closing",
            [&](std::size_t at, Project& project) -> app::Action {
              if (!original) return app::action::Move{Stage::closed, typed.reasons[at], rules_of(context)};
              return app::action::CloseAsDuplicate{context.projects().id_within(project, *original),
                                                   typed.reasons[at], rules_of(context)};
            });
}

void run(Context& context) {
  const std::size_t given = context.args().operands().size();
  if (given < 2)
    throw invalid(
        given == 0 ? "ticket ID is required" : "status is required",
        given == 0 ? "`tk status ID WORD` sets a status. For how things stand, run `tk board` or `tk prime`."
                   : "`tk status ID WORD` sets a status, and `tk show ID` tells it.");
  const std::string note = paragraphs_of(context.args(), reason).value_or("");
  Project& project = *context.find(context.args().operand(0), store::for_writing).project;
  const ticket::Status wanted = workflow::status_to_write(project, context.args().operand(1));
  move_each(context, std::span(context.args().operands()).first(1), wanted.stage, "setting the status of",
            [&](std::size_t, Project&) {
              return app::action::SetStatus{wanted, note, rules_of(context)};
            });
}

constexpr Operands several(Completes which) { return {"ID...", any_number, which, which}; }

}  // namespace
}  // namespace status

constexpr Command start_command{
    .name = "start",
    .group = Group::changes,
    .operands = status::several(Completes::open_ticket),
    .options = {status::options, changes::options},
    .summary = "Mark tickets as in progress",
    .details =
        "Under the workflow rules a ticket must be ready. A terminal is shown the ticket, and in a native "
        "directory a pipe gets its file.",
    .example = "tk start 4k2x",
    .doing = "starting ticket",
    .run = [](Context& context) { status::enter(context, ticket::Stage::in_progress, "starting"); },
};

constexpr Command close_command{
    .name = "close",
    .group = Group::changes,
    .operands = {"ID... [REASON]", any_number, Completes::unfinished_ticket, Completes::unfinished_ticket},
    .options = {status::closing_options, status::duplicate_options, changes::options},
    .summary = "Mark tickets as closed",
    .details =
        "Text with a space in it is the reason, and is kept as a note. Under the workflow rules a ticket "
        "must be in progress, and its children closed.",
    .example = R"(tk close 4k2x "Fixed by the new proxy settings")",
    .doing = "closing ticket",
    .run = status::close,
};

constexpr Command reopen_command{
    .name = "reopen",
    .group = Group::changes,
    .operands = status::several(Completes::finished_ticket),
    .options = {status::options, changes::options},
    .summary = "Mark tickets as open again",
    .details = "Under the workflow rules a ticket must be closed, and its parent not. It leaves the archive.",
    .example = "tk reopen 4k2x",
    .doing = "reopening ticket",
    .run = [](Context& context) { status::enter(context, ticket::Stage::open, "reopening"); },
};

constexpr Command status_command{
    .name = "status",
    .group = Group::changes,
    .operands = {"ID WORD", 2, Completes::ticket, Completes::status},
    .options = {status::closing_options, changes::options},
    .summary = "Give a ticket any status",
    .details =
        "The rules are those of start, close or reopen, by the stage that the word belongs to. But open puts "
        "a started ticket back, and wontfix and cancelled need no start.",
    .example = "tk status 4k2x wontfix",
    .doing = "setting status",
    .run = status::run,
};

}  // namespace tk::cli
