#pragma once

#include <string>
#include <string_view>

#include "tk/tui/key.hpp"

namespace tk::tui {

/// Text that is being typed, and the cursor in it.
class Input {
 public:
  /// Inserts a character, or moves or erases as the key does at a shell's prompt.
  void press(Key key);
  void insert(std::string_view text);
  void assign(std::string text);

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] std::string_view before_cursor() const { return std::string_view(text_).substr(0, cursor_); }

 private:
  [[nodiscard]] std::size_t previous() const;
  [[nodiscard]] std::size_t next() const;
  void erase_back_to(std::size_t place);

  std::string text_;
  /// A byte offset, never inside a character.
  std::size_t cursor_ = 0;
};

}  // namespace tk::tui
