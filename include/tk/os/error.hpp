#pragma once

#include <cstdint>
#include <exception>
#include <string>
#include <string_view>

#include "tk/os/format.hpp"

namespace tk {

/// The one way a failure is reported. It prints as `<context>: <cause>`, then the hint.
///
/// The code that finds a fault rarely knows what the user was doing, so the context may be left
/// empty for a caller to fill in.
class Error : public std::exception {
 public:
  enum class Kind : std::uint8_t {
    missing,         ///< A file or ticket does not exist.
    corrupt,         ///< The cache is damaged. The store answers this by rebuilding.
    io,              ///< The operating system refused; see `code()`.
    git,             ///< Git failed, so no answer that rests on it can be trusted.
    invalid,         ///< Bad input: an argument, a ticket file or a config file.
    conflict,        ///< Bad input, because git has left conflict markers in it.
    unknown_status,  ///< Bad input, which a word in the config would make good.
    refused,         ///< Good input that a rule forbids.
    unlockable,      ///< The file system has no lock to give.
    unfetched,       ///< A partial clone lacks an object, and the question was not worth a fetch.
  };

  Error(Kind kind, std::string cause, std::string hint = {});

  /// From an errno value. ENOENT is `missing`; everything else is `io`.
  static Error from_errno(int code, std::string context);

  /// A copy that says what was being done, in place of any earlier context.
  [[nodiscard]] Error during(std::string context) const;
  [[nodiscard]] Error with_hint(std::string hint) const;
  /// A copy whose cause ends in ` (line N)`.
  [[nodiscard]] Error at_line(int line) const;
  /// A copy that knows which ticket was not found.
  [[nodiscard]] Error about(std::string subject) const {
    Error copy = *this;
    copy.subject_ = std::move(subject);
    return copy;
  }

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] bool is_bad_input() const {
    return kind_ == Kind::invalid || kind_ == Kind::conflict || kind_ == Kind::unknown_status;
  }
  /// The errno value, or 0.
  [[nodiscard]] int code() const { return code_; }
  /// The line of the input that is at fault, or 0.
  [[nodiscard]] int line() const { return line_; }
  /// Too many files are open, so the same call may work once other threads are done.
  [[nodiscard]] bool is_descriptor_shortage() const;
  [[nodiscard]] const std::string& context() const { return context_; }
  [[nodiscard]] const std::string& cause() const { return cause_; }
  [[nodiscard]] std::string cause_without_line() const {
    return cause_.substr(0, cause_.size() - line_text_size_);
  }
  [[nodiscard]] const std::string& hint() const { return hint_; }
  [[nodiscard]] const std::string& subject() const { return subject_; }
  /// Context and cause, without the hint.
  [[nodiscard]] const char* what() const noexcept override { return message_.c_str(); }

 private:
  Kind kind_;
  int code_ = 0;
  int line_ = 0;
  std::size_t line_text_size_ = 0;
  std::string context_;
  std::string cause_;
  std::string hint_;
  std::string subject_;
  std::string message_;
};

inline Error invalid(std::string cause, std::string hint = {}) {
  return {Error::Kind::invalid, std::move(cause), std::move(hint)};
}

inline Error refused(std::string cause, std::string hint = {}) {
  return {Error::Kind::refused, std::move(cause), std::move(hint)};
}

}  // namespace tk
