#include "support/dice.hpp"
#include "support/sandbox.hpp"

namespace tk::test {
namespace {

/// Three clones claim, release, finish, reopen, rename, give old IDs to new tickets, merge, squash and
/// rewrite at random. The model knows each ticket by its tag, and ends a hold only as the manual says.
class ClaimsModel {
 public:
  explicit ClaimsModel(unsigned seed) : dice_(seed) {
    for (const std::string& word : words_)
      box_.put_text(word, (seed % 2 == 0 ? native : classic)(word, {.extra = "tags: [" + word + "]\n"}));
    box_.share(clones_);
    for (const std::string& clone : clones_) run(clone, "tk init --git; git checkout -qb work");
  }

  void step() {
    const std::string clone = dice_.pick(clones_);
    const std::string word = dice_.pick(words_);
    const std::string id = text_of("$(tk ls -T {} --field id)", word);
    const std::string kind =
        dice_.pick({"claim", "claim", "claim", "take over", "release", "finish", "finish", "reopen", "reopen",
                    "rename", "rename", "reuse", "rewrite", "land", "sync", "sync"});
    if (kind == "claim" || kind == "take over") return claim(clone, kind == "take over");
    if (kind == "release" && holders_[word] == clone) {
      run(clone, "tk release " + id);
      holders_[word].clear();
    }
    if (kind == "finish") run(clone, "tk close " + id);
    if (kind == "reopen") run(clone, "tk reopen " + id);
    if (kind == "rename") run(clone, text_of("tk rename {} {}{}", id, word, ++renames_));
    if (kind == "reuse") reuse(clone, word, id);
    // Every commit but the first, with its merges, gets a new hash and an author's time to come.
    if (kind == "rewrite")
      run(clone,
          "git fetch -q; git branch -qf old origin/main; FILTER_BRANCH_SQUELCH_WARNING=1 git filter-branch "
          "-f --env-filter 'GIT_AUTHOR_DATE=\"@$(($(date +%s) + 9999)) +0000\"' -- old --not $(git rev-list "
          "--max-parents=0 old) >&2 && git push -qf origin old:main || true");
    if (kind == "land" || (kind == "finish" && dice_.below(2) == 0)) land(clone);
    if (kind == "sync") run(clone, "git fetch -q; git reset -q --hard origin/main");
  }

  std::size_t claims = 0;

 private:
  std::string run(const std::string& clone, const std::string& script) {
    story_ += text_of("{}: {}\n", clone, script);
    INFO(story_);
    return box_.shell(text_of("cd ../{}; {}; git add -A; git commit -qm step --allow-empty", clone, script));
  }

  // The new ticket is put off, since the model does not know it.
  void reuse(const std::string& clone, const std::string& word, const std::string& id) {
    run(clone, text_of("tk rename {0} {1}{2}; tk create Other --id {1} --defer 2999-01-01 || true", id, word,
                       ++renames_));
  }

  void claim(const std::string& clone, bool takes_over) {
    const std::string word(ticket::trim(run(
        clone, text_of("(tk claim --json {} || true) | jq -r '.tags[0]'", takes_over ? "--stale +1h" : ""))));
    if (word.empty()) return;
    INFO(story_ << "gave " << word);
    if (!takes_over) REQUIRE(holders_[word].empty());
    holders_[word] = clone;

    ++claims;
  }

  // The tip moves in one step. A finish has reached it if it then has the ticket finished, by a change that
  // it lacked.
  void land(const std::string& clone) {
    const std::string said =
        run(clone,
            text_of("git fetch -q; git checkout -q --detach origin/main; "
                    "if git merge -q {} work >&2 && git commit -qm land --allow-empty && tk check >&2; then "
                    "for word in $(tk closed --field tags); do id=$(tk ls -T $word --field id); "
                    "if ! tk closed --at origin/main --field tags | grep -x $word >&2 || ! git diff --quiet "
                    "origin/main .tickets/$id.md "
                    "|| [ -n \"$(git rev-list --full-history origin/main..HEAD .tickets/$id.md)\" ]; then "
                    "echo $word; fi; done; "
                    "git push -q origin HEAD:main; git checkout -qB work; else git reset -q --hard; git "
                    "checkout -q work; fi",
                    dice_.pick({"--no-ff", "--squash"})));
    for (const std::string& word : ticket::split(said, '\n')) holders_[word].clear();
  }

  Sandbox box_;
  Dice dice_;
  Strings clones_{"one", "two", "three"};
  Strings words_{"a", "b"};
  std::map<std::string, std::string> holders_;
  int renames_ = 0;
  std::string story_;
};

}  // namespace

TEST_CASE("no ticket ever has two holders", "[model]") {
  std::size_t claims = 0;
  for (unsigned seed = 1; seed < seed_count(7); ++seed) {
    INFO("seed " << seed);
    ClaimsModel model(seed);
    for (int step = 0; step < 40; ++step) model.step();
    claims += model.claims;
  }
  CHECK(claims > 12);
}

}  // namespace tk::test
