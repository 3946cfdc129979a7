#include "tk/cli/console.hpp"

#include <cerrno>

#include "tk/os/environment.hpp"
#include "tk/os/sleeper.hpp"
#include "tk/render/display.hpp"
#include "tk/render/notices.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::cli {
namespace {

// There is nowhere left to report a failure of this.
void write_error_stream(std::string_view bytes) {
  try {
    os::write_stream(os::Stream::error, bytes);
  } catch (const Error&) {
    return;
  }
}

}  // namespace

Console::Console() : out_([this] { clear_progress(); }) {}

void Console::remark(std::string_view line) {
  const std::lock_guard guard(mutex_);
  flush_output();
  clear_progress();
  write_error_stream((os::is_terminal(os::Stream::error) ? render::printable(line) : ticket::to_utf8(line)) +
                     '\n');
}

void Console::notify(const workflow::Notice& notice) { remark(render::in_words(notice)); }

void Console::warn(const Error& error) {
  const std::string_view context = error.context().empty() ? doing_ : error.context();
  remark(text_of("{}: {}{}{}", context, error.cause(), error.hint().empty() ? "" : "\n\n", error.hint()));
}

void Console::failure(const Error& error) {
  // The reader has gone, having seen all it wanted.
  if (error.code() == EPIPE) return;
  exit_with(ExitCode::failure);
  warn(error);
}

void Console::progress(std::string_view doing, std::size_t done, std::size_t total) {
  const std::lock_guard guard(mutex_);
  const auto elapsed = stopwatch_.elapsed();
  if (elapsed < next_progress_) return;
  next_progress_ = elapsed + std::chrono::milliseconds(100);
  // `watch` has its signals blocked while it works, and must not sit out a long wait for the lock.
  if (os::Sleeper::told_to_stop()) throw refused("interrupted");
  if (!os::is_terminal(os::Stream::error)) return;
  const std::string count = total > 0 ? text_of(" {} of {}", done, total) : text_of(" {}", done);
  write_error_stream(text_of("\r{}...{}\x1b[K", doing, done > 0 ? count : ""));
  progress_shown_ = true;
}

void Console::restart_progress() {
  clear_progress();
  next_progress_ = stopwatch_.elapsed() + std::chrono::seconds(1);
}

void Console::clear_progress() {
  if (!progress_shown_) return;
  progress_shown_ = false;
  write_error_stream("\r\x1b[K");
}

void Console::report(const std::vector<store::Problem>& problems) {
  const std::lock_guard guard(mutex_);
  problems_.insert(problems_.end(), problems.begin(), problems.end());
}

void Console::exit_with(ExitCode code) {
  const std::lock_guard guard(mutex_);
  if (exit_code_ != ExitCode::failure) exit_code_ = code;
}

void Console::flush_output() {
  try {
    out_.flush();
  } catch (const Error& error) {
    failure(error);
  }
}

int Console::finish() {
  flush_output();
  clear_progress();
  for (const store::Problem& problem : std::exchange(problems_, {})) {
    if (problem.fatal) exit_with(ExitCode::failure);
    warn(problem.error);
  }
  return static_cast<int>(exit_code_);
}

}  // namespace tk::cli
