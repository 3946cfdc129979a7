#include "tk/exchange/export.hpp"

#include "tk/cli/list_flags.hpp"

namespace tk::cli {
namespace exporting {
namespace {

constexpr Option format{"--format",         0,          "FORMAT", "jsonl (the default) or csv",
                        Completes::choices, "jsonl|csv"};
constexpr std::array options{&format};

void run(Context& context) {
  const bool csv = context.args().choice(format) == 1;
  const workflow::ListRequest request{.criteria = criteria_from(context)};
  workflow::Project& project = context.project();
  const workflow::Listing listing = project.store().query(Freshness::exact, [&](const Snapshot& snapshot) {
    workflow::Listing all = workflow::list(project, snapshot, request);
    if (request.criteria.archived) return all;
    workflow::ListRequest of_archive = request;
    of_archive.criteria.archived = true;
    const workflow::Listing archived = workflow::list(project, snapshot, of_archive);
    all.rows.insert(all.rows.end(), archived.rows.begin(), archived.rows.end());
    all.problems.insert(all.problems.end(), archived.problems.begin(), archived.problems.end());
    return all;
  });
  context.console().report(listing.problems);
  Output& out = context.out();
  if (csv) exchange::print_csv_heading(out);
  const auto print = csv ? exchange::print_csv_line : exchange::print_json_line;
  exchange::for_each_file(project.store(), listing.rows,
                          [&](const Row& row, std::string_view bytes) { print(out, row, bytes); });
}

}  // namespace
}  // namespace exporting

constexpr Command export_command{
    .name = "export",
    .group = Group::upkeep,
    .options = {filter::options, exporting::options},
    .summary = "Print whole tickets as JSON Lines or CSV",
    .details = "`tk import` turns the JSON Lines back into the same files.",
    .example = "tk export --format csv --status open > open.csv",
    .doing = "exporting tickets",
    .run = exporting::run,
};

}  // namespace tk::cli
