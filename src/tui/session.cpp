#include "tk/tui/session.hpp"

#include "tk/os/environment.hpp"
#include "tk/os/path.hpp"
#include "tk/os/sleeper.hpp"
#include "tk/tui/terminal.hpp"

namespace tk::tui {
namespace {

using namespace std::chrono_literals;

class Session {
 public:
  // The events come first, so that nothing can change unseen while the board is loaded.
  Session(team::GitProject& project, const workflow::Criteria& criteria, StatusLine& status, bool colour,
          const EditTicket& edit)
      : edit_(edit),
        events_(os::real_path(project.store().path()), os::DirectoryEvents::Method::best),
        board_(project, criteria, status),
        terminal_(colour) {}

  void run() {
    // A terminal that has hung up stays readable for ever.
    for (bool changed = true; !os::Sleeper::told_to_stop() && os::is_terminal(os::Stream::input);) {
      if (changed) terminal_.show(layout_.draw(board_, Terminal::size()));
      if (!due_ && !events_.is_subscribed()) due_ = clock_.elapsed() + 1s;
      sleeper_.sleep({static_cast<int>(os::Stream::input), events_.descriptor()},
                     due_ ? std::optional(*due_ - clock_.elapsed()) : std::nullopt);
      changed = false;
      while (const auto key = terminal_.take_key()) {
        changed = true;
        if (!serve(board_.press(*key))) return;
      }
      changed = follow_changes() || changed;
    }
  }

 private:
  // False if it is time to go.
  bool serve(Board::Request request) {
    const auto aside = [&](const std::function<void()>& action) {
      terminal_.lend([&] { os::Sleeper::step_aside(action); });
    };
    if (request == Board::Request::suspend) aside(os::Sleeper::suspend);
    if (request == Board::Request::edit) {
      board_.attempt([&] {
        const ticket::Id id = board_.subject().value();
        aside([&] { edit_(id); });
        return "Edited " + id.text();
      });
    }
    return request != Board::Request::quit;
  }

  // A save or a checkout is several events, so they are left to gather for a moment.
  bool follow_changes() {
    events_.drain(pending_);
    if (!due_ && !pending_.empty()) due_ = clock_.elapsed() + 50ms;
    if (!due_ || clock_.elapsed() < *due_) return false;
    due_.reset();
    pending_.everything = pending_.everything || !events_.is_subscribed();
    if (pending_.everything) events_.renew();
    return board_.follow(std::exchange(pending_, {}));
  }

  const EditTicket& edit_;
  os::Sleeper sleeper_;
  os::DirectoryEvents events_;
  Board board_;
  Layout layout_;
  Terminal terminal_;
  os::Stopwatch clock_;
  os::Burst pending_;
  /// When to take in what is pending.
  std::optional<std::chrono::nanoseconds> due_;
};

}  // namespace

void run_session(team::GitProject& project, const workflow::Criteria& criteria, StatusLine& status,
                 bool colour, const EditTicket& edit) {
  Session(project, criteria, status, colour, edit).run();
}

}  // namespace tk::tui
