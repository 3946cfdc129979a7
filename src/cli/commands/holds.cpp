#include "tk/cli/list_flags.hpp"
#include "tk/render/display.hpp"
#include "tk/team/all_holds.hpp"
#include "tk/team/claiming.hpp"

namespace tk::cli {
namespace holds {
namespace {

struct HeldTicket : team::HeldTicket {
  const workflow::Project* project;
};

constexpr Option stale{"--stale", 0, "WHEN", "Only those with no sign of work since then, as in 2h or 7d"};
constexpr std::array options{&stale, &filter::assignee, &filter::mine, &filter::as, &json_array};

std::string_view kind_of(const team::Hold& hold) {
  return team::Hold::kind_names.at(static_cast<std::size_t>(hold.kind));
}

void print_json(Output& out, const std::vector<HeldTicket>& held) {
  render::put_json_array(out, held, [&](const HeldTicket& one) {
    render::JsonObject object(out);
    object.text("id", one.id)
        .text("title", one.title)
        .text("kind", kind_of(one.hold))
        .project(one.project->name());
    object.text_or_null("where", one.hold.where)
        .text_or_null("who", one.hold.who)
        .text_or_null("status", one.hold.status)
        .text("since", ticket::time_text(one.hold.since))
        .close();
  });
  out.put('\n');
}

std::string age_of(ticket::Time time) {
  const auto minutes =
      std::max<std::int64_t>(std::chrono::floor<std::chrono::minutes>(workflow::now() - time).count(), 0);
  if (minutes < 120) return text_of("{} min ago", minutes);
  return minutes < std::int64_t{48} * 60 ? text_of("{} hours ago", minutes / 60)
                                         : text_of("{} days ago", minutes / 60 / 24);
}

void print_lines(Output& out, const std::vector<HeldTicket>& held) {
  std::vector<std::array<std::string, 4>> cells;
  std::array<std::size_t, 4> widths{};
  for (const HeldTicket& one : held) {
    const team::Hold& hold = one.hold;
    const bool names_place = hold.kind != team::Hold::Kind::here && !hold.where.empty();
    cells.push_back({one.project->label(one.id),
                     text_of("[{}{}{}]", kind_of(hold), names_place ? ' ' + hold.where : "",
                             out.is_terminal() && hold.is_finished ? ", " + hold.status : ""),
                     hold.who.empty() ? "-" : hold.who,
                     out.is_terminal() ? age_of(hold.since) : ticket::time_text(hold.since)});
    for (std::size_t at = 0; at < widths.size(); ++at)
      widths.at(at) = std::max(widths.at(at), render::display_width(cells.back().at(at)));
  }
  constexpr std::array styles{Style::cyan, Style::yellow, Style::blue, Style::dim};
  for (std::size_t line = 0; line < held.size(); ++line) {
    for (std::size_t at = 0; at < widths.size(); ++at) {
      out.text(cells[line].at(at), styles.at(at));
      out.put_spaces(out.is_terminal() ? widths.at(at) - render::display_width(cells[line].at(at)) + 1 : 1);
    }
    out.line("- {}", held[line].title);
  }
}

std::vector<team::HeldTicket> holds_in(Context& context, Project& project) {
  const auto before = time_from(context.args(), stale, ticket::Calendar::Direction::past);
  project.check_directory();
  const std::vector<std::string> names = people_from(context.args()).criteria_for(project).assignees;
  try {
    if (!project.remote_name().empty() && project.tree() == nullptr) team::fetch(project);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::git) throw;
    context.console().report(
        {{error, true},
         {refused(project.name().empty()
                      ? "these are the holds as they were last fetched"
                      : text_of("the holds of {} are as they were last fetched", project.name())),
          false}});
  }
  std::vector<team::HeldTicket> held = team::all_holds(project);
  context.report_problems(project);
  if (before) project.disregard_holds_before(*before);
  std::erase_if(held, [&](const team::HeldTicket& one) {
    const auto is_holder = [&](const std::string& name) { return store::is_same_name(name, one.hold.who); };
    return (before && !project.is_stale(one.hold)) ||
           (!names.empty() && std::none_of(names.begin(), names.end(), is_holder));
  });
  return held;
}

void run(Context& context) {
  std::vector<HeldTicket> held;
  const auto ask = [&](Project& project) { return holds_in(context, project); };
  // In turn, since a fetch may ask for a password.
  for (const auto& [project, own] : context.projects().ask(ask, app::Projects::Pace::in_turn)) {
    for (const team::HeldTicket& one : own) held.push_back({one, project});
  }
  const bool is_narrowed =
      context.args().has(stale) || context.args().has(filter::assignee) || context.args().has(filter::mine);
  if (context.args().has(json_array)) return print_json(context.out(), held);
  if (held.empty() && context.out().is_terminal())
    context.out().line("{}", is_narrowed ? "No hold matches" : "Nobody holds a ticket");
  print_lines(context.out(), held);
}

}  // namespace
}  // namespace holds

constexpr Command holds_command{
    .name = "holds",
    .group = Group::views,
    .options = {holds::options},
    .summary = "List who has which unfinished ticket, and since when",
    .details =
        "A ticket is held here, by another worktree, by a branch or, if there is a remote, by a claim. It "
        "fetches from that remote first.",
    .example = "tk holds --stale 7d",
    .doing = "listing holds",
    .run = holds::run,
    .yields_to_plugin = true,
    .takes_several = true,
    .shows_unmerged = ShowsUnmerged::in_its_own_way,
};

}  // namespace tk::cli
