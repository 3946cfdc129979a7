#include "tk/tui/key_reader.hpp"

#include <array>
#include <utility>

#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::tui {
namespace {

std::u32string keys_of_sequence(std::string_view sequence) {
  constexpr std::array<std::pair<std::string_view, Key>, 11> common{{{"A", keys::up},
                                                                     {"B", keys::down},
                                                                     {"C", keys::right},
                                                                     {"D", keys::left},
                                                                     {"H", keys::home},
                                                                     {"1~", keys::home},
                                                                     {"F", keys::end},
                                                                     {"4~", keys::end},
                                                                     {"3~", keys::erase},
                                                                     {"200~", keys::paste_begins},
                                                                     {"201~", keys::paste_ends}}};
  for (const auto& [known, key] : common) {
    if (sequence == known) return {key};
  }
  return {};
}

}  // namespace

std::u32string KeyReader::take(char byte) {
  if (state_ == State::escape || state_ == State::late_escape) return take_after_escape(byte);
  // A control character is no part of a sequence, so one that was cut short cannot swallow it.
  if (state_ == State::sequence && byte >= ' ' && byte <= '~') {
    pending_ += byte;
    if (byte < '@' || pending_ == "[") return {};
    state_ = State::text;
    return keys_of_sequence(std::exchange(pending_, {}));
  }
  if (state_ == State::sequence) pending_.clear();
  state_ = State::text;
  return take_text(byte);
}

std::u32string KeyReader::pause() {
  if (state_ != State::escape) return {};
  state_ = State::late_escape;
  return {keys::escape};
}

std::u32string KeyReader::take_after_escape(char byte) {
  const bool was_told = std::exchange(state_, State::text) == State::late_escape;
  if (byte == '[' || byte == 'O') {
    state_ = State::sequence;
    return {};
  }
  if (was_told) return take_text(byte);
  if (byte == '\x7f' || byte == '\b') return {keys::control('w')};
  // Alt and a letter is a habit from other programs, but Esc and then q is someone leaving fast.
  if ((ticket::is_letter(byte) && byte != 'q') || ticket::is_digit(byte)) return {};
  return keys::escape + take_text(byte);
}

std::u32string KeyReader::take_text(char byte) {
  const bool ends_line_again = std::exchange(after_return_, byte == '\r') && byte == '\n';
  const bool continues = (static_cast<unsigned char>(byte) & 0xc0U) == 0x80;
  if (!continues || pending_.size() == 4) pending_.clear();
  if (!ticket::is_ascii(byte)) {
    pending_ += byte;
    if (!ticket::is_utf8(pending_)) return {};
    return {static_cast<Key>(ticket::first_character(std::exchange(pending_, {})).code)};
  }
  if (static_cast<Key>(byte) == keys::escape) state_ = State::escape;
  if (state_ == State::escape || ends_line_again) return {};
  if (byte == '\r') return {keys::enter};
  return {byte == '\b' ? keys::backspace : static_cast<Key>(byte)};
}

}  // namespace tk::tui
