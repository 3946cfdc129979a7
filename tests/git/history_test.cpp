#include "support/sandbox.hpp"

namespace tk::test {
namespace {

constexpr const char* unhelpful_settings = R"sh(
  for setting in diff.renames=copies diff.noprefix=true diff.relative=true color.ui=always log.follow=true \
      log.showRoot=false log.showSignature=true format.pretty=oneline core.abbrev=5 core.quotePath=true \
      i18n.logOutputEncoding=UTF-16 diff.external=false status.showUntrackedFiles=no; do
    git config "${setting%=*}" "${setting#*=}"
  done)sh";

}  // namespace

TEST_CASE("diff compares a revision with the files, two revisions, or a branch with its start", "[git]") {
  const Sandbox box;
  for (const char* id : {"a", "b", "c"}) box.put(id);
  box.put_text("README", "# Our tickets\n");
  box.commit_all();
  box.diverge("tk update c -p 1",
              "tk start a; tk update a --add-tag ui --title Né; tk add-note a Found it; tk delete b; echo "
              "more >>.tickets/README.md");
  box.shell(unhelpful_settings);
  box.write("src/code", "");
  CHECK(box.ok({"diff", "main...other"}, {.cwd = "src"}) ==
        "## Changed\n\n- a Né\n  - title: About a -> Né\n  - status: open -> in_progress\n  - tags: added "
        "ui\n  - note: Found it\n\n"
        "## Deleted\n\n- b About b (task, P2, open)\n");
  CHECK(box.shell("tk diff other.. --json | jq -c 'map([.id, .event])'") ==
        R"([["a","changed"],["b","created"],["c","changed"]])"
        "\n");
  CHECK(box.ok({"diff"}).empty());
  CHECK(box.ok({"diff", "HEAD~", "--json"}) ==
        R"([{"id":"c","title":"About c","event":"changed","changes":[{"field":"priority","from":2,"to":1}]}])"
        "\n");
  box.put("d");
  box.put_text("a", replace_all(native("a", {"Open"}), "\n", "\r\n"));
  CHECK(box.ok({"diff"}) == "## Created\n\n- d About d (task, P2, open)\n");
}

TEST_CASE("diff says what is wrong with a place or a revision, and works before the first commit", "[git]") {
  const Sandbox box;
  box.put("a");
  box.fails({"diff"}, "not in a git repository");
  box.shell("git init -q");
  CHECK_HAS(box.ok({"diff"}), "## Created\n\n- a ");
  box.commit_all();
  for (const char* revision : {"nothing", "HEAD..nothing", "HEAD:.tickets", "--output=x", "a\nHEAD", ""})
    box.fails({"diff", "--", revision}, "bad revision");
}

TEST_CASE("a plugin keeps the name of a command added since the first release", "[git]") {
  const Sandbox box;
  box.commit_all();
  box.install("tk-diff", "echo mine \"$@\"");
  CHECK(box.ok({"diff", "--its-own-flag"}) == "mine --its-own-flag\n");
  CHECK(box.ok({"super", "diff", "--json"}) == "[]\n");
}

}  // namespace tk::test
