#pragma once

#include <functional>
#include <optional>

#include "tk/tui/key_reader.hpp"
#include "tk/tui/layout.hpp"

struct screen;

namespace tk::tui {

/// The terminal on standard input and output, through ncurses. It is put back as it was on destruction.
class Terminal {
 public:
  /// Throws if the terminal cannot be drawn on.
  explicit Terminal(bool colour);
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal();

  [[nodiscard]] static Size size();
  void show(const Screen& screen) const;
  /// The next key, if one is waiting.
  std::optional<Key> take_key();
  /// Gives the terminal to something else for a while.
  void lend(const std::function<void()>& action) const;

 private:
  void put(const Patch& patch) const;
  void set_paste_marks(bool wanted) const;

  ::screen* screen_ = nullptr;
  bool colour_;
  bool unicode_;
  bool knows_paste_marks_ = false;
  KeyReader reader_;
  std::u32string waiting_;
};

}  // namespace tk::tui
