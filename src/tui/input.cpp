#include "tk/tui/input.hpp"

#include "tk/ticket/text/unicode.hpp"

namespace tk::tui {

void Input::assign(std::string text) {
  text_ = std::move(text);
  cursor_ = text_.size();
}

void Input::insert(std::string_view text) {
  text_.insert(cursor_, text);
  cursor_ += text.size();
}

std::size_t Input::previous() const {
  std::size_t place = cursor_ - std::min<std::size_t>(cursor_, 1);
  while (place > 0 && (static_cast<unsigned char>(text_[place]) & 0xc0U) == 0x80) --place;
  return place;
}

std::size_t Input::next() const {
  return cursor_ == text_.size()
             ? cursor_
             : cursor_ + ticket::first_character(std::string_view(text_).substr(cursor_)).size;
}

void Input::erase_back_to(std::size_t place) {
  text_.erase(place, cursor_ - place);
  cursor_ = place;
}

void Input::press(Key key) {
  if (key == keys::left) cursor_ = previous();
  if (key == keys::right) cursor_ = next();
  if (key == keys::home || key == keys::control('a')) cursor_ = 0;
  if (key == keys::end || key == keys::control('e')) cursor_ = text_.size();
  if (key == keys::erase) text_.erase(cursor_, next() - cursor_);
  if (key == keys::backspace) erase_back_to(previous());
  if (key == keys::control('u')) erase_back_to(0);
  if (key == keys::control('k')) text_.resize(cursor_);
  if (key == keys::control('w'))
    erase_back_to(before_cursor().find_last_of(' ', before_cursor().find_last_not_of(' ')) + 1);
  if (key < ' ' || key == keys::backspace || key >= keys::up) return;
  std::string character;
  ticket::append_utf8(character, key);
  insert(character);
}

}  // namespace tk::tui
