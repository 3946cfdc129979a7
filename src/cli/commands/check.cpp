#include "tk/workflow/check.hpp"

#include "tk/cli/context.hpp"
#include "tk/cli/json.hpp"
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
    JsonObject object(out);
    object.text("file", finding.file)
        .number("line", static_cast<std::size_t>(finding.line))
        .text("kind", finding.kind);
    object.text("message", finding.message).text("fix", finding.fix).close();
  }
  out.put("]\n");
}

void run(Context& context) {
  const workflow::CheckReport report = workflow::check(context.project());
  if (!report.findings.empty()) context.console().exit_with(ExitCode::failure);
  Output& out = context.out();
  if (context.args().has(json)) return print_json(out, report.findings);
  for (const workflow::Finding& finding : report.findings) {
    out.text(text_of("{}:{}:", ticket::to_utf8(finding.file), finding.line), Style::bold);
    out.line(" {}\n  fix: {}", finding.message, ticket::to_utf8(finding.fix));
  }
  if (report.findings.empty())
    out.line("No problems in {} ticket{}", report.tickets, report.tickets == 1 ? "" : "s");
}

}  // namespace
}  // namespace check

constexpr Command check_command{
    .name = "check",
    .group = Group::upkeep,
    .options = {check::options},
    .summary = "Read every ticket and report what is wrong",
    .details =
        "It finds invalid files, conflict markers, references to missing tickets, cycles, an id unlike the "
        "file name, a status "
        "at odds with closed:, "
        "closed parents of unfinished children, tickets over a cache limit, and a cache tracked by git. The "
        "exit code is 1 if "
        "there are any.",
    .example = "tk check",
    .doing = "checking tickets",
    .run = check::run,
};

}  // namespace tk::cli
