#include "tk/cli/list_flags.hpp"
#include "tk/render/json_writer.hpp"
#include "tk/ticket/text.hpp"
#include "tk/ticket/unicode.hpp"

namespace tk::cli {
namespace exporting {
namespace {

constexpr Option format{"--format",         0,          "FORMAT", "jsonl (the default) or csv",
                        Completes::choices, "jsonl|csv"};
constexpr std::array options{&format};

void print_json_line(Output& out, const Row& row, std::string_view bytes) {
  const ticket::Document document = ticket::decode(bytes);
  render::put_open_object(out, row);
  out.put(R"(,"text":)");
  render::put_json(out, document.text);
  if (const ticket::Charset charset = document.encoding.charset; charset != ticket::Charset::utf8) {
    out.put(text_of(R"(,"charset":"{}")", ticket::charset_names.at(static_cast<std::size_t>(charset))));
  }
  if (!ticket::is_utf8(document.text)) {
    out.put(R"(,"text_hex":")");
    for (const char byte : document.text) out.put(text_of("{:02x}", static_cast<unsigned char>(byte)));
    out.put('"');
  }
  if (document.encoding.byte_order_mark) out.put(R"(,"byte_order_mark":true)");
  if (document.encoding.carriage_returns) out.put(R"(,"carriage_returns":true)");
  out.put("}\n");
}

std::string csv_cell(std::string text) {
  // A spreadsheet runs a cell that starts with one of these, even after spaces. The apostrophe makes it text.
  if (ticket::trim_start(text).find_first_of("=+-@") == 0 || text.find_first_of("\t\r") == 0)
    text.insert(0, 1, '\'');
  if (text.find_first_of(",;\t\"\r\n") == std::string::npos) return text;
  return '"' + ticket::replace_all(text, "\"", "\"\"") + '"';
}

void print_csv_line(Output& out, const Row& row, std::string_view bytes) {
  for (std::size_t column = 0; column <= static_cast<std::size_t>(render::Column::external_ref); ++column) {
    out.text(csv_cell(render::column_text(row, static_cast<render::Column>(column))) + ',');
  }
  // The dates come last, so that the first release's columns keep their places.
  out.line("{},{},{}", csv_cell(ticket::to_utf8(ticket::Editor(bytes).body())),
           csv_cell(render::column_text(row, render::Column::due)),
           csv_cell(render::column_text(row, render::Column::defer)));
}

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
  if (csv)
    out.line("{}",
             ticket::replace_all(ticket::replace_all(render::column_choices, "|due", "|body|due"), "|", ","));
  // A batch at a time, so that memory does not grow with the directory.
  for (std::span<const Row> rest = listing.rows; !rest.empty();) {
    const std::span<const Row> batch = rest.first(std::min<std::size_t>(rest.size(), 2048));
    rest = rest.subspan(batch.size());
    std::vector<std::optional<std::string>> files(batch.size());
    project.store().read_each(batch, [&](std::size_t at, std::string_view bytes) { files[at] = bytes; });
    for (std::size_t at = 0; at < batch.size(); ++at) {
      if (files[at]) (csv ? print_csv_line : print_json_line)(out, batch[at], *files[at]);
    }
  }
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
