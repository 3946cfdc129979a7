#include <csignal>

#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("watch tells each change once the cache has it, and outlives the directory", "[cli]") {
  const Sandbox box;
  box.put("a");
  Child watch = box.start({"watch", "--json"});
  REQUIRE(watch.next_line(os::Stream::error) == "watching " + box.directory());
  const auto expect = [&](const char* event, const char* id) {
    REQUIRE(watch.next_line(os::Stream::output) == text_of(R"({{"event":"{}","id":"{}"}})", event, id));
  };
  box.put("a", {.title = "New"});
  expect("meta", "a");
  CHECK(box.ok({"ls"}) == "a [open] - New\n");
  box.shell("touch .tickets/a.md; echo more >>.tickets/a.md");
  expect("content", "a");
  box.ok({"start", "a"});
  expect("meta", "a");
  box.remove(".tickets/.cache");
  box.put("b");
  expect("created", "b");
  box.rename(".tickets", "away");
  expect("deleted", "a");
  expect("deleted", "b");
  box.write("new/c.md", native("c"));
  box.rename("new", ".tickets");
  expect("created", "c");
  box.put("c", {"closed"});
  expect("meta", "c");
  CHECK(box.ok({"ls"}) == "c [closed] - About c\n");
  box.write(".tk.json", R"({"statuses": {"open": ["new"]}})");
  box.put("c", {"new"});
  expect("meta", "c");
  CHECK(box.ok({"ready", "--count"}) == "1\n");
  watch.send_signal(GENERATE(SIGINT, SIGTERM));
  const Outcome end = watch.wait();
  CHECK((end.code == 0 && end.out.empty() && end.err.empty()));
}

}  // namespace tk::test
