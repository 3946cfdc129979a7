#include "tk/exchange/export.hpp"
#include "tk/render/fields.hpp"
#include "tk/ticket/editor.hpp"
#include "tk/ticket/text.hpp"
#include "tk/ticket/unicode.hpp"

namespace tk::exchange {
namespace {

std::string csv_cell(std::string text) {
  // A spreadsheet runs a cell that starts with one of these, even after spaces. The apostrophe makes it text.
  const auto starts_with_any = [](std::string_view cell, std::string_view marks) {
    return !cell.empty() && ticket::includes(marks, cell.front());
  };
  if (starts_with_any(ticket::trim_start(text), "=+-@") || starts_with_any(text, "\t\r"))
    text.insert(0, 1, '\'');
  if (text.find_first_of(",;\t\"\r\n") == std::string::npos) return text;
  return '"' + ticket::replace_all(text, "\"", "\"\"") + '"';
}

}  // namespace

void print_csv_heading(Output& out) {
  out.line("{}",
           ticket::replace_all(ticket::replace_all(render::column_choices, "|due", "|body|due"), "|", ","));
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

}  // namespace tk::exchange
