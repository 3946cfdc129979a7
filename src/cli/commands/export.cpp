#include "tk/exchange/export.hpp"

#include "tk/cli/list_flags.hpp"

namespace tk::cli {
namespace exporting {
namespace {

constexpr Option format{"--format",      0, "FORMAT", "jsonl (the default), csv or html", Completes::choices,
                        "jsonl|csv|html"};
constexpr std::array options{&format};

enum class Format : std::uint8_t { jsonl, csv, html };

// The archived tickets come last, unless only they were asked for.
workflow::Listing everything(workflow::Project& project, const Snapshot& snapshot,
                             workflow::Criteria criteria) {
  workflow::Listing all = workflow::list(project, snapshot, {.criteria = criteria});
  if (criteria.archived) return all;
  criteria.archived = true;
  const workflow::Listing archived = workflow::list(project, snapshot, {.criteria = criteria});
  all.rows.insert(all.rows.end(), archived.rows.begin(), archived.rows.end());
  all.problems.insert(all.problems.end(), archived.problems.begin(), archived.problems.end());
  return all;
}

void run(Context& context) {
  const auto wanted = context.args().choice_as<Format>(format);
  const workflow::Criteria criteria = criteria_from(context);
  workflow::Project& project = context.project();
  Output& out = context.out();
  std::vector<store::Problem> problems;
  const auto select = [&](const Snapshot& snapshot) {
    workflow::Listing listing = everything(project, snapshot, criteria);
    problems = std::move(listing.problems);
    return std::move(listing.rows);
  };
  if (wanted == Format::html) {
    exchange::print_html(out, project, select);
  } else {
    const std::vector<Row> rows = project.store().query(Freshness::exact, select);
    if (wanted == Format::csv) exchange::print_csv_heading(out);
    const auto print = wanted == Format::csv ? exchange::print_csv_line : exchange::print_json_line;
    exchange::print_each_file(out, project.store(), rows, print);
  }
  context.console().report(problems);
}

}  // namespace
}  // namespace exporting

constexpr Command export_command{
    .name = "export",
    .group = Group::upkeep,
    .options = {filter::options, exporting::options},
    .summary = "Print whole tickets as JSON Lines, CSV or a web page",
    .details =
        "`tk import` turns the JSON Lines back into the same files. The page is one file that needs no "
        "server.",
    .example = "tk export --format csv --status open > open.csv",
    .doing = "exporting tickets",
    .run = exporting::run,
};

}  // namespace tk::cli
