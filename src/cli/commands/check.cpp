#include "tk/team/check.hpp"

#include "tk/cli/context.hpp"
#include "tk/os/environment.hpp"
#include "tk/os/path.hpp"
#include "tk/render/json_writer.hpp"
#include "tk/team/discovery.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::cli {
namespace check {
namespace {

using workflow::Finding;

constexpr Option base{"--base", 0, "REV", "Only warn of the faults that this commit has too"};
constexpr Option format{
    "--format",         0,
    "FORMAT",           "text (the default), json, or github for a workflow's annotations",
    Completes::choices, "text|json|github"};
constexpr std::array options{&base, &format, &json_array};
enum class Format : std::uint8_t { text, json, github };

bool is_error(const Finding& finding) { return finding.severity == workflow::Severity::error; }
std::string_view severity_of(const Finding& finding) { return is_error(finding) ? "error" : "warning"; }
std::string_view kind_of(const Finding& finding) {
  return Finding::kind_names.at(static_cast<std::size_t>(finding.kind));
}

// A fix must reach the same tickets when it is pasted into the same shell.
std::string fix_in(const Context& context, const Project& project, workflow::Fix fix) {
  const Arguments& args = context.args();
  workflow::Fix::Flags flags;
  for (const std::string& directory : args.values(global::cwd))
    flags.git += " -C " + ticket::shell_word(directory);
  if (!project.name().empty()) {
    flags.git += " -C " + ticket::shell_word(project.name());
    if (fix.kind == workflow::Fix::Kind::untrack) fix.operands = {os::real_path(fix.operands.front())};
  }
  flags.tk = flags.git;
  for (const Option* option : {&global::config, &global::ticket_dir}) {
    for (const std::string& value : args.values(*option))
      flags.tk += text_of(" {} {}", option->name, ticket::shell_word(value));
  }
  return fix.command(flags);
}

struct Found {
  const Project* project;
  Finding finding;
  std::string fix;
};

void print_json(Output& out, const std::vector<Found>& findings) {
  render::put_json_array(out, findings, [&](const Found& one) {
    const Finding& finding = one.finding;
    render::JsonObject object(out);
    object.text("file", finding.file).number("line", static_cast<std::size_t>(finding.line));
    object.text("kind", kind_of(finding));
    object.text("message", finding.message).text("fix", one.fix).project(one.project->name());
    object.text("severity", severity_of(finding));
    if (finding.is_inherited) object.flag("inherited", true);
    object.close();
  });
  out.put('\n');
}

// A workflow command ends at a line break, and a property of one at a colon or a comma.
std::string for_github(std::string_view text, std::string_view special = "%\r\n") {
  std::string escaped;
  for (const char c : ticket::to_utf8(text))
    escaped += ticket::includes(special, c) ? text_of("%{:02X}", int{c}) : std::string(1, c);
  return escaped;
}

// GitHub finds a file by its path from the top of the repository.
void print_annotation(Output& out, const Finding& finding, const std::optional<git::Checkout>& checkout,
                      const std::string& fix) {
  const auto path =
      checkout
          ? git::path_in(*checkout, os::normal_path(os::join_path(os::current_directory(), finding.file)))
          : std::nullopt;
  out.line("::{} file={},line={},title=tk {}::{}", severity_of(finding),
           for_github(path.value_or(finding.file), "%\r\n:,"), finding.line, kind_of(finding),
           for_github(finding.message + "\nfix: " + fix));
}

void print_line(Context& context, const Finding& finding, const std::string& fix) {
  if (!is_error(finding)) {
    const std::string since =
        finding.is_inherited ? text_of(" (also in {})", context.args().value(base).value()) : "";
    return context.console().remark(
        text_of("{}:{}: warning: {}{}\n  fix: {}", finding.file, finding.line, finding.message, since, fix));
  }
  context.out().text(text_of("{}:{}:", ticket::to_utf8(finding.file), finding.line), Style::bold);
  context.out().line(" {}\n  fix: {}", finding.message, ticket::to_utf8(fix));
}

workflow::CheckReport report_of(Context& context, Project& project,
                                const std::optional<std::string>& revision, Format wanted) {
  const Arguments& args = context.args();
  project.check_directory();
  project.remark_if_sparse();
  const auto earlier =
      revision ? context.projects().as_of(project, *revision, history::IndexUse::none) : nullptr;
  const std::string ci = ticket::lowered(os::variable("CI").value_or("0"));
  const bool merges_here = (ci == "0" || ci == "false") && wanted != Format::github && !args.has(global::at);
  workflow::CheckReport report =
      team::check(project, merges_here ? team::Driver::wanted : team::Driver::needless);
  if (earlier) team::excuse_inherited(report, project, *earlier);
  if (earlier) team::check_finishes(report, project, earlier->tree()->commit());
  team::follow_references(report, project);
  return report;
}

void mention_projects_below(Context& context) {
  std::vector<Error> ignored;
  std::vector<std::string> others = team::find_projects(ignored);
  std::erase(others, ".");
  if (!others.empty())
    context.console().remark(
        text_of("note: {} has tickets of its own, which `tk -R check` takes in", others.front()));
}

void run(Context& context) {
  context.args().check_exclusive({&format, &json_array});
  const Format wanted =
      context.args().has(json_array) ? Format::json : context.args().choice_as<Format>(format);
  app::Projects& projects = context.projects();
  const auto revision = context.args().filled(base);
  std::vector<Found> findings;
  std::size_t tickets = 0;
  for (const auto& [project, report] :
       projects.ask([&](Project& one) { return report_of(context, one, revision, wanted); })) {
    context.warn_of_unknown_keys(*project);
    for (const Finding& finding : report.findings)
      findings.push_back({project, finding, fix_in(context, *project, finding.fix)});
    tickets += report.tickets;
  }
  const bool failed =
      projects.has_faults() ||
      std::any_of(findings.begin(), findings.end(), [](const Found& one) { return is_error(one.finding); });
  if (failed) context.console().exit_with(ExitCode::failure);
  Output& out = context.out();
  if (wanted == Format::json) return print_json(out, findings);
  for (const auto& [project, finding, fix] : findings) {
    if (wanted == Format::github) print_annotation(out, finding, project->checkout(), fix);
    if (wanted == Format::text) print_line(context, finding, fix);
  }
  const bool has_old = std::any_of(findings.begin(), findings.end(),
                                   [](const Found& one) { return one.finding.is_inherited; });
  if (!failed)
    out.line("No {}problems in {} ticket{}", has_old ? "new " : "", tickets, tickets == 1 ? "" : "s");
  if (!projects.are_several() && out.is_terminal()) mention_projects_below(context);
}

}  // namespace
}  // namespace check

constexpr Command check_command{
    .name = "check",
    .group = Group::upkeep,
    .options = {check::options},
    .summary = "Read every ticket and report what is wrong",
    .details =
        "It finds invalid files, conflict markers, references to missing tickets, cycles and the like, and "
        "then exits with 1. Warnings, such as a missing merge driver, go to standard error and do not fail.",
    .example = "tk check",
    .doing = "checking tickets",
    .run = check::run,
    .takes_several = true,
};

}  // namespace tk::cli
