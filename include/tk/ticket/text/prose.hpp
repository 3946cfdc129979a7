#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "tk/ticket/text/time.hpp"

namespace tk::ticket {

inline constexpr std::string_view notes_heading = "## Notes";

/// The time of a line such as `**2026-01-04T19:24:00Z**`.
std::optional<Time> note_time(std::string_view line);

/// A code fence or HTML comment that its writer never closed. It ends where the notes, or the next note,
/// begin.
struct UnclosedBlock {
  std::size_t begin;
  std::size_t end;
  /// What would have closed it.
  std::string_view closer;
};
std::vector<UnclosedBlock> find_unclosed_blocks(std::string_view body);

/// Tells the lines of prose from those of code and of HTML comments.
class Prose {
 public:
  /// Takes what is never closed to run to the end.
  Prose() = default;
  /// For lines that are views into `body`. It ends each unclosed block where its writer meant to.
  explicit Prose(std::string_view body) : body_(body), unclosed_(find_unclosed_blocks(body)) {}

  /// Takes the next line. Gives it without its indentation if it is prose, else nothing.
  std::string_view take(std::string_view line);

  /// What would close the fence or comment that the last line left open. Empty if it left none.
  [[nodiscard]] std::string_view closer() const { return in_comment_ ? "-->" : fence_; }
  /// Whether that is a fence which is closed further on.
  [[nodiscard]] bool is_in_code() const { return !fence_.empty() && !in_unclosed_; }

 private:
  void pass_unclosed_before(std::size_t offset);

  std::string_view body_;
  std::vector<UnclosedBlock> unclosed_;
  std::size_t next_unclosed_ = 0;
  bool in_unclosed_ = false;
  std::string_view fence_;
  bool in_comment_ = false;
};

}  // namespace tk::ticket
