#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("a plugin that calls tk back has the same config", "[cli]") {
  const Sandbox box;
  box.write("other.json", R"({"id_prefix": "zz"})");
  box.install("tk-mine", "cd /; \"$TK_SCRIPT\" print-config");
  CHECK_HAS(box.ok({"-c", "other.json", "mine"}), "id_prefix=zz\n");
}

TEST_CASE("plugins run with their arguments and environment, and built-ins win", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.write("src/file", "");
  box.install("tk-hello",
              "# tk-plugin: Says hello\nprintf '%s|' \"$@\" \"$TICKETS_DIR\"; \"$TK_SCRIPT\" super ls "
              "--count; exit 5");
  box.install("ticket-old", "echo old");
  box.install("tk-ls", "echo plugin");
  const Outcome outcome = box.run({"hello", "--help", "a b", "$x"}, {.cwd = "src"});
  CHECK((outcome.code == 5 && outcome.out == "--help|a b|$x|" + box.directory() + "|1\n"));
  CHECK(box.ok({"old"}) == "old\n");
  CHECK(box.ids({"ls"}) == Strings{"a"});
  CHECK_HAS(box.ok({"help"}), "Plugins:\n  hello          Says hello\n  old            (no description)\n");
  box.fails({"super", "hello"}, "unknown command: hello");
}

TEST_CASE("a plugin keeps the name of a command added since the first release", "[cli]") {
  const Sandbox box;
  box.commit_all();
  box.install("tk-diff", "echo mine \"$@\"");
  CHECK(box.ok({"diff", "--its-own-flag"}) == "mine --its-own-flag\n");
  CHECK(box.ok({"super", "diff", "--json"}) == "[]\n");
}

}  // namespace tk::test
