#include "tk/cli/agents_block.hpp"
#include "tk/cli/context.hpp"
#include "tk/cli/projects.hpp"
#include "tk/render/display.hpp"
#include "tk/team/claiming.hpp"
#include "tk/team/lanes.hpp"
#include "tk/ticket/editing/editor.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/reading/overview.hpp"
#include "tk/workflow/reading/readiness.hpp"

namespace tk::cli {
namespace prime {
namespace {

using workflow::State;

// With their headings and the commands, the sections come to at most 50 lines.
constexpr std::size_t most_in_three_sections = 9;
constexpr std::size_t most_in_four_sections = 6;
constexpr std::size_t widest = 100;

struct Briefing {
  workflow::Board board;
  std::vector<Row> overdue;
  std::size_t problems = 0;
  AgentAdvice advice{};
  /// For each of the blocked tickets that waits for a date.
  std::vector<std::string> deferrals{};
  /// Those of them that were handed on.
  std::vector<Row> set_aside{};
};

// Empty unless the ticket has been released with a reason.
std::string last_note_of_handover(const Snapshot& snapshot, const Row& row) {
  const store::TicketFile file = snapshot.read(Id(row.id));
  if (!file.parsed) return {};
  const ticket::Editor editor(file.bytes);
  const auto notes = ticket::find_notes_section(editor.body()).value_or(ticket::NotesSection{}).notes;
  const bool is_handed_on = std::any_of(notes.begin(), notes.end(), [](const ticket::Note& note) {
    return note.text.starts_with(team::handover_lead);
  });
  return is_handed_on ? ticket::one_line(notes.back().text) : "";
}

Briefing briefing_of(workflow::Project& project, const Snapshot& snapshot) {
  Briefing briefing{
      workflow::board_of(project, snapshot, {}),
      workflow::list(project, snapshot, {.criteria = {.overdue = true}, .sort = workflow::order_of({"due"})})
          .rows,
      snapshot.problems().size(),
      {project.policy(snapshot).enforces_rules, false}};
  workflow::Readiness readiness(snapshot, project.policy(snapshot));
  for (const Row& row : briefing.board.at(static_cast<std::size_t>(State::blocked))) {
    std::string words = readiness.deferral(row);
    if (words.empty()) continue;
    briefing.deferrals.push_back(std::move(words));
    if (!last_note_of_handover(snapshot, row).empty()) briefing.set_aside.push_back(row);
  }

  return briefing;
}

Briefing briefing_in(Context& context) {
  team::GitProject& project = context.any_project();
  project.remark_if_outside();
  Briefing briefing = project.store().query(
      store::Need::contents, [&](const Snapshot& snapshot) { return briefing_of(project, snapshot); });
  if (context.out().is_terminal()) team::show_as_taken(project, briefing.board);
  briefing.advice.has_remote = !project.remote_name().empty();
  return briefing;
}

Briefing joined(Projects& projects, const std::vector<Briefing>& parts) {
  Briefing whole;
  std::vector<const workflow::Board*> boards;
  for (std::size_t at = 0; at < parts.size(); ++at) {
    const Briefing& part = parts[at];
    boards.push_back(&part.board);
    projects.note_rows(*projects.all()[at], part.overdue);
    whole.overdue.insert(whole.overdue.end(), part.overdue.begin(), part.overdue.end());
    whole.set_aside.insert(whole.set_aside.end(), part.set_aside.begin(), part.set_aside.end());
    whole.deferrals.insert(whole.deferrals.end(), part.deferrals.begin(), part.deferrals.end());
    whole.problems += part.problems;
    whole.advice = {whole.advice.has_rules || part.advice.has_rules,
                    whole.advice.has_remote || part.advice.has_remote};
  }
  whole.board = projects.join(boards);
  const ticket::Calendar today = workflow::calendar();
  std::stable_sort(whole.overdue.begin(), whole.overdue.end(), [&](const Row& a, const Row& b) {
    return workflow::time_of(a, ticket::Key::due, today) < workflow::time_of(b, ticket::Key::due, today);
  });
  std::sort(whole.deferrals.begin(), whole.deferrals.end());
  return whole;
}

void print_section(Output& out, Projects& projects, std::string_view heading, const std::vector<Row>& rows,
                   std::size_t most_in_section) {
  if (rows.empty()) return;
  out.put('\n');
  out.text(text_of("{} ({})\n", heading, rows.size()), Style::bold);
  for (const Row& row : std::span(rows).first(std::min(rows.size(), most_in_section))) {
    Context& context = projects.owner_of(row);
    const cache::Details details = row.details();
    std::vector<std::string> remarks;
    if (!details.assignee.empty()) remarks.emplace_back(details.assignee);
    if (!details.due.empty()) remarks.push_back("due " + workflow::calendar().for_reader(details.due));
    if (const auto hold = context.any_project().first_holds({&row, 1}).front())
      remarks.push_back(hold->short_text());
    const std::string note = context.any_project().store().query(
        store::Need::names, [&](const Snapshot& snapshot) { return last_note_of_handover(snapshot, row); });
    if (!note.empty())
      remarks.push_back("last note: " + render::shortened(render::printable_line(note), 2 * widest));
    const std::string aside = remarks.empty() ? "" : text_of(" ({})", ticket::join(remarks, ", "));
    out.put("  ");
    out.id(projects.labelled(row).id);
    out.line(" P{} {}{}", int{row.priority()},
             render::shortened(render::printable_line(details.title), widest), render::printable_line(aside));
  }
  if (rows.size() > most_in_section) out.line("  and {} more", rows.size() - most_in_section);
}

void print_commands(Output& out, AgentAdvice advice) {
  out.text("\nWorkflow\n", Style::bold);
  for (const auto& [command, meaning] : everyday_commands(advice)) out.line("  {:<25}{}", command, meaning);
  if (advice.has_rules) out.line("{}", rules_for_agents);
}

void run(Context& context) {
  Projects projects(context);
  const Briefing briefing = joined(projects, projects.ask(briefing_in));
  team::GitProject& project = projects.all().front()->any_project();
  const std::size_t number = projects.all().size();
  const std::string place = projects.are_several() ? text_of("{} project{}", number, number == 1 ? "" : "s")
                                                   : project.store().path();
  const auto lane = [&](State state) -> const std::vector<Row>& {
    return briefing.board.at(static_cast<std::size_t>(state));
  };
  Output& out = context.out();
  context.mark_ids();
  std::vector<std::string> counts;
  for (std::size_t at = 0; at < briefing.board.size(); ++at) {
    if (const std::size_t count = briefing.board.at(at).size(); count > 0)
      counts.push_back(text_of("{} {}", count, ticket::replace_all(workflow::state_names.at(at), "_", " ")));
    const std::vector<std::string>& waits = briefing.deferrals;
    if (static_cast<State>(at) == State::blocked && !waits.empty() && out.is_terminal())
      counts.back() += text_of(" ({} {}{})", waits.size(), waits.front(),
                               waits.front() == waits.back() ? "" : " or later");
  }
  if (counts.empty()) project.remark_if_sparse();
  out.line("Tickets in {}: {}", render::printable_line(place),
           counts.empty() ? "none yet" : ticket::join(counts, ", "));
  if (briefing.problems > 0)
    out.line("Files with problems: {}. Run `tk {}check`.", briefing.problems,
             projects.are_several() ? "-R " : "");
  const std::size_t most = (briefing.set_aside.empty() ? most_in_three_sections : most_in_four_sections) -
                           (projects.are_several() ? 1 : 0);
  print_section(out, projects, "In progress", lane(State::in_progress), most);
  print_section(out, projects, "Ready", lane(State::ready), most);
  print_section(out, projects, "Set aside", briefing.set_aside, most);
  print_section(out, projects, "Overdue", briefing.overdue, most);
  print_commands(out, briefing.advice);
  if (projects.are_several()) out.line("Here each of these needs -R, and create needs -C PROJECT.");
}

}  // namespace
}  // namespace prime

constexpr Command prime_command{
    .name = "prime",
    .group = Group::views,
    .summary = "Brief whoever picks the project up, on one screen",
    .details =
        "It gives what is in progress, ready and overdue, and the everyday commands. It succeeds even with "
        "no tickets.",
    .example = "tk prime",
    .doing = "preparing a briefing",
    .run = prime::run,
    .yields_to_plugin = true,
    .takes_several = true,
};

}  // namespace tk::cli
