#include "tk/os/environment.hpp"

#include <sys/ioctl.h>
#include <sys/random.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <csignal>
#include <cstdlib>

#include "tk/os/error.hpp"

namespace tk::os {

std::optional<std::string_view> variable(const char* name) {
  const char* value = std::getenv(name);
  if (value == nullptr || *value == '\0') return std::nullopt;
  return value;
}

void export_variable(const char* name, const std::string& value) {
  if (::setenv(name, value.c_str(), 1) != 0) throw Error::from_errno(errno, "setting the environment");
}

void remove_variable(const char* name) { ::unsetenv(name); }

bool is_terminal(Stream stream) { return ::isatty(static_cast<int>(stream)) == 1; }

std::size_t terminal_width() {
  winsize size{};
  if (::ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0) return size.ws_col;
  std::uint16_t columns = 0;
  if (const auto text = variable("COLUMNS"))
    std::from_chars(text->data(), text->data() + text->size(), columns);
  return columns > 0 ? columns : 80;
}

std::uint32_t user_id() { return ::geteuid(); }

std::uint64_t random_number() {
  std::uint64_t number = 0;
  if (::getentropy(&number, sizeof number) != 0) throw Error::from_errno(errno, "drawing a random number");
  return number;
}

void survive_failed_writes() {
  std::signal(SIGPIPE, SIG_IGN);  // NOLINT(performance-no-int-to-ptr): inside the macro
  std::signal(SIGXFSZ, SIG_IGN);  // NOLINT(performance-no-int-to-ptr)
}

void end_process(int code) {
#ifdef TK_SANITIZED
  std::exit(code);  // Which is when leaks are looked for.
#else
  std::_Exit(code);
#endif
}

}  // namespace tk::os
