#include "support/sandbox.hpp"

namespace tk::test {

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

TEST_CASE("init writes down the dialect of a new project", "[cli]") {
  const Sandbox box;
  box.ok({"init", "--dialect", "classic"});
  box.ok({"init", "--dialect", "classic"});
  box.fails({"init", "--dialect", "native"}, "there is a config file already");
  CHECK(box.create({"T"}).starts_with("mp-"));
  CHECK_HAS(box.ok({"print-config"}), "\nrules=false\n");
}

TEST_CASE("init works from anywhere in the work tree, and can be repeated", "[cli]") {
  const Sandbox box;
  box.remove(".tickets");
  box.fails({"init", "--git"}, "not in a git repository");
  box.shell("git init -q; mkdir src; printf '*.png binary' >.gitattributes; ls .git/hooks >hooks || true");
  CHECK_HAS(box.ok({"init", "--git"}, {.cwd = "src"}), box.directory());
  const std::string config = box.read(".git/config");
  box.ok({"init", "--git"});
  CHECK(box.read(".gitattributes") == "*.png binary\n.tickets/*.md merge=tk\n");
  CHECK((box.read(".git/config") == config && box.exists(".tickets")));
  CHECK(box.shell("ls .git/hooks || true") == box.read("hooks"));
}

}  // namespace tk::test
