#include "tk/os/child.hpp"

#include "support/catch.hpp"
#include "tk/os/process.hpp"

namespace tk::test {

TEST_CASE("a child program is fed and drained together, with no shell", "[os]") {
  const std::string large(1 << 20, 'x');
  CHECK(os::run_program({"cat"}, {.input = large, .capture_output = true}).output == large);
  CHECK(os::run_program({"echo", "$HOME; *"}, {.capture_output = true}).output == "$HOME; *\n");
  CHECK(os::run_program({"sh", "-c", "exit 7"}).exit_code == 7);
  CHECK(error_of([] { os::run_program({"no-such-program"}); }) ==
        "running no-such-program: no such file or directory");
}

TEST_CASE("a child can be sent more than a pipe holds", "[os]") {
  os::Child echo({"cat"}, {});
  echo.send("one\n" + std::string(300'000, 'x') + "\nrest");
  CHECK(echo.take_until('\n') == "one");
  CHECK(echo.take(300'001).value_or("").size() == 300'001);
  CHECK(echo.finish().output == "rest");
}

TEST_CASE("a child is read in pieces, and gives its errors and exit code", "[os]") {
  os::Child first({"sh", "-c", "cat; echo $ONE-$HOME; echo why >&2; exit 3"}, {},
                  {{"ONE", "1"}, {"HOME", std::nullopt}});
  first.send("a--b");
  first.end_input();
  CHECK(first.take_until("--") == "a");
  CHECK(first.take_until('\n') == "b1-");
  CHECK_FALSE(first.take_until('\n'));
  const os::ChildResult result = first.finish();
  CHECK((result.exit_code == 3 && result.errors == "why\n"));
}

}  // namespace tk::test
