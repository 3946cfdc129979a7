#include "tk/team/check.hpp"
#include "tk/team/claiming.hpp"
#include "tk/ticket/editing/editor.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/workflow/changing/transitions.hpp"

namespace tk::team {
namespace {

std::multiset<std::string> notes_in(const store::TicketFile& file) {
  std::multiset<std::string> notes;
  if (!file.parsed) return notes;
  const ticket::Editor editor(file.bytes);
  const std::string body = ticket::replace_all(ticket::to_utf8(editor.body()), "\r\n", "\n");
  for (const ticket::Note& note : ticket::find_notes_section(body).value_or(ticket::NotesSection{}).notes)
    notes.insert(note.text);
  return notes;
}

// One that arrives finished, as from another tracker, is old if it says that it was closed before the base.
bool is_newly_finished(const store::TicketFile& before, const store::TicketFile& after,
                       ticket::Time base_time) {
  if (!after.parsed || before.fault) return false;
  const ticket::Summary& summary = after.parsed->summary;
  if (before.parsed) return workflow::is_finishing(before.parsed->summary.status, summary.status);
  return summary.is_finished() && ticket::read_time(summary.closed).time.value_or(base_time) >= base_time;
}

int line_of_status(const store::TicketFile& file) {
  const ticket::Editor editor(file.bytes);
  return editor.frontmatter().find(ticket::Key::status)->line;
}

}  // namespace

void check_finishes(workflow::CheckReport& report, GitProject& project, const std::string& base) {
  if (project.location().config.close_requires.empty()) return;
  history::History& history = project.history();
  const ticket::Time base_time = git::commit_named(history.objects(), base).time();
  for (const history::Step& step : history.tickets_over(history.range_for(base))) {
    if (!step.after) continue;
    const store::TicketFile after = project.store().read_file(Id(step.id()));
    const store::TicketFile before =
        after.row.is_finished() ? history.copies().file(step.before.front()) : store::TicketFile{};
    if (!is_newly_finished(before, after, base_time)) continue;

    // Any note that has come since may be the reason, but for that of a release.
    std::multiset<std::string> notes = notes_in(after);
    std::erase_if(notes, [](const std::string& note) { return note.starts_with(handover_lead); });
    for (const std::string& old : notes_in(before)) notes.extract(old);
    if (std::any_of(notes.begin(), notes.end(),
                    [](const std::string& note) { return note.starts_with(workflow::forced_lead); }))
      continue;

    const std::string& word = after.parsed->summary.status.word;
    const auto unmet = project.store().query(Need::names, [&](const Snapshot& snapshot) {
      return workflow::unmet_conditions(project, snapshot, after, word, !notes.empty());
    });
    if (unmet.empty()) continue;
    report.findings.push_back(
        {after.path,
         line_of_status(after),
         workflow::Finding::Kind::unmet_condition,
         text_of("it is {}, but close_requires is not met: {}", word, ticket::join(unmet, "; ")),
         {workflow::Fix::Kind::set_status, {step.id(), word}}});
  }
  std::stable_sort(report.findings.begin(), report.findings.end(),
                   [](const auto& a, const auto& b) { return a.file < b.file; });
}

}  // namespace tk::team
