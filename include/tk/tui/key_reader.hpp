#pragma once

#include <string>

#include "tk/tui/key.hpp"

namespace tk::tui {

/// Makes keys of the bytes that ncurses does not know: UTF-8, the marks around pasted text, and escape
/// sequences that the terminal's description lacks, which are swallowed whole. Any may come in pieces.
class KeyReader {
 public:
  /// The keys that this byte completes.
  std::u32string take(char byte);
  /// To be called when no more bytes are waiting: an Esc that nothing followed is a key.
  std::u32string pause();

 private:
  enum class State : std::uint8_t { text, escape, late_escape, sequence };

  std::u32string take_text(char byte);
  std::u32string take_after_escape(char byte);

  State state_ = State::text;
  /// The start of a character or of a sequence.
  std::string pending_;
  bool after_return_ = false;
};

}  // namespace tk::tui
