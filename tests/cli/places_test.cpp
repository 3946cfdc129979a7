#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("a gate fails without its tickets", "[cli]") {
  const Sandbox box;
  box.fails({"--ticket-dir", ".tikets", "check"}, "no .tickets directory found at .tikets");
  box.fails({"--ticket-dir", ".tikets", "ready", "--fail-if-any"}, "at .tikets");
  CHECK(box.ok({"--ticket-dir", ".tikets", "ls"}).empty());
}

TEST_CASE("what init makes survives a clone", "[cli]") {
  const Sandbox box;
  box.remove(".tickets");
  box.commit_all();
  CHECK_HAS(
      box.shell(
          "git clone -q . ../copy; mkdir ../copy/src; tk -C ../copy/src create First; ls ../copy/.tickets"),
      ".md");
}

TEST_CASE("init --git registers the directory in use, or says why git will not", "[cli]") {
  const Sandbox box;
  box.write("app/.tickets/a.md", native("a"));
  box.shell("git init -q");
  box.ok({"init", "--git"}, {.cwd = "app"});
  CHECK(box.read(".gitattributes").starts_with("app/.tickets/*.md merge=tk\n"));
  box.shell("git config core.repositoryFormatVersion 99");
  box.fails({"init", "--git"}, "git: Expected git repo version");
}

TEST_CASE("a write says so when it makes tickets below the top, or finds them above it", "[cli]") {
  const Sandbox box;
  box.shell("git init -q inner; mkdir inner/src");
  CHECK(box.run({"create", "T"}, {.cwd = "inner/src"}).err ==
        "note: wrote to " + box.directory() + ", which is outside this git work tree\n");
    box.remove(".tickets");
  CHECK_HAS(box.run({"create", "T"}, {.cwd = "inner/src"}).err,
            "note: made src/.tickets/ below the top of the work tree");
  box.ok({"create", "T"}, {.cwd = "inner/src"});
  box.ok({"create", "T"}, {.cwd = "inner"});
}

TEST_CASE("a path in a config file means what its writer meant", "[cli]") {
  const Sandbox box;
  box.write("docs/work/a.md", native("a"));
  box.put("b");
  for (const char* path :
       {"~/my-project/docs/work", "$HOME/my-project/docs/work/", "./docs/work", R"(docs\\work)"}) {
    box.write(".tk.json", text_of(R"({{"ticket_dir": "{}"}})", path));
    CHECK(box.ok({"ls", "--field", "id"}, {.cwd = "docs"}) == "a\n");
  }
  box.write(".tk.json", R"({"ticket_dir": ""})");
  CHECK(box.ids() == Strings{"b"});
  CHECK(box.ids({"--ticket-dir=~/my-project/docs/work", "ls"}) == Strings{"a"});
  box.write("../.config/tk/config.json", R"({"ticket_dir": "docs/work"})");
  CHECK(box.ok({"ls", "--field", "id"}, {.cwd = "docs"}) == "a\n");
}

TEST_CASE("git never sees the cache, though the ignore file is the user's", "[cli]") {
  const Sandbox box;
  box.write("my [1]/.tickets/a.md", native("a"));
  box.write("my [1]/.tickets/.gitignore", GENERATE(".locks/\n", "nineteen-bytes.txt\n"));
  box.commit_all();
  CHECK(box.shell(
            "tk -C 'my [1]' ls >&2; git worktree add -q ../side; tk -C '../side/my [1]' ls >&2;"
            "git status --porcelain; git -C ../side status --porcelain; grep -c cache .git/info/exclude") ==
        "1\n");
}

TEST_CASE("no unfinished ticket is missing from the board", "[cli]") {
  const Sandbox box;
  box.put_classic("a");
  CHECK_FALSE(contains(box.ok({"board"}), "Other"));
  box.put_classic("b", {"deferred"});
  CHECK_HAS(box.ok({"board"}), "Other statuses (1)");
  CHECK_HAS(box.ok({"board"}), "b P2 deferred");
}

// The sanitizers reserve far more than these, and macOS ignores the limit.
#if defined(TK_LINUX) && !defined(TK_SANITIZED)
TEST_CASE("a cold build that fits a limit on memory fits every higher one", "[cli]") {
  const Sandbox box;
  box.put_many(2000);
  CHECK(box.shell("for megabytes in 30 40 80 130 600 1100; do rm -f .tickets/.cache; (ulimit -v "
                  "${megabytes}000; tk ls --count); done | xargs") == "2000 2000 2000 2000 2000 2000\n");
}

TEST_CASE("a long list needs little memory where it can have no huge pages", "[cli]") {
  const Sandbox box;
  box.put_many(4200);
  CHECK(box.shell("tk ls >/dev/null; tk --verify ls >/dev/null; ulimit -d 3000; tk ready --count") ==
        "4200\n");
}

TEST_CASE("an export or import that runs out of memory says so", "[cli]") {
  const Sandbox box;
  box.put("a", {.body = std::string(os::mebibytes(3), '"')});
  const std::string command = GENERATE("export", "--ticket-dir new$megabytes import all");
  CHECK(box.shell("tk export >all; for megabytes in $(seq 4 2 60); do (ulimit -d ${megabytes}000; tk " +
                  command + " >/dev/null 2>&1 && echo 0 || echo $?); done | sort -u") == "0\n1\n");
}
#endif

#if defined(TK_LINUX) && !defined(TK_SANITIZED)
TEST_CASE("a ticket is created where renameat2 is forbidden", "[os]") {
  const Sandbox box;
  for (const char* code : {"EPERM", "EOPNOTSUPP", "ENOSYS"})
    box.shell(text_of("strace -f -o /dev/null -e inject=renameat2:error={} tk create T", code));
  CHECK(box.ids().size() == 3);
}
#endif

TEST_CASE("--parent mends the entry of the ticket that it names", "[cli]") {
  const Sandbox box;
  box.put("a");
  box.ok({"ls"});
  box.put("a", {.title = "Edited in place"});
  box.ok({"ls", "--parent", "a"});
  CHECK(box.ok({"ls", "--field", "title"}) == "Edited in place\n");
}

TEST_CASE("a list that reads the files prints what it read", "[cli]") {
  const Sandbox box;
  box.write(".tk.json", R"({"verify_after": "never"})");
  box.put("a");
  box.shell("touch -t 202001010000 .tickets/a.md; tk ls");
  box.put("a", {.status = "in_progress", .title = "Needle"});
  const Strings command =
      GENERATE(Strings{"ls", "--where", "status=in_progress"}, Strings{"search", "needle"});
  CHECK(box.ok(command) == "a [in_progress] - Needle\n");
}

TEST_CASE("a plugin that calls tk back has the same config", "[cli]") {
  const Sandbox box;
  box.write("other.json", R"({"id_prefix": "zz"})");
  box.install("tk-mine", "cd /; \"$TK_SCRIPT\" print-config");
  CHECK_HAS(box.ok({"-c", "other.json", "mine"}), "id_prefix=zz\n");
}

}  // namespace tk::test
