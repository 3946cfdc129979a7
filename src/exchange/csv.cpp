#include "tk/exchange/export.hpp"
#include "tk/render/fields.hpp"
#include "tk/ticket/editing/editor.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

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

// The columns are fixed, since scripts count them. The body stands before the dates.
constexpr auto columns =
    std::span(ticket::listed_keys).first(static_cast<std::size_t>(ticket::Key::defer) + 1);

void print_cells(Output& out, std::string body, const std::function<std::string(ticket::Key)>& text_of_key) {
  std::vector<std::string> cells;
  for (const ticket::Key key : columns) cells.push_back(csv_cell(text_of_key(key)));
  cells.insert(cells.begin() + static_cast<std::ptrdiff_t>(ticket::Key::due), csv_cell(std::move(body)));
  out.line("{}", ticket::join(cells, ","));
}

}  // namespace

void print_csv_heading(Output& out) {
  print_cells(out, "body", [](ticket::Key key) { return std::string(spec_of(key).column); });
}

void print_csv_line(Output& out, const Row& row, std::string_view bytes) {
  print_cells(out, ticket::to_utf8(ticket::Editor(bytes).body()),
              [&](ticket::Key key) { return render::column_text(row, key); });
}

}  // namespace tk::exchange
