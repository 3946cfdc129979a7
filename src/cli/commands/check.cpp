#include "tk/team/check.hpp"

#include "tk/cli/context.hpp"
#include "tk/render/json_writer.hpp"
#include "tk/ticket/text.hpp"
#include "tk/ticket/unicode.hpp"

namespace tk::cli {
namespace check {
namespace {

using workflow::Finding;

// A fix must reach the same tickets when it is pasted into the same shell.
workflow::Fix::Flags place_of(const Arguments& args) {
  workflow::Fix::Flags flags;
  for (const std::string& directory : args.values(global::cwd))
    flags.git += " -C " + ticket::shell_word(directory);
  flags.tk = flags.git;
  for (const Option* option : {&global::config, &global::ticket_dir}) {
    for (const std::string& value : args.values(*option))
      flags.tk += text_of(" {} {}", option->name, ticket::shell_word(value));
  }
  return flags;
}

void print_json(Output& out, const std::vector<Finding>& findings, const workflow::Fix::Flags& place) {
  render::put_json_array(out, findings, [&](const Finding& finding) {
    render::JsonObject object(out);
    object.text("file", finding.file).number("line", static_cast<std::size_t>(finding.line));
    object.text("kind", Finding::kind_names.at(static_cast<std::size_t>(finding.kind)));
    object.text("message", finding.message).text("fix", finding.fix.command(place));
    object.text("severity", finding.severity == workflow::Severity::error ? "error" : "warning").close();
  });
  out.put('\n');
}

void run(Context& context) {
  const workflow::CheckReport report = team::check(context.project());
  const workflow::Fix::Flags place = place_of(context.args());
  const auto is_error = [](const Finding& finding) { return finding.severity == workflow::Severity::error; };
  const bool failed = std::any_of(report.findings.begin(), report.findings.end(), is_error);
  if (failed) context.console().exit_with(ExitCode::failure);
  Output& out = context.out();
  if (context.args().has(json_array)) return print_json(out, report.findings, place);
  for (const Finding& finding : report.findings) {
    if (!is_error(finding)) {
      context.console().remark(text_of("{}:{}: warning: {}\n  fix: {}", finding.file, finding.line,
                                       finding.message, finding.fix.command(place)));
      continue;
    }
    out.text(text_of("{}:{}:", ticket::to_utf8(finding.file), finding.line), Style::bold);
    out.line(" {}\n  fix: {}", finding.message, ticket::to_utf8(finding.fix.command(place)));
  }
  if (!failed) out.line("No problems in {} ticket{}", report.tickets, report.tickets == 1 ? "" : "s");
}

}  // namespace
}  // namespace check

constexpr Command check_command{
    .name = "check",
    .group = Group::upkeep,
    .options = {array_options},
    .summary = "Read every ticket and report what is wrong",
    .details =
        "It finds invalid files, conflict markers, references to missing tickets, cycles and the like, and "
        "then exits with 1. Warnings, such as a missing merge driver, go to standard error and do not fail.",
    .example = "tk check",
    .doing = "checking tickets",
    .run = check::run,
};

}  // namespace tk::cli
