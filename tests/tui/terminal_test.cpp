#include <csignal>

#include "support/sandbox.hpp"

namespace tk::test {
namespace {

// xterm's rmcup, and the end of marked pasting.
constexpr const char* leaves_screen = "\x1b[?1049l";
constexpr const char* ends_paste_marks = "\x1b[?2004l";

}  // namespace

TEST_CASE("on a real terminal the board follows changes, takes keys and runs the editor", "[tui]") {
  Sandbox box;
  box.environment["TERM"] = GENERATE("xterm", "no-such-terminal");
  box.put("a", {.title = "Apples 修复 \x1b]0;x\x07"});
  box.install("mine", "echo Handwritten >>\"$1\"");
  box.environment["EDITOR"] = "mine";
  Child ui = box.start({"ui"}, {.columns = 120});
  ui.await("Apples 修复 ␛]0;x␇");
  box.put("b", {.title = "Bananas"});
  ui.await("Bananas");
  ui.type("/ban\rse");
  ui.await("Handwritten");
  ui.type("q");
  const Outcome outcome = ui.wait();
  CHECK((outcome.code == 0 && contains(outcome.out, leaves_screen)));
  CHECK_HAS(box.text("b"), "status: in_progress\n");
}

TEST_CASE("the terminal is put back after any signal, and NO_COLOR means none", "[tui]") {
  Sandbox box;
  box.environment["NO_COLOR"] = "1";
  box.put("a");
  Child ui = box.start({"ui"}, {.columns = 120});
  ui.await("\x1b[?2004h");
  ui.send_signal(GENERATE(SIGTERM, SIGHUP, SIGINT, SIGQUIT));
  const std::string rest = ui.wait().out;
  CHECK((contains(rest, leaves_screen) && contains(rest, ends_paste_marks) && !contains(rest, "\x1b[36m")));
}

TEST_CASE("without a terminal that can be drawn on, the board says so", "[tui]") {
  Sandbox box;
  box.fails({"ui"}, "a terminal is needed");
  box.environment["TERM"] = "dumb";
  CHECK_HAS(box.run({"ui"}, {.columns = 80}).out, "cannot be drawn on");
}

}  // namespace tk::test
