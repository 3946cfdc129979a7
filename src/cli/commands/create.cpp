#include "tk/workflow/changing/create.hpp"

#include "tk/cli/context.hpp"
#include "tk/cli/programs.hpp"
#include "tk/cli/text_input.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::cli {
namespace create {
namespace {

constexpr Option description{"--description", 'd', "TEXT", "The description; - reads standard input"};
constexpr Option design{"--design", 0, "TEXT", "A Design section; - reads standard input"};
constexpr Option acceptance{"--acceptance", 0, "TEXT",
                            "An Acceptance Criteria section; - reads standard input"};
constexpr Option type{"--type", 't', "TYPE",
                      "bug, feature, task (the default), epic, chore or one of the config's; classic: any",
                      Completes::type};
constexpr Option priority{"--priority",
                          'p',
                          "N",
                          "1 (classic: 0) is the most urgent and 4 the least; the default is 2",
                          Completes::choices,
                          "0|1|2|3|4"};
constexpr Option assignee{"--assignee", 'a', "NAME", "Who it is for", Completes::assignee};
constexpr Option parent{"--parent", 0, "ID", "The ticket that it is part of", Completes::ticket};
constexpr Option blocked_by{"--blocked-by", 0, "ID", "A ticket that it waits for; may be repeated",
                            Completes::ticket};
constexpr Option tags{"--tags", 0, "LIST", "Tags, as in ui,db", Completes::tag};
constexpr Option external_ref{"--external-ref", 0, "REF", "Its name in another tracker"};
constexpr Option due{"--due", 0, "WHEN",
                     "When it is due: a date, a time, today, tomorrow, a weekday, +3d or +2w"};
constexpr Option defer{"--defer", 0, "WHEN", "Keep it out of ready until then"};
constexpr Option chosen_id{"--id", 0, "NAME", "Its ID, in place of a new one"};
constexpr Option set{"--set", 0, "KEY=VALUE", "A frontmatter key; may be repeated"};
constexpr Option linked{"--link", 0, "ID", "A related ticket; may be repeated", Completes::ticket};
constexpr Option edit_it{"--edit", 0, "", "Open it in your editor"};
constexpr std::array options{&description, &design,     &acceptance, &type,         &priority, &assignee,
                             &parent,      &blocked_by, &tags,       &external_ref, &due,      &defer,
                             &chosen_id,   &set,        &linked,     &edit_it};

void read_sections(const Arguments& args, ticket::Draft& draft) {
  check_one_reads_input(args, {&description, &design, &acceptance});
  draft.description = paragraphs_of(args, description).value_or("");
  draft.design = paragraphs_of(args, design).value_or("");
  draft.acceptance = paragraphs_of(args, acceptance).value_or("");
}

using Twins = app::action::Create::Twins;

// The ticket is there whatever becomes of the edit, so its ID is printed in any case.
void edit_new(app::Outcome& outcome, Twins twins) {
  Project& project = *outcome.project;
  const Id id(outcome.effects.front().id);
  try {
    open_editor(project, project.store().read_file(id));
    project.transact([&](Transaction& transaction) { transaction.mention(id); });
    outcome.tickets = project.affected();
    app::remark_on_twins(project, outcome.tickets.front().row, twins);
  } catch (const Error& error) {
    outcome.refusals.push_back({error.during("editing " + id.text())});
  }
}

void run(Context& context) {
  const Arguments& args = context.args();
  const bool unassigned = args.has_empty(std::array{&assignee});
  context.forgive_empty(options);
  workflow::CreateRequest request{{}, args.filled(priority), unassigned, args.filled(chosen_id)};
  ticket::Summary& summary = request.draft.summary;
  summary.title = ticket::join(args.operands(), " ");
  summary.type = args.filled(type).value_or(summary.type);
  summary.assignee = args.filled(assignee).value_or("");
  summary.parent = args.filled(parent).value_or("");
  summary.external_ref = args.filled(external_ref).value_or("");
  summary.due = date_from(args, due).value_or("");
  summary.defer = date_from(args, defer).value_or("");
  summary.blockers = args.items(blocked_by);
  summary.tags = args.items(tags);
  ticket::drop_repeats(summary.tags);
  read_sections(args, request.draft);
  request.set = args.pairs(set);
  for (const auto& [key, value] : request.set) {
    if (ticket::key_of(key) == ticket::Key::title)
      throw invalid("the title needs no --set", R"(For example: tk create "Fix the footer")");
  }
  request.links = args.items(linked);
  if (summary.title.empty() && args.has(edit_it)) summary.title = workflow::untitled;
  const Twins twins = context.out().is_terminal() ? Twins::always : Twins::if_cheap;
  const app::action::Create action{std::move(request), args.has(edit_it) ? Twins::never : twins};
  app::Outcome outcome = app::apply(context.projects(), {{&context.any_project(), ""}, action});
  if (args.has(edit_it) && !outcome.effects.empty()) edit_new(outcome, twins);
  context.announce(outcome);
}

}  // namespace
}  // namespace create

constexpr Command create_command{
    .name = "create",
    .group = Group::changes,
    .operands = {"TITLE", any_number},
    .options = {create::options, changes::options},
    .summary = "Create a ticket and print its ID",
    .example = R"(tk create "Login times out" -t bug -p 1 --tags auth)",
    .doing = "creating ticket",
    .run = create::run,
};

}  // namespace tk::cli
