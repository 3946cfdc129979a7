#include "tk/os/error.hpp"

#include <cctype>
#include <cerrno>
#include <system_error>

namespace tk {

Error::Error(Kind kind, std::string cause, std::string hint)
    : kind_(kind), cause_(std::move(cause)), hint_(std::move(hint)), message_(cause_) {}

Error Error::from_errno(int code, std::string context) {
  std::string cause = code == ENOSPC ? "disk full" : std::generic_category().message(code);
  cause[0] = static_cast<char>(std::tolower(static_cast<unsigned char>(cause[0])));
  Error error(code == ENOENT ? Kind::missing : Kind::io, std::move(cause));
  error.code_ = code;
  return error.during(std::move(context));
}

Error Error::during(std::string context) const {
  Error copy = *this;
  copy.context_ = std::move(context);
  copy.message_ = copy.context_ + ": " + cause_;
  return copy;
}

Error Error::at_line(int line) const {
  Error copy = *this;
  const std::string place = text_of(" (line {})", line);
  copy.line_ = line;
  copy.line_text_size_ += place.size();
  copy.cause_ += place;
  copy.message_ += place;
  return copy;
}

bool Error::is_descriptor_shortage() const { return code_ == EMFILE || code_ == ENFILE; }

Error Error::with_hint(std::string hint) const {
  Error copy = *this;
  copy.hint_ = std::move(hint);
  return copy;
}

}  // namespace tk
