#pragma once

#include <array>
#include <cstring>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "tk/os/format.hpp"

namespace tk::render {

enum class Style : std::uint8_t {
  plain,
  bold,
  dim,
  red,
  green,
  yellow,
  blue,
  cyan,
  italic,
  underline,
  marked
};

/// Buffered standard output. A failed write throws.
class Output {
 public:
  /// `before_write` is called before anything reaches the stream.
  explicit Output(std::function<void()> before_write);

  [[nodiscard]] bool is_terminal() const { return terminal_; }
  [[nodiscard]] bool has_colour() const { return colour_; }
  void set_colour(bool colour) { colour_ = colour; }

  /// Bytes exactly as they are: for our own text, and for a ticket's only when piped.
  [[gnu::always_inline]] void put(std::string_view bytes) {
    if (bytes.size() > capacity - size_) return put_large(bytes);
    if (!bytes.empty()) std::memcpy(buffer_->data() + size_, bytes.data(), bytes.size());
    size_ += bytes.size();
  }
  [[gnu::always_inline]] void put(char c) { put(std::string_view(&c, 1)); }
  void put_number(int number) {
    if (number >= 0 && number <= 9) return put(static_cast<char>('0' + number));
    put(std::to_string(number));
  }
  void put_spaces(std::size_t count);

  /// The free part of the buffer. What is written at its start is printed only if `keep` follows.
  [[nodiscard]] std::span<char> room() { return {buffer_->data() + size_, capacity - size_}; }
  void keep(std::size_t size) { size_ += size; }

  /// Text from anywhere. On a terminal its control characters are made visible.
  void text(std::string_view text, Style style = Style::plain);

  /// An ID, with the part that is enough to type marked if that is known.
  void id(std::string_view id);
  /// The ID as what stands before that part, the part, and what follows.
  [[nodiscard]] std::array<std::string_view, 3> split_id(std::string_view id) const;
  /// `part` is a view into `id`.
  void mark(std::string_view id, std::string_view part) {
    marks_.emplace(id, std::pair(static_cast<std::size_t>(part.data() - id.data()), part.size()));
  }
  /// `text`, formatted and with a line feed.
  template <typename... Args>
  void line(fmt::format_string<Args...> pattern, Args&&... args) {
    text(text_of(pattern, std::forward<Args>(args)...));
    put('\n');
  }

  /// Returns what `write` prints, without colour, instead of printing it.
  std::string capture(const std::function<void()>& write);

  /// The same for what `write` prints to an output of its own. Threads may call this together.
  [[nodiscard]] std::string draft(const std::function<void(Output&)>& write) const;

  void flush();

 private:
  static constexpr std::size_t capacity = 65536;
  using Buffer = std::array<char, capacity>;

  Output(std::function<void()> before_write, bool terminal);

  [[gnu::noinline]] void put_large(std::string_view bytes);
  void emit(std::string_view bytes);

  std::function<void()> before_write_;
  /// Left uninitialised, so that only the pages in use are touched.
  std::unique_ptr<Buffer> buffer_;
  std::size_t size_ = 0;
  std::string* captured_ = nullptr;
  /// By ID, where its part begins and how long it is.
  std::map<std::string, std::pair<std::size_t, std::size_t>, std::less<>> marks_;

  bool terminal_;
  bool colour_ = false;
};

}  // namespace tk::render
