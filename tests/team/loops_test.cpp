#include "support/manual.hpp"
#include "support/sandbox.hpp"

namespace tk::test {
namespace {

/// Workers in three clones that run one of the manual's loops. `bad` always fails, and `later` waits for
/// `first`.
class Workers : public Sandbox {
 public:
  Workers() {
    for (const char* id : {"bad", "first", "plain"}) put(id);
    put("later", {.blockers = "[first]"});
    put("never", {.blockers = "[bad]"});
    write(".tk.json", R"({"remote": "origin", "rules": false, "close_requires": ["reason"]})");
    share({"one", "two", "three"});
    shell("for w in one two three; do tk -C ../$w setup; done");
    install("work", R"(echo "$1" >>"$HOME/worked"; echo "$1" >"$1.c"; [ "$1" != bad ])");
    write("../loop", ticket::replace_all(recipe("docs/team.md", uses_branches ? "A branch for each ticket"
                                                                              : "The worker loop"),
                                         "+1h", "now"));
    install("at-most", R"(exec perl -e 'alarm shift; exec @ARGV' "$@")");
    // A pause is when the owner merges what is finished.
    install("sleep", R"sh(mkdir "$HOME/merging" 2>/dev/null || exit 0; cd "$HOME/my-project"; git pull -q
for branch in $(git for-each-ref --format='%(refname)' refs/remotes/origin/tk); do git merge -q --no-edit $branch; git push -q; done; rmdir "$HOME/merging")sh");
  }

  bool uses_branches = GENERATE(false, true);
};

}  // namespace

TEST_CASE("the manual's workers do each ticket once, wait for more, and give up on one that fails",
          "[team]") {
  const Workers box;
  box.shell(
      "for w in one two three; do (cd ../$w; WORKER=$w at-most 100 sh ../loop) & jobs+=($!); done; for job "
      "in ${jobs[@]}; do wait $job; done; git pull -q");
  CHECK(box.shell("sort ../worked | xargs") == "bad bad bad first later plain\n");
  CHECK(box.shell("ls *.c | xargs; tk ls --unfinished --field id | xargs") ==
        "first.c later.c plain.c\nbad never\n");
  CHECK(box.shell(text_of("tk show bad --at origin/{} | grep -c 'failed for'",
                          box.uses_branches ? "stuck/bad" : "main")) == "3\n");
}

TEST_CASE("the manual's workers stop on a refused push, and when the remote is gone", "[team]") {
  const Workers box;
  const bool is_gone = GENERATE(false, true);
  box.write("../origin.git/hooks/update", "#!/bin/sh\ncase $1 in refs/heads/*) exit 1;; esac\n");
  box.shell(is_gone ? "rm -rf ../origin.git" : "chmod +x ../origin.git/hooks/update");
  CHECK(box.shell("cd ../one; : >../worked; ! WORKER=one at-most 100 sh ../loop >&2; sort -u ../worked") ==
        (is_gone ? "" : "bad\n"));
}

TEST_CASE("the manual's worker leaves a ticket that was set aside between its pull and its claim", "[team]") {
  const Sandbox box;
  box.put("a");
  box.share({"one"});
  box.write("../loop", recipe("docs/team.md", "The worker loop"));
  box.install("work", R"(: >"$HOME/worked")");
  box.install("git", R"(PATH=${PATH#*:}; git "$@" || exit
    [ "$1" = pull ] && mkdir "$HOME/once" 2>/dev/null || exit 0
    cd "$HOME/one"; "$HOME/bin/tk" update a --add-tag stuck; git commit -qam stuck; git push -q)");
  CHECK_HAS(box.shell("WORKER=me sh ../loop; git status --short; tk holds; tk ls --tag stuck --field id"),
            "Released a\na\n");
  CHECK(!box.exists("../worked"));
}

TEST_CASE("the manual's worker goes on for as long as its pushes only lose races", "[team]") {
  const Sandbox box;
  box.put("a");
  box.write(".tk.json", R"({"remote": "origin", "rules": false})");
  box.share({"one"});
  box.write("../loop", recipe("docs/team.md", "The worker loop"));
  box.install("work", ":");
  box.install("sleep", R"(echo "$1" >>"$HOME/pauses")");
  box.write(".git/hooks/pre-push", R"sh(#!/bin/sh
    unset GIT_DIR; cd "$HOME/one"; [ "$(git rev-list --count HEAD)" -gt 14 ] || { git commit -qm Rival --allow-empty; git push -q; })sh");
  box.shell("chmod +x .git/hooks/pre-push; WORKER=me sh ../loop");
  CHECK(box.shell("tk closed --at origin/main --field id") == "a\n");
  CHECK(ticket::split(box.read("../pauses"), '\n').size() > 9);
}

}  // namespace tk::test
