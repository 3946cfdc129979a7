#include "tk/tui/session.hpp"

#include "tk/app/changes.hpp"
#include "tk/os/process.hpp"
#include "tk/os/sleeper.hpp"
#include "tk/tui/layout.hpp"
#include "tk/tui/terminal.hpp"

namespace tk::tui {

void run_session(app::Projects& projects, const app::Selection& selection, bool colour,
                 const EditTicket& edit) {
  const os::Sleeper sleeper;
  app::Changes changes(projects);
  Board board(projects, selection);
  Layout layout;
  Terminal terminal(colour);
  const auto aside = [&](const std::function<void()>& action) {
    terminal.lend([&] { os::Sleeper::step_aside(action); });
  };
  const auto sleep = [&](int descriptor, std::optional<std::chrono::milliseconds> timeout) {
    sleeper.sleep({static_cast<int>(os::Stream::input), descriptor}, timeout);
  };

  // A terminal that has hung up stays readable for ever.
  for (bool is_new = true; !os::Sleeper::told_to_stop() && os::is_terminal(os::Stream::input);) {
    if (is_new) terminal.show(layout.draw(board, Terminal::size()));
    is_new = changes.wait(sleep);
    if (is_new) board.reload(store::Need::certainty);
    while (const auto key = terminal.take_key()) {
      is_new = true;
      const Board::Request request = board.press(*key);
      if (request == Board::Request::quit) return;
      if (request == Board::Request::suspend) aside(os::Sleeper::suspend);
      if (request == Board::Request::edit)
        board.edit([&](const app::Reference& ticket) { aside([&] { edit(ticket); }); });
    }
  }
}

}  // namespace tk::tui
