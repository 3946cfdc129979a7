// Finding the boxes of a body of any size, a piece at a time.
#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/text/markdown.hpp"
#include "tk/ticket/text/prose.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::ticket {
namespace {

constexpr std::size_t piece_size = std::size_t{64} << 10U;

// The column of the line's list marker, if it starts an item.
std::optional<std::size_t> item_column(std::string_view line) {
  const std::size_t column = std::min(line.find_first_not_of(" \t>"), line.size());
  const std::string_view rest =
      line.substr(std::min(line.find_first_not_of("0123456789", column), line.size()));
  const std::string_view markers = rest.size() + column < line.size() ? ".)" : "-+*";
  return rest.size() > 1 && includes(markers, rest[0]) && is_space(rest[1]) ? std::optional(column)
                                                                            : std::nullopt;
}

// A piece begins at an item or a new block, and is parsed below the items that it stands in.
void add_boxes(std::string_view text, std::size_t offset, std::vector<Markdown::Box>& boxes) {
  std::vector<std::pair<std::size_t, std::string_view>> open_items;
  std::string context;
  std::size_t begin = 0;
  const auto parse_up_to = [&](std::size_t end) {
    const Markdown markdown(context + std::string(text.substr(begin, end - begin)));
    for (const Markdown::Box& box : markdown.boxes()) {
      if (box.mark >= context.size())
        boxes.push_back({offset + begin + box.mark - context.size(), box.done, box.text});
    }
    begin = end;
    context.clear();
    for (const auto& [column, line] : open_items) context.append(line.substr(0, column + 20)) += '\n';
  };

  Prose prose(text);
  bool follows_blank = false;
  for (Lines lines(text); text.size() > piece_size && lines.next(); prose.take(lines.line())) {
    const std::string_view line = lines.line();
    const bool starts_block =
        std::exchange(follows_blank, trim(line).empty()) && !line.empty() && !is_space(line.front());
    const auto column = item_column(line);
    if (prose.is_in_code() || (!column && !starts_block)) continue;
    while (!open_items.empty() && open_items.back().first >= column.value_or(0)) open_items.pop_back();
    if (lines.begin() - begin > piece_size) parse_up_to(lines.begin());
    if (column) open_items.emplace_back(*column, line);
  }
  parse_up_to(text.size());
}

}  // namespace

std::vector<Markdown::Box> boxes_in(std::string_view body) {
  std::vector<Markdown::Box> boxes;
  if (!contains(body, "[ ]") && !contains(body, "[x]") && !contains(body, "[X]")) return boxes;

  std::vector<UnclosedBlock> parts = find_unclosed_blocks(body);
  parts.push_back({body.size(), body.size(), ""});
  std::size_t begin = 0;
  for (const UnclosedBlock& part : parts) {
    add_boxes(body.substr(begin, part.end - begin), begin, boxes);
    begin = part.end;
  }
  return boxes;
}

}  // namespace tk::ticket
