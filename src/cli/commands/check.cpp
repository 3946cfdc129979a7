#include "tk/workflow/check.hpp"

#include "tk/cli/context.hpp"
#include "tk/render/json_writer.hpp"
#include "tk/ticket/text.hpp"
#include "tk/ticket/unicode.hpp"

namespace tk::cli {
namespace check {
namespace {

constexpr Option json{"--json", 0, "", "Print a JSON array"};
constexpr std::array options{&json};

void print_json(Output& out, const std::vector<workflow::Finding>& findings) {
  out.put('[');
  for (const workflow::Finding& finding : findings) {
    if (&finding != findings.data()) out.put(',');
    render::JsonObject object(out);
    object.text("file", finding.file)
        .number("line", static_cast<std::size_t>(finding.line))
        .text("kind", finding.kind);
    object.text("message", finding.message).text("fix", finding.fix);
    object.text("severity", finding.severity == workflow::Severity::error ? "error" : "warning").close();
  }
  out.put("]\n");
}

// A fix must reach the same tickets when it is pasted into the same shell.
std::string with_same_place(const Arguments& args, const std::string& fix) {
  if (!fix.starts_with("tk ") && !fix.starts_with("git ")) return fix;
  const std::size_t program_end = fix.find(' ');
  std::string flags;
  for (const Option* option : {&global::cwd, &global::config, &global::ticket_dir}) {
    if (option != &global::cwd && !fix.starts_with("tk ")) break;
    for (const std::string& value : args.values(*option))
      flags += text_of(" {} {}", option == &global::cwd ? "-C" : option->name, ticket::shell_word(value));
  }
  return fix.substr(0, program_end) + flags + fix.substr(program_end);
}

void run(Context& context) {
  workflow::CheckReport report = workflow::check(context.project(), team::git_findings(context.project()));
  for (workflow::Finding& finding : report.findings)
    finding.fix = with_same_place(context.args(), finding.fix);
  const auto is_error = [](const workflow::Finding& finding) {
    return finding.severity == workflow::Severity::error;
  };
  const bool failed = std::any_of(report.findings.begin(), report.findings.end(), is_error);
  if (failed) context.console().exit_with(ExitCode::failure);
  Output& out = context.out();
  if (context.args().has(json)) return print_json(out, report.findings);
  for (const workflow::Finding& finding : report.findings) {
    if (!is_error(finding)) {
      context.console().remark(
          text_of("{}:{}: warning: {}\n  fix: {}", finding.file, finding.line, finding.message, finding.fix));
      continue;
    }
    out.text(text_of("{}:{}:", ticket::to_utf8(finding.file), finding.line), Style::bold);
    out.line(" {}\n  fix: {}", finding.message, ticket::to_utf8(finding.fix));
  }
  if (!failed) out.line("No problems in {} ticket{}", report.tickets, report.tickets == 1 ? "" : "s");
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
};

}  // namespace tk::cli
