#include "tk/history/index.hpp"

#include "support/sandbox.hpp"
#include "tk/history/graph.hpp"
#include "tk/os/format.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::test {
namespace {

using history::Index;
using history::IndexUse;

Index::Key key_for(int number) { return Index::key_of(1, std::to_string(number)); }

TEST_CASE("an index that is cut anywhere, or has any byte flipped, gives a fact rightly or not at all",
          "[history]") {
  const Sandbox box;
  // The first save makes the table, and the second a tail.
  for (const int first : {0, 3}) {
    Index index(box.root(), IndexUse::update);
    for (int number = first; number < first + 3; ++number)
      index.add(key_for(number), text_of("fact {}", number));
    index.save();
  }
  const std::string good = box.read("tk-history");
  const auto count_known = [&] {
    Index index(box.root(), IndexUse::update);
    int known = 0;
    for (int number = 0; number < 6; ++number) {
      const auto fact = index.find(key_for(number));
      if (fact) REQUIRE(*fact == text_of("fact {}", number));
      if (!fact) index.add(key_for(number), text_of("fact {}", number));
      known += fact ? 1 : 0;
    }
    index.save();
    return known;
  };
  REQUIRE(count_known() == 6);
  for (std::size_t at = 0; at < good.size(); ++at) {
    std::string flipped = good;
    flipped[at] = static_cast<char>(flipped[at] ^ (1 << (at % 8)));
    for (const std::string& damaged : {flipped, good.substr(0, at)}) {
      INFO("at " << at);
      box.write("tk-history", damaged);
      count_known();
      REQUIRE(count_known() == 6);
    }
  }
}

TEST_CASE("a rewrite of the index keeps all but the fleeting facts that were not asked for", "[history]") {
  const Sandbox box;
  {
    Index index(box.root(), IndexUse::update);
    index.add(key_for(0), "kept");
    index.add(key_for(1), "asked for", Index::Life::fleeting);
    index.add(key_for(2), "dropped", Index::Life::fleeting);
    index.save();
  }
  {
    Index index(box.root(), IndexUse::update);
    CHECK(index.find(key_for(1)) == "asked for");
    index.add(key_for(3), std::string(1U << 20U, 'x'));
    index.save();
  }
  Index index(box.root(), IndexUse::read);
  CHECK((index.find(key_for(0)) && index.find(key_for(1)) && !index.find(key_for(2)) &&
         index.find(key_for(3))));
}

// A history with a merge, a rename, a close and a start, and then so many commits that each edit a ticket.
void make_long_history(const Sandbox& box, int edits) {
  for (const char* id : {"a", "b", "c", "d"}) box.put_classic(id);
  box.commit_all();
  box.diverge("tk close a; tk start b", "tk rename a z; tk add-note c 'See z'");
  std::string stream;
  for (int at = 0; at < edits; ++at) {
    const std::string text = classic("d", {.body = text_of("\nEdit {}\n", at)});
    stream += text_of(
        "commit refs/heads/main\ncommitter Sam <s@example.com> {} +0000\ndata 7\nEdit d.\n{}M 644 inline "
        ".tickets/d.md\ndata {}\n{}\n",
        4'000'000'000 + at, at == 0 ? "from refs/heads/main^0\n" : "", text.size(), text);
  }
  box.write("../stream", stream);
  box.shell(
      "git merge -q --no-edit other; git fast-import --quiet <../stream; git reset -q --hard; rm -f "
      ".git/tk-history");
}

constexpr const char* questions =
    "for question in 'log -n 0' 'log z' 'log b' holds 'closed --since 2020-01-01'; do tk $question $flags; "
    "done";

TEST_CASE("answers are the same with the index as without, whatever has become of it or the history",
          "[history]") {
  const Sandbox box;
  make_long_history(box, 20);
  box.shell(questions);
  const std::string change = GENERATE(
      "true", "git rebase -q --force-rebase HEAD~5", "git reset -q --hard other",
      "git replace --graft HEAD~3",
      "git clone -q --depth 3 file://$PWD ../thin; cp .git/tk-history ../thin/.git; rm -rf .git; mv "
      "../thin/.git .",
      "head -c 3000 .git/tk-history >cut; mv cut .git/tk-history",
      "perl -pi -e s/closed/opened/g .git/tk-history", "rm .git/tk-history; mkdir -p .git/tk-history/x",
      "rm .git/tk-history; ln -s ../.gitattributes .git/tk-history",
      "echo 'Proper <s@example.com>' >.mailmap", R"(echo '{"statuses": {"closed": ["gone"]}}' >.tk.json)");
  INFO(change);
  box.shell(change);
  const std::string expected = box.shell(std::string("exec 2>&1; flags=--no-cache; ") + questions);
  for (int run = 0; run < 2; ++run) CHECK(box.shell(std::string("exec 2>&1; ") + questions) == expected);
  CHECK_HAS(box.read(".gitattributes"), "merge=tk");
}

TEST_CASE("no index is written for a revision, without the cache, or by one who may not", "[history]") {
  const Sandbox box;
  make_long_history(box, 1);
  box.shell(std::string("for flags in --no-cache '--at HEAD' --staged; do ") + questions + "; done");
  CHECK_FALSE(box.exists(".git/tk-history"));

  box.shell("git config --global safe.directory '*'; chmod -R a+rX,a-w .git; chmod a+rX ~ ~/.gitconfig");
  const std::string answer = box.ok({"log", "z"}, {.user = 65534});
  CHECK_FALSE(box.exists(".git/tk-history"));
  box.shell("chmod -R u+w .git; touch .git/tk-branches");
  CHECK(box.ok({"log", "z"}) == answer);
  CHECK((box.exists(".git/tk-history") && !box.exists(".git/tk-branches")));
}

TEST_CASE("the newest entry needs only the newest commits, and a new commit only itself", "[history]") {
  const Sandbox box;
  make_long_history(box, 1000);
  box.install(
      "git",
      R"(PATH=${PATH#*:}; case $* in *diff-tree*) tee -a "$HOME/compared" | git "$@" ;; *) exec git "$@" ;; esac)");
  const auto compared_for = [&](const std::string& script) {
    return box.shell(": >~/compared; " + script + " >/dev/null; grep -c ' ' ~/compared");
  };
  CHECK(std::stoi(compared_for("tk log -n 1")) <= 32);
  CHECK(box.read(".git/tk-history").size() < 60'000);
  box.shell("tk log z");
  CHECK(compared_for("git commit -q --allow-empty -m New; tk log z") == "1\n");
}

TEST_CASE("commits come before their parents, whatever their clocks say", "[history]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.diverge("export GIT_COMMITTER_DATE=2090-01-01T00:00:00Z; tk update a -p 1",
              "export GIT_COMMITTER_DATE=2001-01-01T00:00:00Z; tk update a -t bug");
  box.shell("git merge -q --no-edit other");
  CHECK(box.shell("tk log --json | jq -r '.[].subject'") == "ours\ntheirs\nbase\n");
}

TEST_CASE("what one run learns with or without replaced commits misleads no other", "[history]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.shell(
      text_of("for n in 1 3; do tk update a -p $n; git commit -qam P$n; done; git replace --graft HEAD; {}",
              GENERATE(":", "git pack-refs --all; rm -rf .git/refs/replace")));
  const std::string unreplaced =
      GENERATE("GIT_NO_REPLACE_OBJECTS=1",
               "GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0=core.useReplaceRefs GIT_CONFIG_VALUE_0=false");
  for (const std::string& lead : {unreplaced, std::string(), unreplaced})
    CHECK(box.shell(lead + " tk log") == box.shell(lead + " tk log --no-cache"));
  CHECK(box.shell(unreplaced + " tk log") != box.shell("tk log"));
}

TEST_CASE("what a kill has left of an index is cleared away", "[history]") {
  const Sandbox box;
  box.put("a");
  box.commit_all();
  box.write(".git/tk-history.0123456789abcdef", "Half");
  CHECK(box.shell("tk log >&2; ls .git | grep tk-history") == "tk-history\n");
}

TEST_CASE("where one branch is merged again and again, each merge base takes a few steps", "[history]") {
  const Sandbox box;
  constexpr std::size_t merges = 300;
  // All in one second, so that clocks are of no help.
  const auto commit = [](const char* branch, std::size_t mark) {
    return text_of(
        "commit refs/heads/{0}\nmark :{1}\ncommitter A <a@example.org> 1 +0000\ndata <<E\n{1}\nE\n", branch,
        mark);
  };
  std::string stream = commit("main", 1) + commit("side", 2) + "from :1\n";
  for (std::size_t at = 2; at < merges + 2; ++at)
    stream += commit("side", 2 * at) + commit("main", 2 * at + 1) + text_of("merge :{}\n", 2 * at);
  box.write("../stream", stream);
  box.shell("git init -qb main; git fast-import --quiet < ../stream");

  const git::Checkout checkout = git::find_checkout(box.root()).value();
  Index index(box.root(), IndexUse::none);
  history::Graph graph(checkout, index);
  const history::Commit* merge = &graph.commit(ticket::trim(box.shell("git rev-parse main")));
  for (std::size_t left = merges; left > 1; --left) {
    auto parent = merge->parents.begin();
    const history::Commit& ours = graph.commit(*parent);
    const history::Commit& theirs = graph.commit(*++parent);
    REQUIRE(graph.merge_base(ours, std::array{&theirs})->hash == *theirs.parents.begin());
    merge = &ours;
  }
  CHECK(graph.steps_taken() < 60 * merges);
}

}  // namespace
}  // namespace tk::test
