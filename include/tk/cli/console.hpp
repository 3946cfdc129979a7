#pragma once

#include <mutex>
#include <string>
#include <vector>

#include "tk/os/clock.hpp"
#include "tk/render/output.hpp"
#include "tk/store/snapshot.hpp"
#include "tk/workflow/notice.hpp"

namespace tk::cli {

using render::Output;
using render::Style;

enum class ExitCode : std::uint8_t { success = 0, failure = 1, found = 3 };

/// Standard output, standard error and the exit code.
class Console final : public workflow::Observer {
 public:
  Console();

  [[nodiscard]] Output& out() { return out_; }
  /// The context for errors that have none.
  void set_activity(std::string_view doing) { doing_ = doing; }

  void warn(const Error& error) override;
  void failure(const Error& error) override;
  /// Shown on a terminal, once the command has run for a second.
  void progress(std::string_view doing, std::size_t done, std::size_t total) override;

  /// Begins the second anew, for a command that works in bursts.
  void restart_progress();

  void notify(const workflow::Notice& notice) override;
  /// A line that is not about a fault.
  void remark(std::string_view line);

  /// Told at the end, so that they are not scrolled away by a listing.
  void report(const std::vector<store::Problem>& problems);
  std::vector<store::Problem> take_problems() { return std::exchange(problems_, {}); }
  /// A failure outranks any other code.
  void exit_with(ExitCode code);

  /// Writes what is left, and returns the exit code.
  int finish();

 private:
  void flush_output();
  void clear_progress();

  /// Projects are read on several threads, each of which may have something to tell.
  std::recursive_mutex mutex_;
  Output out_;
  std::string doing_ = "reading arguments";
  ExitCode exit_code_ = ExitCode::success;
  std::vector<store::Problem> problems_;

  os::Stopwatch stopwatch_;
  std::chrono::nanoseconds next_progress_ = std::chrono::seconds(1);
  bool progress_shown_ = false;
};

}  // namespace tk::cli
