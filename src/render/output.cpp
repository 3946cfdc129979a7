#include "tk/render/output.hpp"

#include <array>

#include "tk/os/environment.hpp"
#include "tk/render/display.hpp"

namespace tk::render {

Output::Output(std::function<void()> before_write)
    : Output(std::move(before_write), os::is_terminal(os::Stream::output)) {
  colour_ = terminal_ && !os::variable("NO_COLOR") && os::variable("TERM") != "dumb";
}

Output::Output(std::function<void()> before_write, bool terminal)
    : before_write_(std::move(before_write)),
      buffer_(std::make_unique_for_overwrite<Buffer>()),
      terminal_(terminal) {}

void Output::put_spaces(std::size_t count) {
  for (; count > 0; --count) put(' ');
}

void Output::text(std::string_view text, Style style) {
  constexpr std::array<std::string_view, 11> codes{"",         "\x1b[1m",  "\x1b[2m",     "\x1b[31m",
                                                   "\x1b[32m", "\x1b[33m", "\x1b[34m",    "\x1b[36m",
                                                   "\x1b[3m",  "\x1b[4m",  "\x1b[1;4;36m"};
  const bool styled = colour_ && style != Style::plain && !text.empty();
  if (styled) put(codes.at(static_cast<std::size_t>(style)));
  if (terminal_) {
    put(printable(text));
  } else {
    put(text);
  }
  if (styled) put("\x1b[0m");
}

std::array<std::string_view, 3> Output::split_id(std::string_view id) const {
  const auto mark = marks_.find(id);
  if (mark == marks_.end()) return {id};
  const auto [begin, size] = mark->second;
  return {id.substr(0, begin), id.substr(begin, size), id.substr(begin + size)};
}

void Output::id(std::string_view id) {
  const auto [before, part, after] = split_id(id);
  text(before, Style::cyan);
  text(part, Style::marked);
  text(after, Style::cyan);
}

std::string Output::capture(const std::function<void()>& write) {
  flush();
  std::string captured;
  std::string* const outer = std::exchange(captured_, &captured);
  const bool colour = std::exchange(colour_, false);
  const auto restore = [&] {
    flush();
    captured_ = outer;
    colour_ = colour;
  };
  try {
    write();
  } catch (...) {
    restore();
    throw;
  }
  restore();
  return captured;
}

std::string Output::draft(const std::function<void(Output&)>& write) const {
  thread_local Output own({}, false);
  own.terminal_ = terminal_;
  return own.capture([&] { write(own); });
}

// Writes stay the size of the buffer, which is that of a pipe.
void Output::put_large(std::string_view bytes) {
  const std::size_t room = capacity - size_;
  put(bytes.substr(0, room));
  flush();
  bytes.remove_prefix(room);
  if (bytes.size() > capacity) return emit(bytes);
  put(bytes);
}

void Output::flush() { emit({buffer_->data(), std::exchange(size_, 0)}); }

void Output::emit(std::string_view bytes) {
  if (bytes.empty()) return;
  if (captured_ != nullptr) {
    captured_->append(bytes);
    return;
  }
  before_write_();
  os::write_stream(os::Stream::output, bytes);
}

}  // namespace tk::render
