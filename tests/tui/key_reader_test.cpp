#include "tk/tui/key_reader.hpp"

#include "support/catch.hpp"

namespace tk::test {

TEST_CASE("bytes become keys however they are split, and unknown sequences become none", "[tui]") {
  // Each | is a pause.
  const auto keys_of = [](std::string_view bytes) {
    tui::KeyReader reader;
    std::u32string keys;
    for (const char byte : bytes) keys += byte == '|' ? reader.pause() : reader.take(byte);
    return keys;
  };
  using Keys = std::u32string;
  CHECK((keys_of("\x1b[1;5D\x1bOP\x1b[[A\x1b"
                 "cx") == U"x"));
  CHECK((keys_of("\x1b[1~\x1b[B") == Keys{tui::keys::home, tui::keys::down}));
  CHECK((keys_of("\x1b|s") == U"\x1bs"));
  CHECK((keys_of("\x1b|[20|0~s") == Keys{tui::keys::escape, tui::keys::paste_begins, 's'}));
  CHECK((keys_of("\x1b\x7f") == Keys{tui::keys::control('w')}));
  CHECK((keys_of("\xe6|\x97\xa5 \xe9x") == U"日 x"));
  CHECK((keys_of("a\r\nb\r\rc\n") == U"a\nb\n\nc\n"));
}

}  // namespace tk::test
