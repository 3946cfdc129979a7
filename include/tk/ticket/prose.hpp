#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "tk/ticket/time.hpp"

namespace tk::ticket {

inline constexpr std::string_view notes_heading = "## Notes";

/// The time of a line such as `**2026-01-04T19:24:00Z**`.
std::optional<Time> note_time(std::string_view line);

/// A code fence or HTML comment that its writer never closed. It ends where the notes, or the next note,
/// begin.
struct Slip {
  std::size_t begin;
  std::size_t end;
  /// What would have closed it.
  std::string_view closer;
};
std::vector<Slip> find_slips(std::string_view body);

/// Tells the lines of prose from those of code and of HTML comments.
class Prose {
 public:
  /// Takes what is never closed to run to the end.
  Prose() = default;
  /// For lines that are views into `body`. It minds the slips there.
  explicit Prose(std::string_view body) : body_(body), slips_(find_slips(body)) {}

  /// Takes the next line. Gives it without its indentation if it is prose, else nothing.
  std::string_view take(std::string_view line);

  /// What would close the fence or comment that the last line left open. Empty if it left none.
  [[nodiscard]] std::string_view closer() const { return in_comment_ ? "-->" : fence_; }
  /// Whether that is a fence which is closed further on.
  [[nodiscard]] bool is_in_code() const { return !fence_.empty() && !in_slip_; }

 private:
  void mind_slips(std::size_t offset);

  std::string_view body_;
  std::vector<Slip> slips_;
  std::size_t next_slip_ = 0;
  bool in_slip_ = false;
  std::string_view fence_;
  bool in_comment_ = false;
};

}  // namespace tk::ticket
