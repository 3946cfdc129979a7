#include "tk/os/attend.hpp"

#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>

namespace tk::os {
namespace {

volatile std::sig_atomic_t postponed_signal = 0;

/// Keeps the signals that would end us waiting until the end of the scope.
class PostponedSignals {
 public:
  PostponedSignals() {
    struct sigaction noting {};
    noting.sa_handler = [](int signal) { postponed_signal = signal; };
    for (std::size_t at = 0; at < signals.size(); ++at) {
      ::sigaction(signals.at(at), nullptr, &earlier_.at(at));
      if (earlier_.at(at).sa_handler == SIG_DFL) ::sigaction(signals.at(at), &noting, nullptr);
    }
  }
  PostponedSignals(const PostponedSignals&) = delete;
  PostponedSignals& operator=(const PostponedSignals&) = delete;
  ~PostponedSignals() {
    for (std::size_t at = 0; at < signals.size(); ++at)
      ::sigaction(signals.at(at), &earlier_.at(at), nullptr);
    if (postponed_signal != 0) std::raise(postponed_signal);
  }

 private:
  static constexpr std::array signals{SIGINT, SIGTERM, SIGHUP, SIGQUIT};
  std::array<struct sigaction, signals.size()> earlier_{};
};

File open_terminal() { return File(::open("/dev/tty", O_RDWR | O_NOCTTY | O_CLOEXEC)); }

/// The controlling terminal, if there is one, and its modes before the program began.
class KeptTerminal {
 public:
  KeptTerminal() : terminal_(open_terminal()) {
    if (terminal_ && ::tcgetattr(terminal_.descriptor(), &modes_) != 0) terminal_ = File();
  }

  [[nodiscard]] bool is_asking(const Child& child) const {
    if (!terminal_) return false;
    const std::vector<int> tree = process_tree(child.process());
    return std::any_of(tree.begin(), tree.end(), has_terminal_open);
  }

  // Half a password is dropped, so that the shell does not get it.
  void restore() const {
    termios now{};
    if (terminal_ && ::tcgetattr(terminal_.descriptor(), &now) == 0 && now.c_lflag != modes_.c_lflag &&
        ::tcgetpgrp(terminal_.descriptor()) == ::getpgrp())
      ::tcsetattr(terminal_.descriptor(), TCSAFLUSH, &modes_);
  }

 private:
  File terminal_;
  termios modes_{};
};

}  // namespace

bool has_controlling_terminal() { return static_cast<bool>(open_terminal()); }

std::optional<ChildResult> attend(Child& child, std::chrono::milliseconds patience,
                                  const std::function<void()>& tidy) {
  constexpr std::chrono::milliseconds pause{250};
  constexpr std::chrono::minutes longest_question{5};
  const PostponedSignals postponed;
  const KeptTerminal terminal;

  child.end_input();
  std::chrono::milliseconds silence{};
  std::chrono::milliseconds asking{};
  while (child.is_connected() && silence < patience && asking < longest_question && postponed_signal == 0) {
    if (child.serve(pause)) {
      silence = {};
    } else if (terminal.is_asking(child)) {
      silence = {};
      asking += pause;
    } else {
      silence += pause;
    }
  }

  const bool has_ended = !child.is_connected();
  // It stays in our process group, where it can use the terminal and gets Ctrl-C, and so cannot be ended as a
  // group.
  for (const int process : has_ended ? std::vector<int>() : process_tree(child.process())) {
    ::kill(process, SIGTERM);
    ::kill(process, SIGCONT);
  }
  auto result = has_ended ? std::optional(child.finish()) : std::nullopt;
  // A pager beside us sets the modes too, so they are left alone if nothing was amiss.
  if (!has_ended || asking.count() > 0 || postponed_signal != 0) terminal.restore();
  if (postponed_signal != 0) tidy();
  return result;
}

}  // namespace tk::os
