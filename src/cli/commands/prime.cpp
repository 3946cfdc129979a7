#include "tk/app/cards.hpp"
#include "tk/cli/agents_block.hpp"
#include "tk/cli/context.hpp"
#include "tk/render/display.hpp"
#include "tk/render/notices.hpp"
#include "tk/team/claiming.hpp"
#include "tk/ticket/editing/editor.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/reading/readiness.hpp"

namespace tk::cli {
namespace prime {
namespace {

using workflow::State;

// With their headings and the commands, the sections come to at most 50 lines.
// This is the most in each, with three, four and five of them.
constexpr std::array<std::size_t, 3> most_in_section{9, 6, 4};
constexpr std::size_t widest = 100;

using Cards = std::vector<const app::Card*>;

// Empty unless the ticket has been released with a reason.
std::string last_note_of_handover(const app::Card& card) {
  const store::TicketFile file = card.project->store().read_file(Id(card.row.id));
  if (!file.parsed) return {};
  const ticket::Editor editor(file.bytes);
  const auto notes = ticket::find_notes_section(editor.body()).value_or(ticket::NotesSection{}).notes;
  const bool is_handed_on = std::any_of(notes.begin(), notes.end(), [](const ticket::Note& note) {
    return note.text.starts_with(team::handover_lead);
  });
  return is_handed_on ? ticket::one_line(notes.back().text) : "";
}

Cards cards_where(std::span<const app::Card> cards, const std::function<bool(const app::Card&)>& holds = {}) {
  Cards kept;
  for (const app::Card& card : cards) {
    if (!holds || holds(card)) kept.push_back(&card);
  }
  return kept;
}

Cards overdue_in(const app::View& view) {
  const ticket::Calendar today = workflow::calendar();
  Cards cards = cards_where(view.cards(), [&](const app::Card& card) {
    return card.lane != State::closed && today.is_past(card.row.details().due);
  });
  const auto key = [&](const app::Card* card) {
    return std::pair(workflow::time_of(card->row, ticket::Key::due, today), card->label());
  };
  std::sort(cards.begin(), cards.end(),
            [&](const app::Card* a, const app::Card* b) { return key(a) < key(b); });
  return cards;
}

// As `3 ready, 2 blocked`. A terminal is also told when the deferred ones begin to come back.
std::string counts_in(const app::View& view, bool with_deferrals) {
  std::vector<std::string> counts;
  for (std::size_t at = 0; at < workflow::state_names.size(); ++at) {
    const std::span<const app::Card> lane = view.lane(static_cast<State>(at));
    if (lane.empty()) continue;
    counts.push_back(
        text_of("{} {}", lane.size(), ticket::replace_all(workflow::state_names.at(at), "_", " ")));
    if (!with_deferrals || static_cast<State>(at) != State::blocked) continue;
    std::multiset<std::string> dates;
    for (const app::Card& card : lane) {
      if (!card.deferred_until().empty()) dates.insert(render::deferral_words(card.deferred_until()));
    }
    if (!dates.empty())
      counts.back() += text_of(" ({} {}{})", dates.size(), *dates.begin(),
                               *dates.begin() == *dates.rbegin() ? "" : " or later");
  }
  return counts.empty() ? "none yet" : ticket::join(counts, ", ");
}

void print_section(Output& out, std::string_view heading, const Cards& cards, std::size_t most) {
  if (cards.empty()) return;
  out.put('\n');
  out.text(text_of("{} ({})\n", heading, cards.size()), Style::bold);
  for (const app::Card* card : std::span(cards).first(std::min(cards.size(), most))) {
    const cache::Details details = card->row.details();
    std::vector<std::string> remarks;
    if (!details.assignee.empty()) remarks.emplace_back(details.assignee);
    if (!details.due.empty()) remarks.push_back("due " + workflow::calendar().for_reader(details.due));
    if (card->unmerged) remarks.push_back(render::in_words(*card->unmerged));
    if (const auto hold = card->project->first_hold(card->row)) remarks.push_back(hold->short_text());
    if (const std::string note = last_note_of_handover(*card); !note.empty())
      remarks.push_back("last note: " + render::shortened(render::printable_line(note), 2 * widest));
    const std::string aside = remarks.empty() ? "" : text_of(" ({})", ticket::join(remarks, ", "));
    out.put("  ");
    out.id(card->label());
    out.line(" P{} {}{}", int{card->row.priority()},
             render::shortened(render::printable_line(details.title), widest), render::printable_line(aside));
  }
  if (cards.size() > most) out.line("  and {} more", cards.size() - most);
}

// What is said of all projects must hold for each.
void print_commands(Output& out, const std::vector<app::Of<AgentAdvice>>& each) {
  std::vector<std::string> with_rules;
  bool all_have_remotes = true;
  for (const auto& [project, advice] : each) {
    if (advice.has_rules) with_rules.push_back(render::printable_line(project->name()));
    all_have_remotes = all_have_remotes && advice.has_remote;
  }
  out.text("\nWorkflow\n", Style::bold);
  for (const auto& [command, meaning] : everyday_commands({!with_rules.empty(), all_have_remotes}))
    out.line("  {:<25}{}", command, meaning);
  if (with_rules.empty()) return;
  out.line("{}{}",
           with_rules.size() == each.size() ? "" : text_of("Only in {}: ", ticket::join(with_rules, ", ")),
           rules_for_agents);
}

void run(Context& context) {
  app::Projects& projects = context.projects();
  Output& out = context.out();
  const bool is_one = !projects.are_several();
  if (is_one) projects.only().remark_if_outside();
  const app::View view(projects, {.with_holds = out.is_terminal()});
  const auto advice = projects.ask([](Project& project) {
    return AgentAdvice{project.policy().enforces_rules, !project.remote_name().empty()};
  });
  context.mark_ids();
  if (view.cards().empty()) advice.front().project->remark_if_sparse();

  const std::string place = is_one ? projects.only().store().path()
                                   : text_of("{} project{}", advice.size(), advice.size() == 1 ? "" : "s");
  out.line("Tickets in {}: {}", render::printable_line(place), counts_in(view, out.is_terminal()));
  if (!view.problems().empty())
    out.line("Files with problems: {}. Run `tk {}check`.", view.problems().size(), is_one ? "" : "-R ");
  const Cards set_aside = cards_where(view.lane(State::blocked), [](const app::Card& card) {
    return !card.deferred_until().empty() && !last_note_of_handover(card).empty();
  });
  const Cards to_merge = cards_where(view.lane(State::closed), [](const app::Card& card) {
    return card.unmerged && !card.unmerged->finished_in.empty();
  });
  const std::size_t most =
      most_in_section.at((set_aside.empty() ? 0U : 1U) + (to_merge.empty() ? 0U : 1U)) - (is_one ? 0 : 1);
  print_section(out, "In progress", cards_where(view.lane(State::in_progress)), most);
  print_section(out, "Ready", cards_where(view.lane(State::ready)), most);
  print_section(out, "Finished, but not merged", to_merge, most);
  print_section(out, "Set aside", set_aside, most);
  print_section(out, "Overdue", overdue_in(view), most);
  print_commands(out, advice);
  if (!is_one) out.line("Here each of these needs -R, and create needs -C PROJECT.");
}

}  // namespace
}  // namespace prime

constexpr Command prime_command{
    .name = "prime",
    .group = Group::views,
    .summary = "Brief whoever picks the project up, on one screen",
    .details =
        "It gives what is in progress, ready, unmerged and overdue, and the everyday commands. It succeeds "
        "even with "
        "no tickets.",
    .example = "tk prime",
    .doing = "preparing a briefing",
    .run = prime::run,
    .yields_to_plugin = true,
    .takes_several = true,
    .shows_unmerged = ShowsUnmerged::always,
};

}  // namespace tk::cli
