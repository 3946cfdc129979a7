#include "tk/exchange/export.hpp"

#include "tk/cli/list_flags.hpp"
#include "tk/web/page_data.hpp"

namespace tk::cli {
namespace exporting {
namespace {

constexpr Option format{"--format",      0, "FORMAT", "jsonl (the default), csv or html", Completes::choices,
                        "jsonl|csv|html"};
constexpr std::array options{&format};

enum class Format : std::uint8_t { jsonl, csv, html };

void run(Context& context) {
  const auto wanted = context.args().choice_as<Format>(format);
  if (wanted != Format::html && context.args().has(global::recursive))
    throw invalid("this format holds one project, so it needs -C and not -R",
                  "`tk -R ls --json` and `tk -R export --format html` take several.");
  const app::Selection selection = selection_from(context).with_archive();
  Output& out = context.out();
  if (wanted == Format::html) {
    const app::View view(context.projects(), {selection, store::Need::certainty});
    context.console().report(view.problems());
    return web::print_html(out, context.projects(), view);
  }
  const workflow::Listing listing =
      app::list(context.projects(), selection, {.need = store::Need::certainty}).listing;
  context.console().report(listing.problems);
  if (wanted == Format::csv) exchange::print_csv_heading(out);
  // The rows have passed their checksums, so no damage can make this start over.
  exchange::print_each_file(out, context.project().store().prepare(store::Need::names), listing.rows,
                            wanted == Format::csv ? exchange::print_csv_line : exchange::print_json_line);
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
