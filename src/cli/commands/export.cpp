#include "tk/exchange/export.hpp"

#include "tk/cli/list_flags.hpp"

namespace tk::cli {
namespace exporting {
namespace {

constexpr Option format{"--format",      0, "FORMAT", "jsonl (the default), csv or html", Completes::choices,
                        "jsonl|csv|html"};
constexpr std::array options{&format};

enum class Format : std::uint8_t { jsonl, csv, html };

void run(Context& context) {
  const auto wanted = context.args().choice_as<Format>(format);
  workflow::ListRequest request{.criteria = criteria_from(context)};
  if (request.criteria.scope == Scope::live) request.criteria.scope = Scope::all;
  workflow::Project& project = context.project();
  Output& out = context.out();
  project.store().look_at_every_file();
  context.console().report(project.store().query([&](const Snapshot& snapshot) {
    const workflow::Listing listing = workflow::list(project, snapshot, request);
    // The rows have passed their checksums, so no damage can make this start over.
    if (wanted == Format::csv) exchange::print_csv_heading(out);
    if (wanted == Format::html) {
      exchange::print_html(out, project, snapshot, listing.rows);
    } else {
      exchange::print_each_file(out, snapshot, listing.rows,
                                wanted == Format::csv ? exchange::print_csv_line : exchange::print_json_line);
    }
    return listing.problems;
  }));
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
