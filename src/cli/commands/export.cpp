#include "tk/exchange/export.hpp"

#include "tk/cli/list_flags.hpp"
#include "tk/cli/projects.hpp"
#include "tk/web/page_data.hpp"

namespace tk::cli {
namespace exporting {
namespace {

constexpr Option format{"--format",      0, "FORMAT", "jsonl (the default), csv or html", Completes::choices,
                        "jsonl|csv|html"};
constexpr std::array options{&format};

enum class Format : std::uint8_t { jsonl, csv, html };

web::RowsOf rows_in(Context& context) {
  workflow::ListRequest request{.criteria = criteria_from(context)};
  if (request.criteria.scope == Scope::live) request.criteria.scope = Scope::all;
  team::GitProject& project = context.project();
  project.store().prepare(store::Need::certainty);
  workflow::Listing listing = project.store().query(store::Need::contents, [&](const Snapshot& snapshot) {
    return workflow::list(project, snapshot, request);
  });
  context.console().report(listing.problems);
  return {&project, std::move(listing.rows)};
}

void run(Context& context) {
  const auto wanted = context.args().choice_as<Format>(format);
  if (wanted != Format::html && context.args().has(global::recursive))
    throw invalid("this format holds one project, so it needs -C and not -R",
                  "`tk -R ls --json` and `tk -R export --format html` take several.");
  Projects projects(context);
  const std::vector<web::RowsOf> parts = projects.ask(rows_in);
  for (std::size_t at = 0; at < parts.size(); ++at) projects.note_rows(*projects.all()[at], parts[at].rows);
  Output& out = context.out();
  if (wanted == Format::html) return web::print_html(out, parts);
  if (wanted == Format::csv) exchange::print_csv_heading(out);
  // The rows have passed their checksums, so no damage can make this start over.
  context.project().store().query(store::Need::names, [&](const Snapshot& snapshot) {
    exchange::print_each_file(out, snapshot, parts.front().rows,
                              wanted == Format::csv ? exchange::print_csv_line : exchange::print_json_line);
    return true;
  });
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
    .takes_several = true,
};

}  // namespace tk::cli
