#include <map>
#include <set>

#include "tk/cli/context.hpp"
#include "tk/exchange/records.hpp"
#include "tk/exchange/tasks.hpp"
#include "tk/os/path.hpp"
#include "tk/os/temp_file.hpp"

namespace tk::cli {
namespace importing {
namespace {

using exchange::InputFormat;

constexpr Option from{
    "--from",           0,
    "SOURCE",           "jsonl (the default), as `tk export` writes it, github, backlog or beans",
    Completes::choices, "jsonl|github|backlog|beans"};
constexpr std::array options{&from};

bool is_folder(InputFormat format) { return format == InputFormat::backlog || format == InputFormat::beans; }

exchange::Records read_input(workflow::Project& project, const std::string& path, InputFormat format) {
  constexpr std::size_t largest = os::mebibytes(512);
  const bool is_directory =
      path != "-" && os::status_of_path(path).value_or(os::FileStatus{}).kind == os::FileKind::directory;
  if (is_folder(format) && !is_directory) throw invalid("no such folder");
  if (is_directory && !is_folder(format))
    throw invalid("this is a folder", "`--from` names the tracker that it is from.");
  if (!is_directory)
    return exchange::read_records(
        path == "-" ? os::read_standard_input(largest) : os::read_file(path, largest), format,
        project.vocabulary());
  // Its lists have no workflow rules, and call started tasks ready.
  if (format == InputFormat::backlog) project.prefer(ticket::Dialect::classic);
  return project.store().query(store::Need::certainty, [&](const Snapshot& snapshot) {
    return (format == InputFormat::backlog ? exchange::read_backlog : exchange::read_beans)(path, snapshot);
  });
}

void report(Console& console, const exchange::Records& input, const exchange::ImportResult& result,
            InputFormat format) {
  for (const auto& [what, count] : input.changed) console.remark(text_of("changed {}: {}", what, count));
  for (const auto& [what, count] : input.left_out) console.remark(text_of("left out {}: {}", what, count));
  constexpr std::size_t most_doubts = 20;
  for (const std::string& doubt : std::span(result.doubts).first(std::min(result.doubts.size(), most_doubts)))
    console.remark("note: " + doubt);
  if (result.doubts.size() > most_doubts)
    console.remark(text_of("note: and {} more of the kind", result.doubts.size() - most_doubts));
  if (result.foreign_parents > 0)
    console.remark(text_of("parents that are not here, kept as parent_url: {}", result.foreign_parents));
  if (result.made_classic > 0)
    console.remark(
        text_of("written as classic files, for a status, type or priority that a native one cannot have: {}",
                result.made_classic));
  if (is_folder(format) && !result.skipped.empty())
    return console.remark(text_of("skipped tasks that were imported before: {}", result.skipped.size()));
  for (const Id& id : result.skipped) console.remark(text_of("skipping {}: it already exists", id.text()));
}

// A classic file takes a value that is not understood, which should not wait for the next listing to be told.
void report_doubts(Context& context, const std::vector<Id>& added) {
  const std::set<Id> ids(added.begin(), added.end());
  for (const store::Problem& problem : context.any_project().store().query(
           store::Need::names, [](const Snapshot& snapshot) { return snapshot.problems(); })) {
    if (!problem.fatal && ids.contains(Id(problem.id))) context.console().warn(problem.error);
  }
}

void report_unknown_statuses(Context& context, const std::vector<Id>& added) {
  const auto count_them = [&](const Snapshot& snapshot) {
    std::map<std::string, std::size_t> counts;
    for (const Id& id : added) {
      const auto row = snapshot.find_valid(id.text());
      if (row && row->stage() == ticket::Stage::other) ++counts[std::string(row->brief().status)];
    }
    return counts;
  };
  for (const auto& [word, count] : context.any_project().store().query(store::Need::names, count_them))
    context.console().remark(
        text_of("note: neither ready nor finished, unless the config's `statuses` gives a stage to `{}`: {}",
                word, count));
}

bool has_tickets(workflow::Project& project) {
  return project.store().query(store::Need::names,
                               [](const Snapshot& snapshot) { return snapshot.census().total() > 0; });
}

std::vector<Id> import_file(Context& context, const std::string& path, InputFormat format) {
  workflow::Project& project = context.any_project();
  try {
    const exchange::Records input = read_input(project, path, format);
    exchange::ImportResult result = exchange::import_records(project, input.records);
    report(context.console(), input, result, format);
    report_doubts(context, result.added);
    report_unknown_statuses(context, result.added);
    return std::move(result.added);
  } catch (const Error& error) {
    throw error.context().empty() ? error.during("importing " + (path == "-" ? "standard input" : path))
                                  : error;
  }
}

// No dialect's defaults list what beans calls ready, so a project that has nothing yet gets a config.
std::optional<std::string> config_to_write(workflow::Project& project, InputFormat format) {
  const config::Location& location = project.location();
  const bool is_new = format == InputFormat::beans && !location.chosen && location.project_config.empty() &&
                      !location.config.dialect && !location.config.rules && !has_tickets(project);
  return is_new
             ? std::optional(os::normal_path(os::join_path(os::parent_path(location.directory), ".tk.json")))
             : std::nullopt;
}

void run_import(Context& context) {
  const auto format = context.args().choice_as<InputFormat>(from);
  const auto config = config_to_write(context.any_project(), format);
  std::size_t count = 0;
  const app::Outcome outcome = app::record(context.any_project(), [&](app::Outcome& own) {
    count = import_file(context, context.args().operand(0, "FILE"), format).size();
    own.effects.push_back({.kind = Effect::Kind::imported, .count = count});
  });
  if (config) {
    os::replace_file(*config, "{\n  \"dialect\": \"native\",\n  \"rules\": false\n}\n");
    context.console().remark(
        text_of("wrote {}, so that a child need not wait for its parent to start", *config));
  } else if (is_folder(format) && count > 0 && context.any_project().policy().enforces_rules)
    context.console().remark(
        text_of("note: here a child is not ready until its parent is started. {}", workflow::rules_hint));
  context.announce(outcome);
}

void run_migrate_beads(Context& context) {
  std::string path = ".beads/issues.jsonl";
  if (!os::status_of_path(path))
    path = os::join_path(os::parent_path(context.any_project().store().path()), path);
  if (!os::status_of_path(path))
    throw Error(Error::Kind::missing, ".beads/issues.jsonl not found",
                "Newer versions of beads write it only when asked: `bd export -o .beads/issues.jsonl`.");
  context.any_project().prefer(ticket::Dialect::classic);
  context.announce(app::record(context.any_project(), [&](app::Outcome& outcome) {
    const std::vector<Id> added = import_file(context, path, InputFormat::beads);
    for (const Id& id : added) outcome.effects.push_back({Effect::Kind::migrated, id.text()});
    outcome.effects.push_back({.kind = Effect::Kind::all_migrated, .count = added.size()});
  }));
}

}  // namespace
}  // namespace importing

constexpr Command import_command{
    .name = "import",
    .group = Group::upkeep,
    .operands = {"FILE|DIR", 1, Completes::file},
    .options = {importing::options, changes::options},
    .summary = "Add tickets from an export, a plan or another tracker",
    .details =
        "The whole input is checked before anything is written, and no ticket is overwritten. - reads "
        "standard input. A plan has a line of JSON for each ticket, with a title and any other keys of `tk "
        "export`. Its parent and blocked_by are titles in the plan, or whole IDs. For github, the input is "
        "that of: gh issue list --json "
        "number,title,body,state,labels,assignees,createdAt,closedAt,url,comments,stateReason,milestone,"
        "issueType,parent,blockedBy",
    .example = "tk import issues.json --from github",
    .doing = "importing tickets",
    .run = importing::run_import,
    .needs_files = true,
};

constexpr Command migrate_beads_command{
    .name = "migrate-beads",
    .group = Group::plumbing,
    .options = {changes::options},
    .summary = "Add the tickets in .beads/issues.jsonl",
    .details = "No ticket is overwritten.",
    .example = "tk migrate-beads",
    .doing = "migrating from beads",
    .run = importing::run_migrate_beads,
    .needs_files = true,
};

}  // namespace tk::cli
