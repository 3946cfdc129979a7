#pragma once

#include <cstdint>

namespace tk::tui {

/// A key is its character, or one of these, which lie beyond Unicode.
using Key = char32_t;

namespace keys {
enum : Key {
  up = 0x110000,
  down,
  left,
  right,
  page_up,
  page_down,
  home,
  end,
  erase,
  paste_begins,
  paste_ends,
  resize
};
inline constexpr Key enter = '\n';
inline constexpr Key tab = '\t';
inline constexpr Key escape = 0x1b;
inline constexpr Key backspace = 0x7f;
constexpr Key control(char letter) { return static_cast<Key>(letter - 'a' + 1); }
}  // namespace keys

}  // namespace tk::tui
