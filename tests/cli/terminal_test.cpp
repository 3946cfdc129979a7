#include "support/rig.hpp"
#include "tk/cli/command.hpp"
#include "tk/cli/programs.hpp"
#include "tk/render/display.hpp"

namespace tk::test {

TEST_CASE("widths count columns, and cuts keep characters whole", "[cli]") {
  CHECK(render::display_width("ae\u0301修🙂👨‍👩‍👧🇫🇷") == 10);
  CHECK(render::shortened("修复修复", 6) == "修复…");
  CHECK(render::shortened("e\u0301e\u0301e\u0301", 2) == "e\u0301…");
  CHECK(render::wrapped("one two three 修复修复修", 8) ==
        std::vector<std::string_view>{"one two", "three", "修复修复", "修"});
}

TEST_CASE("an editor setting is split into words as a shell would", "[cli]") {
  CHECK(cli::split_command(R"(code --wait 'a b' "c\"d" e\ f '')") ==
        Strings{"code", "--wait", "a b", "c\"d", "e f", ""});
}

TEST_CASE("a terminal gets colour, and so does a pipe that asks", "[cli]") {
  const Sandbox box;
  box.put("a", {.status = "in_progress", .title = "A title that is too long for one line"});
  box.put("修复", {.title = "Short", .body = "\nthe needle line\n"});
  CHECK_HAS(box.ok({"ls"}, {.columns = 80}), "\x1b[33m[in_progress]\x1b[0m");
  CHECK_HAS(box.ok({"ls", "--color", "always"}), "\x1b[36ma\x1b[0m \x1b[33m[in_progress]\x1b[0m - A title");
}

TEST_CASE("a terminal gets columns, wrapped titles and the line that a search matched", "[cli]") {
  Sandbox box;
  box.put("a", {.status = "in_progress", .title = "A title that is too long for one line"});
  box.put("修复", {.title = "Short", .body = "\nthe needle line\n"});
  box.environment["NO_COLOR"] = "1";
  CHECK(box.ok({"ls"}, {.columns = 44}) ==
        "a    [in_progress] - A title that is too\n                     long for one line\n修复 [open]       "
        " - Short\n");
  CHECK(box.ok({"search", "NEEDLE"}, {.columns = 80}) == "修复  [P2][open] - Short\n    the needle line\n");
}

TEST_CASE("the board fits any width", "[cli]") {
  Sandbox box;
  box.put("a", {.status = "in_progress", .title = "A title that is too long for one line"});
  box.put("修复", {.title = "Short", .body = "\nthe needle line\n"});
  box.environment["NO_COLOR"] = "1";
  for (const unsigned short columns :
       {std::uint16_t{30}, std::uint16_t{60}, std::uint16_t{100}, std::uint16_t{200}}) {
    for (const std::string& line : ticket::split(box.ok({"board"}, {.columns = columns}), '\n'))
      CHECK(render::display_width(line) <= columns);
  }
}

TEST_CASE("no command passes a ticket's control characters to a terminal", "[cli]") {
  Sandbox box;
  box.environment["NO_COLOR"] = "1";
  const std::string evil = "\x1b]0;x\x07\u009b\x7f";
  box.put("a", {.extra = "assignee: " + evil + "\n", .title = "T" + evil, .body = "\r" + evil + "\n"});
  box.put("b", {.blockers = "[a, " + evil + "]", .extra = "parent: a\n"});
  box.put("c", {.status = evil});
  box.put("d\x1b");
  for (const Strings& command : std::vector<Strings>{{"ls"},
                                                     {"ls", "--json"},
                                                     {"ls", "--field", "title"},
                                                     {"ready"},
                                                     {"blocked"},
                                                     {"search", "x"},
                                                     {"show", "a"},
                                                     {"show", "b"},
                                                     {"show", "c"},
                                                     {"query"},
                                                     {"query", "true"},
                                                     {"tree"},
                                                     {"dep", "tree", "b"},
                                                     {"graph"},
                                                     {"board"},
                                                     {"stats"},
                                                     {"check"},
                                                     {"export"},
                                                     {"export", "--format", "csv"},
                                                     {"edit", "a", "--start"},
                                                     {"start", "a"}}) {
    const std::string shown = box.run(command, {.columns = 120}).out;
    INFO(command[0] << ": " << shown);
    CHECK((!shown.empty() && shown.find_first_of("\x1b\x07\x7f\r") == std::string::npos &&
           !contains(shown, "\u009b")));
  }
}

TEST_CASE("show is paged on a terminal only", "[cli]") {
  Sandbox box;
  box.put("a");
  box.environment["PAGER"] = "sed -n '$s/^/paged: /p'";
  CHECK(box.ok({"show", "a"}, {.columns = 80}) == "paged: created: 2026-02-01T09:00:00Z\n");
  CHECK(box.ok({"show", "a"}) == native("a"));
  box.environment["TICKET_PAGER"] = "head -n 1";
  CHECK(box.ok({"show", "a"}, {.columns = 80}) == "About a\n");
}

TEST_CASE("help, the man page, completion and the docs cover every command", "[cli]") {
  const Sandbox box;
  const std::string overview = box.ok({});
  CHECK(overview.starts_with("tk - minimal ticket system\n"));
  CHECK((box.ok({"help"}) == overview && box.ok({"-h"}) == overview));
  CHECK(box.ok({"--version"}).starts_with("tk 1."));
  const std::string man = replace_all(box.ok({"help", "--man"}), "\\-", "-");
  const std::string docs = os::read_file(TK_SOURCE_DIR "/docs/commands.md");
  for (const cli::Command* command : cli::commands()) {
    if (command->group == cli::Group::hidden) continue;
    const std::string name(command->name);
    Strings words = ticket::split(name + " --help", ' ');
    const std::string help = box.ok(words);
    CHECK_HAS(help, "Example:\n  ");
    CHECK_HAS(overview, "\n  " + name);
    CHECK_HAS(man, ".SS \"tk " + name);
    CHECK_HAS(docs, "`" + name);
    words.back() = "--";
    words.insert(words.begin(), {"__suggest", "--"});
    const std::string offered = box.ok(words);
    for (const cli::Option* option : command->own_options()) {
      for (const std::string* text : {&help, &man, &docs, &offered})
        CHECK_HAS(*text, std::string(option->name));
    }
  }
}

TEST_CASE("help opens with the everyday workflow", "[cli]") {
  CHECK(Sandbox().shell("tk help | sed -n '6,11p' | cut -d ' ' -f 4 | xargs") ==
        "setup create ready show start close\n");
}

TEST_CASE("ls sees an edit in place on a terminal, and piped it stats no ticket", "[cli]") {
  Rig rig;
  rig.put("a", {.title = "Before"});
  rig.tk({"ls"});
  rig.tk({"ls"});
  rig.put("a", {.title = "After"});
  CHECK(rig.trace() == "path=warm statted=0 parsed=0");
  CHECK_HAS(rig.ok({"ls"}, {.columns = 80}), "After");
}

TEST_CASE("start shows the ticket on a terminal as show does", "[cli]") {
  const Sandbox box;
  box.put("a", {.body = "\nSome **words**\n"});
  const std::string started = box.ok({"start", "a"}, {.columns = 80});
  CHECK(started == "Started a\n\n" + box.ok({"show", "a"}, {.columns = 80}));
}

TEST_CASE("help puts older names and plumbing last", "[cli]") {
  const std::string help = Sandbox().ok({"help"});
  for (const std::string name : {"undep", "init", "merge-driver", "super"})
    CHECK(help.find("\n  " + name) > help.find("\n  completion"));
}

TEST_CASE("a terminal gets priority, assignee and due date as room allows", "[cli]") {
  Sandbox box;
  box.environment["NO_COLOR"] = "1";
  box.put("a", {.extra = "assignee: ana\ndue: 2099-01-01\n"});
  box.put("b");
  CHECK(box.ok({"ls"}, {.columns = 100}) ==
        "a  [P2][open] ana due 2099-01-01 - About a\nb  [P2][open]                    - About b\n");
  CHECK(box.ok({"ls"}, {.columns = 40}) == "a [open] - About a\nb [open] - About b\n");
}

}  // namespace tk::test
