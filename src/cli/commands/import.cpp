#include "tk/exchange/import.hpp"

#include "tk/cli/context.hpp"
#include "tk/os/path.hpp"

namespace tk::cli {
namespace importing {
namespace {

using exchange::Source;

constexpr Option from{"--from",           0,
                      "SOURCE",           "jsonl (the default), as `tk export` writes it, or github",
                      Completes::choices, "jsonl|github"};
constexpr std::array options{&from};

std::vector<Id> import_file(Context& context, const std::string& path, Source source) {
  workflow::Project& project = context.any_project();
  constexpr std::size_t largest = os::mebibytes(512);
  const std::string bytes = path == "-" ? os::read_standard_input(largest) : os::read_file(path, largest);
  try {
    const exchange::Records input = exchange::read_records(bytes, source, project.vocabulary());
    exchange::ImportResult result = exchange::import_records(project, input.records);
    for (const auto& [what, count] : input.left_out)
      context.console().remark(text_of("left out {}: {}", what, count));
    if (result.foreign_parents > 0)
      context.console().remark(
          text_of("parents that are not here, kept as parent_url: {}", result.foreign_parents));
    for (const Id& id : result.skipped)
      context.console().remark(text_of("skipping {}: it already exists", id.text()));
    return std::move(result.added);
  } catch (const Error& error) {
    throw error.context().empty() ? error.during("importing " + (path == "-" ? "standard input" : path))
                                  : error;
  }
}

void run_import(Context& context) {
  const auto source = context.args().choice_as<Source>(from);
  const std::size_t count = import_file(context, context.args().operand(0, "FILE"), source).size();
  context.announce(text_of("Imported {} ticket{}\n", count, count == 1 ? "" : "s"));
}

void run_migrate_beads(Context& context) {
  std::string path = ".beads/issues.jsonl";
  if (!os::status_of_path(path))
    path = os::join_path(os::parent_path(context.any_project().store().path()), path);
  if (!os::status_of_path(path))
    throw Error(Error::Kind::missing, ".beads/issues.jsonl not found",
                "Newer versions of beads write it only when asked: `bd export -o .beads/issues.jsonl`.");
  context.any_project().prefer(ticket::Dialect::classic);
  const std::vector<Id> added = import_file(context, path, Source::beads);
  std::string lines;
  for (const Id& id : added) lines += text_of("Migrated: {}\n", id.text());
  context.announce(text_of("{}Migrated {} tickets from beads\n", lines, added.size()));
}

}  // namespace
}  // namespace importing

constexpr Command import_command{
    .name = "import",
    .group = Group::upkeep,
    .operands = {"FILE", 1, Completes::file},
    .options = {importing::options, changes::options},
    .summary = "Add tickets from an export or from GitHub",
    .details =
        "The whole input is checked before anything is written, and no ticket is overwritten. - reads "
        "standard input. For github, "
        "the input is that of: gh issue list --json "
        "number,title,body,state,labels,assignees,createdAt,closedAt,url,comments,stateReason,milestone,"
        "issueType,parent",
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
