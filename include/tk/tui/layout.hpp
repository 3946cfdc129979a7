#pragma once

#include <optional>
#include <vector>

#include "tk/tui/board.hpp"

namespace tk::tui {

struct Size {
  std::size_t width;
  std::size_t height;
};

/// A part of one row of the screen. Its line fits its width.
struct Patch {
  std::size_t x;
  std::size_t y;
  std::size_t width;
  render::Line line;
  bool selected = false;
};

struct Screen {
  /// All lie within the size that was given, and none overlaps another.
  std::vector<Patch> patches;
  /// The cursor's column in the row of the status line, while something is being typed.
  std::optional<std::size_t> cursor;
};

/// Lays the board out, and remembers how far each column is scrolled.
class Layout {
 public:
  Screen draw(Board& board, Size size);

 private:
  struct Area {
    std::size_t x;
    std::size_t y;
    std::size_t width;
    std::size_t height;
  };

  void put(const Area& area, std::size_t row, const render::Line& line, bool selected = false);
  void draw_columns(Board& board, Area area);
  void draw_column(const Board& board, std::size_t column, const Area& area);
  void draw_page(Board& board, const Area& area);
  void draw_status(const Board& board, const Area& area);

  Screen screen_;
  std::array<std::size_t, workflow::state_names.size()> tops_{};
  std::size_t first_lane_ = 0;
};

}  // namespace tk::tui
