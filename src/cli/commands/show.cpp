#include <cerrno>

#include "tk/cli/context.hpp"
#include "tk/cli/programs.hpp"
#include "tk/os/environment.hpp"
#include "tk/render/details_json.hpp"
#include "tk/render/rows.hpp"
#include "tk/render/ticket_view.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/workflow/reading/overview.hpp"
#include "tk/workflow/reading/readiness.hpp"

namespace tk::cli {
namespace show {
namespace {

constexpr Option json{"--json", 0, "",
                      "Print each ticket as a line of JSON, with its body, notes and relations"};
constexpr std::array options{&json};

void print_section(Output& out, std::string_view heading, const std::vector<workflow::Related>& members) {
  if (members.empty()) return;
  out.put('\n');
  out.text(text_of("## {}", heading), Style::bold);
  out.put("\n\n");
  for (const workflow::Related& member : members) {
    out.put("- ");
    if (member.fault().empty()) {
      render::put_short_row(out, *member.row);
    } else {
      out.text(text_of("{} [{}]", member.id, member.fault()), Style::red);
    }
    out.put('\n');
  }
}

void print_ticket(Output& out, const ticket::Editor& file, const workflow::Relations& relations) {
  std::string frontmatter(file.text().substr(0, file.frontmatter().body));
  if (!relations.parent.empty() && relations.parent.front().fault().empty()) {
    const std::size_t end =
        ticket::trim_end(file.text().substr(0, file.frontmatter().find(ticket::Key::parent)->end)).size();
    frontmatter.insert(end, text_of("  # {}", relations.parent.front().row->brief().title));
  }
  out.text(ticket::to_utf8(frontmatter));
  out.text(ticket::to_utf8(file.body()));
  if (!file.text().ends_with('\n')) out.put('\n');
  print_section(out, "Blockers", relations.blockers);
  print_section(out, "Blocking", relations.blocking);
  print_section(out, "Children", relations.children);
  print_section(out, "Linked", relations.linked);
}

void print_json(Context& context, Project& project, const store::TicketFile& file) {
  if (file.fault) throw Error(*file.fault);

  const auto [relations, ready] = project.store().query(store::Need::contents, [&](const Snapshot& snapshot) {
    const bool is_ready =
        !file.row.is_archived() && workflow::Readiness(snapshot, project.policy(snapshot)).is_ready(file.row);
    return std::pair(workflow::relations_of(project, snapshot, file.row), is_ready);
  });
  render::put_open_object(context.out(), file.row, project);
  auto object = render::JsonObject::resume(context.out());
  render::add_details(object, ticket::Editor(file.bytes), relations);
  object.flag("ready", ready).close();
  context.out().put('\n');
}

void print_text(Context& context, Project& project, const store::TicketFile& file) {
  const store::Reading& reading = file;
  if (reading.fault && file.bytes.empty() &&
      (reading.status.size > 0 || reading.status.kind != os::FileKind::regular))
    throw Error(*reading.fault);
  Output& out = context.out();
  if (!out.is_terminal() && !out.has_colour() && project.policy().shows_bytes) return out.put(file.bytes);
  if (const auto doubt = ticket::unknown_code_page(file.bytes))
    context.console().report({{doubt->during("parsing " + file.path), false}});
  if (!reading.parsed) {
    context.console().report({{reading.fault.value(), false}});
    return out.text(ticket::decode_to_utf8(file.bytes));
  }
  if (out.is_terminal() || out.has_colour()) {
    const render::TicketView view = render::view_of(
        file, app::surroundings_of(project, file.row, app::Mentions::wanted), os::terminal_width());
    if (!out.is_terminal()) return render::print_lines(out, view.lines);
    return print_paged(out, [&] { render::print_lines(out, view.lines); });
  }
  const workflow::Relations relations = project.store().query(
      store::Need::contents,
      [&](const Snapshot& snapshot) { return workflow::relations_of(project, snapshot, file.row); });
  print_ticket(out, ticket::Editor(file.bytes), relations);
}

void run(Context& context) {
  context.args().require(0);
  for (const std::string& typed : context.args().operands()) {
    try {
      const app::Reference ticket = context.projects().find(typed);
      ticket.project->check_directory();
      (context.args().has(json) ? print_json : print_text)(context, *ticket.project, ticket.read());
    } catch (const Error& error) {
      if (error.code() == EPIPE) throw;
      context.console().report({{error, true}});
    }
  }
}

}  // namespace
}  // namespace show

constexpr Command show_command{
    .name = "show",
    .group = Group::lists,
    .operands = {"ID...", any_number, Completes::ticket, Completes::ticket},
    .options = {show::options},
    .summary = "Print tickets",
    .details =
        "A terminal gets its facts, relations and rendered Markdown. Piped, it is the file: exactly so in a "
        "native directory, and with its relations added in a classic one.",
    .example = "tk show 4k2x",
    .doing = "showing ticket",
    .run = show::run,
    .shows_unmerged = ShowsUnmerged::on_terminal,
};

}  // namespace tk::cli
