#include "support/sandbox.hpp"
#include "tk/cli/programs.hpp"

namespace tk::test {

TEST_CASE("an edit in a copy is applied, with what changed meanwhile", "[cli]") {
  const Sandbox box;
  const auto file = GENERATE(&native, &classic);
  box.put_text("a1", file("a1", {.body = "\nOld\n"}));
  const std::string copy = "../tmp/tk-a1.edit.md";
  box.fails({"edit", "a1", "--apply"}, "no edit in progress");
  box.fails({"edit", "a1", "--start", "--apply"}, "mutually exclusive");
  const std::string printed = box.ok({"edit", "a", "--start"});
  CHECK(printed.starts_with("---\nid: a1\n"));
  CHECK_HAS(printed, "---\n\nBody copied to: " + box.home() + "/tmp/tk-a1.edit.md\n");
  CHECK(box.shell("ls -l " + copy + " | cut -c1-10; cat " + copy) == "-rw-------\n# About a1\n\nOld\n");
  box.fails({"edit", "a1", "--start"}, "edit already in progress");
  box.write(copy, " \n");
  box.fails({"edit", "a1", "--apply"}, "body cannot be empty");
  box.write(copy, "No heading\n");
  box.fails({"edit", "a1", "--apply"}, "body must contain a heading");
  box.write(copy, "# New\n\nText\n");
  SECTION("a note") {
    box.ok({"add-note", "a1", "meanwhile"});
    CHECK(box.ok({"edit", "a1", "--apply"}) == "Updated ticket a1\n");
    CHECK(box.text("a1").starts_with(file("a1", {.title = "New", .body = "\nText\n\n## Notes\n"})));
    CHECK(box.shell("ls -A ../tmp; tk ls --field title") == "New\n");
  }
  SECTION("the same line") {
    box.ok({"update", "a1", "--title", "Other"});
    box.fails({"edit", "a1", "--apply"}, "have changed since the edit began");
    CHECK(box.exists(copy));
  }
  SECTION("an hour") {
    box.shell("perl -e '$then = time - 61 * 60; utime $then, $then, shift' " + copy);
    box.fails({"edit", "a1", "--apply"}, "stale edit found");
    box.fails({"edit", "a1", "--start"}, "stale edit found");
  }
}

TEST_CASE("the copy is never written through a link", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.shell("ln -s $PWD/victim ../tmp/tk-a.edit.md");
  box.fails({"edit", "a", "--start"}, "not a file of yours");
  CHECK_FALSE(box.exists("victim"));
}

TEST_CASE("the editor is the user's, never the project's, and its result is indexed", "[cli]") {
  Sandbox box;
  box.put("a");
  box.install("retitle", R"(text=$(sed "s/^# .*/# $1/" "$2"); echo "$text" >"$2")");
  box.write(".tk.json", R"({"editor": "retitle project"})");
  const auto title_after = [&](const Strings& arguments, const Launch& launch = {}) {
    box.ok(arguments, launch);
    return box.ok({"ls", "--field", "title"});
  };
  box.environment["EDITOR"] = "retitle '$(two) words'";
  CHECK(box.ok({"edit", "a"}) == "Edit ticket file: " + box.directory() + "/a.md\n");
  CHECK(title_after({"edit", "a", "-l"}) == "$(two) words\n");
  box.environment["VISUAL"] = "retitle visual";
  CHECK(title_after({"edit", "a"}, {.columns = 80}) == "visual\n");
  box.write("../.config/tk/config.json", R"({"editor": "retitle mine"})");
  CHECK(title_after({"edit", "a", "--launch"}) == "mine\n");
  box.install("retitle", "exit 4");
  box.fails({"edit", "a", "-l"}, "exited with code 4");
  box.install("retitle", R"(: >"$2")");
  CHECK_HAS(box.run({"edit", "a", "-l"}).err, "parsing .tickets/a.md: no frontmatter found");
}

TEST_CASE("a copy goes back only to the project that it came from", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.write("other/.tickets/a.md", native("a"));
  box.shell("tk edit a --start; echo 'Only for the first' >>$TMPDIR/tk-a.edit.md");
  box.fails({"edit", "a", GENERATE("--apply", "--start")}, "is a copy of a ticket in " + box.directory(),
            {.cwd = "other"});
  CHECK(box.read("other/.tickets/a.md") == native("a"));
  box.ok({"edit", "a", "--apply"});
  CHECK_HAS(box.text("a"), "Only for the first");
  CHECK(box.shell("ls -A $TMPDIR").empty());
}

TEST_CASE("the pager and editor may use the shell, and a ticket's name is never given to it", "[cli]") {
  Sandbox box;
  box.put_classic("a; touch pwned");
  box.install("mine", R"(echo "$1" >>"$2")");
  box.environment["EDITOR"] = "~/bin/mine \"$TERM\"";
  box.environment["PAGER"] = "tr a-z A-Z | grep TERM";
  box.ok({"edit", "--launch", "pwned"});
  CHECK(box.ok({"show", "pwned"}, {.columns = 80}) == "XTERM\n");
  CHECK_FALSE(box.exists("pwned"));
}

TEST_CASE("an editor setting is split into words as a shell would", "[cli]") {
  CHECK(cli::split_command(R"(code --wait 'a b' "c\"d" e\ f '')") ==
        Strings{"code", "--wait", "a b", "c\"d", "e f", ""});
}

}  // namespace tk::test
