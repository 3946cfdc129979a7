#include "tk/cli/context.hpp"
#include "tk/cli/terminal_view.hpp"
#include "tk/cli/text_input.hpp"
#include "tk/render/rows.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/changing/transitions.hpp"
#include "tk/workflow/changing/values.hpp"
#include "tk/workflow/reading/readiness.hpp"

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

using Move = Context::Change;

// A close tells JSON and terminals which tickets it has made ready.
void finish_each(Context& context, std::span<const std::string> typed, std::string_view doing,
                 const Move& move) {
  std::vector<workflow::Finished> finished;
  const std::vector<Deed> deeds =
      context.change_each(typed, doing, [&](Transaction& transaction, const Id& id) {
        const Stage from = transaction.read(id).row.stage();
        Deed deed = move(transaction, id);
        if (from == Stage::closed) return deed;
        finished.push_back({id, from});
        if (const std::string ends = workflow::loose_ends(transaction, id); !ends.empty())
          context.console().remark(ends);
        return deed;
      });
  Output& out = context.out();
  const bool in_json = context.args().has(changes::json);
  if (!in_json && !out.is_terminal()) return context.announce(deeds);
  workflow::Project& project = context.project();
  const auto freed = project.store().query(store::Need::contents, [&](const Snapshot& snapshot) {
    return workflow::unblocked_by(snapshot, project.policy(snapshot), finished);
  });
  std::map<Id, std::vector<Row>> freed_by;
  for (std::size_t at = 0; at < finished.size(); ++at) freed_by.emplace(finished[at].id, freed[at]);
  context.announce(deeds, [&](const Id& id, render::JsonObject& object) {
    render::put_ids(object.key("unblocked"), freed_by[id]);
  });
  if (in_json) return;
  for (const std::vector<Row>& rows : freed) {
    for (const Row& row : rows) {
      out.put("Now ready: ");
      render::put_short_row(out, row);
      out.put('\n');
    }
  }
}

void move_each(Context& context, std::span<const std::string> typed, Stage stage, std::string_view doing,
               const Move& move) {
  if (stage == Stage::closed) return finish_each(context, typed, doing, move);
  context.announce(context.change_each(typed, doing, move, team::lock_scope_for(stage)));
}

struct Request {
  std::vector<std::string> typed{};
  /// For all of them, and for those that a reason of their own follows.
  std::vector<std::string> reasons{};
  std::map<Id, std::vector<std::string>> own_reasons{};

  [[nodiscard]] std::string note_for(const Id& id) const {
    std::vector<std::string> texts =
        own_reasons.contains(id) ? own_reasons.at(id) : std::vector<std::string>();
    texts.insert(texts.end(), reasons.begin(), reasons.end());
    return ticket::join(texts, "\n\n");
  }
};

// `places` says for each reason how many IDs stand before it.
void pair_reasons(Context& context, Request& request, const std::vector<std::size_t>& places) {
  context.console().remark("note: each reason is kept for the tickets that stand just before it");
  for (std::size_t at = 0; at < request.typed.size(); ++at) {
    const auto next = std::upper_bound(places.begin(), places.end(), at);
    const auto id = context.project().store().match(request.typed[at], store::for_writing);
    for (auto place = next; id && place != places.end() && *place == *next; ++place)
      request.own_reasons[*id].push_back(request.reasons[static_cast<std::size_t>(place - places.begin())]);
  }
  request.reasons.clear();
}

// After the first ID, text with a space is a reason, unless a ticket has just that name.
Request closing_request(Context& context) {
  const auto is_prose = [&](const std::string& word) {
    const std::string_view text = ticket::trim(word);
    const auto is_ticket = [&](const Snapshot& snapshot) { return snapshot.has(text); };
    return std::any_of(text.begin(), text.end(), ticket::is_space) &&
           !context.project().store().query(store::Need::names, is_ticket);
  };
  Request request;
  std::vector<std::size_t> places;
  for (const std::string& word : context.args().operands()) {
    (!request.typed.empty() && is_prose(word) ? request.reasons : request.typed).push_back(word);
    places.resize(request.reasons.size(), request.typed.size());
  }
  if (!places.empty() && places.front() != places.back()) pair_reasons(context, request, places);
  if (auto text = paragraphs_of(context.args(), reason)) request.reasons.push_back(std::move(*text));
  return request;
}

void enter(Context& context, Stage stage, std::string_view doing, Deed::Kind done) {
  const Request request =
      stage == Stage::closed ? closing_request(context) : Request{context.args().operands()};
  const bool shows_view =
      stage == Stage::in_progress && context.out().is_terminal() && !context.args().has(changes::json);
  move_each(context, request.typed, stage, doing, [&](Transaction& transaction, const Id& id) {
    workflow::enter_stage(context.project(), transaction, id, stage, rules_of(context), request.note_for(id));
    if (!context.project().policy().names_transitions)
      return Deed{Deed::Kind::status_set, id.text(), std::string(name_of(stage))};
    if (stage != Stage::in_progress || shows_view) return Deed{done, id.text()};
    return Deed{Deed::Kind::started_with_file, id.text(), ticket::decode_to_utf8(transaction.read(id).bytes)};
  });
  if (!shows_view) return;
  for (const store::Affected& one : context.project().affected()) {
    context.out().put('\n');
    render::print_lines(context.out(),
                        terminal_view(context, context.project().store().read_file(Id(one.row.id))).lines);
  }
}

void close(Context& context) {
  const auto typed = context.args().filled(duplicate_of);
  if (!typed) return enter(context, Stage::closed, "closing", Deed::Kind::closed);
  const Request request = closing_request(context);
  finish_each(context, request.typed, "closing", [&](Transaction& transaction, const Id& id) {
    const ticket::Status status =
        workflow::close_as_duplicate(context.project(), transaction, id, transaction.resolve(*typed),
                                     rules_of(context), request.note_for(id));
    return Deed{Deed::Kind::status_set, id.text(), status.word};
  });
}

void run(Context& context) {
  const std::size_t given = context.args().operands().size();
  if (given < 2)
    throw invalid(
        given == 0 ? "ticket ID is required" : "status is required",
        given == 0 ? "`tk status ID WORD` sets a status. For how things stand, run `tk board` or `tk prime`."
                   : "`tk status ID WORD` sets a status, and `tk show ID` tells it.");
  const std::string& word = context.args().operand(1);
  const std::string note = paragraphs_of(context.args(), reason).value_or("");
  const ticket::Status wanted = workflow::status_to_write(context.project(), word);
  move_each(context, std::span(context.args().operands()).first(1), wanted.stage, "setting the status of",
            [&](Transaction& transaction, const Id& id) {
              workflow::set_status(context.project(), transaction, id, wanted, rules_of(context), note);
              return Deed{Deed::Kind::status_set, id.text(), wanted.word};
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
    .run =
        [](Context& context) {
          status::enter(context, ticket::Stage::in_progress, "starting", Deed::Kind::started);
        },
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
    .run =
        [](Context& context) {
          status::enter(context, ticket::Stage::open, "reopening", Deed::Kind::reopened);
        },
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
