#include <set>

#include "support/dice.hpp"
#include "support/sandbox.hpp"
#include "tk/os/environment.hpp"
#include "tk/ticket/editing/editor.hpp"
#include "tk/ticket/reading/body.hpp"

namespace tk::test {
namespace {

/// Three clones decide things at random and bring them together in every way that git has.
///
/// Each decision leaves a note, `decided NUMBER FIELD VALUE`, so the notes in a file say which it has seen.
class Clones {
 public:
  explicit Clones(unsigned seed) : dice_(seed) {
    for (const std::string& id : ids_) box_.put(id, {.extra = "size: 0\n"});
    box_.commit_all();
    box_.shell(
        "git clone -q --bare . ../origin.git; for name in c0 c1 c2; do git clone -q ../origin.git ../$name; "
        "tk -C ../$name init --git; done");
  }

  void step() {
    place_ = "../c" + std::to_string(dice_.below(3));
    if (!dice_.one_in(3)) {
      decide();
      in_clone("git commit -qam decided");
      return;
    }
    const std::string way = dice_.pick({"merge", "rebase", "squash", "stash"});
    INFO(way);
    if (way == "merge") return share("", "origin/main", "git merge -q --no-edit origin/main");
    if (way == "rebase") return share("", "origin/main", "git rebase -q origin/main");
    if (way == "squash") {
      // The clone keeps its own commits, and will meet their squash again.
      share("git branch -qf work; git checkout -q --detach origin/main", "work",
            "git merge -q --squash work");
      in_clone("git checkout -q main");
      return;
    }
    share("", "origin/main", "git merge -q --no-edit origin/main");
    in_clone("git reset -q --hard HEAD~" + std::to_string(dice_.below(3)) + " || true");
    decide();
    share("git stash -q; git merge -q --ff-only origin/main", "stash", "git stash apply -q");
  }

  std::size_t reports = 0;
  std::size_t kept = 0;

 private:
  std::string in_clone(const std::string& script) const { return box_.shell("cd " + place_ + "; " + script); }

  void decide() {
    const std::string id = dice_.pick(ids_);
    const std::string number = std::to_string(++counter_);
    const std::string now = value_in(box_.read(place_ + "/.tickets/" + id + ".md"), "status");
    const std::string status = dice_.pick(ticket::without({"open", "in_progress", "closed"}, {now}));
    const bool is_status = !dice_.one_in(3);
    in_clone(
        text_of("tk {}; tk add-note {} 'decided {} {}'",
                is_status ? "status --force " + id + ' ' + status : "update " + id + " --set size=" + number,
                id, number, is_status ? "status " + status : "size " + number));
  }

  static std::string value_in(const std::string& file, const std::string& field) {
    return ticket::Editor(file).frontmatter().find(field)->value.text;
  }

  static Strings notes_in(const std::string& file) {
    Strings notes;
    for (const ticket::Note& note : ticket::find_notes_section(file).value_or(ticket::NotesSection{}).notes)
      notes.push_back(note.text);
    return notes;
  }

  // Brings `theirs` into HEAD, settles any conflict for a side, checks the outcome and pushes it.
  void share(const std::string& prepare, const std::string& theirs, const std::string& operation) {
    in_clone("git fetch -q; " + prepare);
    std::map<std::string, std::array<std::string, 2>> before;
    for (const std::string& id : ids_)
      before[id] = {in_clone("git show HEAD:.tickets/" + id + ".md"),
                    in_clone(text_of("git show {}:.tickets/{}.md", theirs, id))};
    const Strings tips = ticket::split(in_clone("git rev-parse HEAD " + theirs), '\n');
    const std::string said = in_clone(text_of(R"sh(exec 2>&1; export GIT_EDITOR=true
      {} || until tk resolve {}; ! [ -d .git/rebase-merge ] || git rebase --continue; do :; done
      git commit -qam joined --allow-empty; tk check; git push -q origin HEAD:main)sh",
                                              operation, dice_.pick({"--ours", "--theirs"})));
    for (const std::string& id : ids_) {
      const std::string after = box_.read(place_ + "/.tickets/" + id + ".md");
      for (const std::size_t side : {0U, 1U})
        check_side(id, tips[1 - side] + ".." + tips[side], before[id].at(side), before[id].at(1 - side),
                   after, said);
    }
  }

  void check_side(const std::string& id, const std::string& own_commits, const std::string& own,
                  const std::string& other, const std::string& after, const std::string& said) {
    INFO(said << own << other << after);
    REQUIRE(ticket::without(notes_in(own), notes_in(after)).empty());
    for (const std::string& note : ticket::without(notes_in(own), notes_in(other))) {
      const Strings words = ticket::split(note, ' ');
      if (value_in(own, words[2]) != words[3]) continue;  // That side has since decided otherwise.
      const Strings lines = ticket::split(said, '\n');
      const bool is_reported = std::any_of(lines.begin(), lines.end(), [&](const std::string& line) {
        return contains(line, "merging .tickets/" + id + ".md") && contains(line, words[2]);
      });
      const bool is_kept = value_in(after, words[2]) == words[3];
      // Within one squash, decisions can cancel out and leave nothing to keep.
      if (!is_kept && in_clone(text_of("git log --full-history --oneline -G'^{}:' {} -- .tickets/{}.md",
                                       words[2], own_commits, id))
                          .empty())
        continue;
      INFO(note);
      REQUIRE((is_kept || is_reported));
      ++(is_kept ? kept : reports);
    }
  }

  Sandbox box_;
  Dice dice_;
  Strings ids_{"a", "b"};
  std::string place_;
  int counter_ = 0;
};

}  // namespace

TEST_CASE("through random merges, rebases, squashes and stashes, every decision is kept or reported",
          "[git]") {
  Clones clones(GENERATE(1U, 2U));
  for (int step = 0; step < 70; ++step) {
    INFO("step " << step);
    clones.step();
  }
  CHECK((clones.kept > 5 && clones.reports > 0));
}

/// Two branches rename, retitle, tick, unblock and add notes at random, and are then brought together twice:
/// with the driver, and with only `resolve`. Each ticket has its own word as a tag, by which the test knows
/// it.
class TwoWays {
 public:
  explicit TwoWays(unsigned seed) : dice_(seed) {
    for (const std::string& word : words_) {
      ids_[word] = word;
      box_.put(word, {.blockers = word == "k" ? "[a, b]" : "[]",
                      .extra = "tags: [" + word + "]\n",
                      .body = "\n### Linux\n- [ ] test\n- [ ] build\n\n### Mac\n- [ ] test\n\n## Notes\n"});
    }
    box_.commit_all();
  }

  void run() {
    const auto first_ids = ids_;
    for (const std::string branch : {"other", "main"}) {
      ids_ = first_ids;
      box_.shell(branch == "main" ? "git checkout -q main" : "git checkout -qb other");
      for (std::size_t left = 1 + dice_.below(5); left > 0; --left) change(branch);
    }
    const std::string way = dice_.pick({"merge --no-edit", "merge --squash", "rebase"});
    const std::string side = dice_.pick({"--ours", "--theirs"});
    INFO(story_ << way << ' ' << side);
    const std::string with_driver = bring_together("driver", "tk init --git", way, side);
    // With this attribute git stops at every file that both sides changed, and does not merge its lines
    // unasked.
    CHECK(bring_together("plain", "echo '*.md -merge' >.git/info/attributes", way, side) == with_driver);
  }

 private:
  struct Change {
    std::string word;
    /// What `show --json` then has, and the field that a report of its loss would name.
    std::string sign;
    std::string field;
    std::string branch;
  };

  void change(const std::string& branch) {
    const std::string word = dice_.pick(words_);
    std::string& id = ids_[word];
    const std::string number = std::to_string(++counter_);
    const auto note = [&](Change one) {
      // A later change of the same field on that branch takes its place.
      std::erase_if(changes_, [&](const Change& old) {
        return !one.field.empty() &&
               std::tie(old.word, old.field, old.branch) == std::tie(one.word, one.field, branch);
      });
      one.branch = branch;
      changes_.push_back(std::move(one));
    };

    std::string script;
    const std::string kind =
        dice_.pick({"rename", "rename", "title", "tick", "note", "note", "unblock", "close"});
    if (kind == "rename") {
      Strings free{"a", "b", "n" + number, "n" + number};
      for (const auto& [other, taken] : ids_) std::erase(free, taken);
      const std::string old = std::exchange(id, dice_.pick(free));
      script = text_of("tk rename {} {}", old, id);
    } else if (kind == "title") {
      script = text_of("tk update {} --title T{}", id, number);
      note({word, text_of(R"("title":"T{}")", number), "title", ""});
    } else if (kind == "tick") {
      const std::size_t box = 1 + dice_.below(3);
      script = text_of("tk update {} --tick {}", id, box);
      ticks_[word].insert(box);
    } else if (kind == "note") {
      script = text_of(R"(printf '\n**2026-03-01T10:00:00Z**\n\nnote-{}.\n' >>.tickets/{}.md)", number, id);
      note({word, text_of(R"("text":"note-{}.")", number), "", ""});
    } else if (kind == "unblock") {
      script = text_of("tk undep {} {} || true", ids_["k"], ids_["a"]);
      is_unblocked_ = true;
    } else {
      script = text_of("tk status {} wontfix --force; tk update {} --set closed=2026-03-01", id, id);
      note({word, R"("status":"wontfix")", "status", ""});
    }
    story_ += text_of("{}: {}\n", branch, script);
    box_.shell(script + "; git add -A; git commit -qm change --allow-empty");
  }

  // Returns what the tickets have become, apart from the order of their lists.
  std::string bring_together(const std::string& name, const std::string& setup, const std::string& way,
                             const std::string& side) {
    const std::string said =
        box_.shell(text_of(R"sh(exec 2>&1; export GIT_EDITOR=true; git clone -q . ../{0}; cd ../{0}; {1}
git {2} origin/other || for stop in $(seq 9); do tk resolve {3} || break; ! [ -d .git/rebase-merge ] || git rebase --continue && break; done)sh",
                           name, setup, way, side));
    INFO(name << ":\n" << said);
    // Two tickets that each side gave one ID are both kept, and left to a person.
    if (contains(said, "two different tickets have this name")) return "refused";

    const auto show = [&](const std::string& word, const std::string& filter) {
      return box_.shell(
          text_of("cd ../{}; tk show $(tk ls -T {} --field id) --json | jq -c '{}'", name, word, filter));
    };
    REQUIRE(box_.shell(text_of("cd ../{}; git ls-files --unmerged; tk ls --field tags | sort | xargs",
                               name)) == "a b k\n");
    for (const Change& one : changes_) {
      const std::string json = show(one.word, "del(.body)");
      INFO(one.sign << " in " << json);
      const bool is_reported = !one.field.empty() && contains(said, ": " + one.field + ": kept");
      REQUIRE((contains(json, one.sign) || is_reported));
      REQUIRE(json.find(one.sign) == json.rfind(one.sign));
    }

    std::string all;
    for (const std::string& word : words_) {
      const auto is_ticked = [&](std::size_t box) { return ticks_[word].contains(box); };
      REQUIRE(show(word, "[.checklist[].done]") ==
              text_of("[{},{},{}]\n", is_ticked(1), is_ticked(2), is_ticked(3)));
      all += show(word, "[.id, .title, .status, (.notes | map(.text) | sort)]");
    }
    REQUIRE(box_.shell(text_of("cd ../{}; tk show $(tk ls -T k --field blocked_by | tr , ' ') --json | jq -r "
                               "'.tags[0]' | sort -u | xargs",
                               name)) == (is_unblocked_ ? "b\n" : "a b\n"));
    return all;
  }

  Sandbox box_;
  Dice dice_;
  Strings words_{"a", "b", "k"};
  /// By word, on the branch that is being made.
  std::map<std::string, std::string> ids_;
  std::vector<Change> changes_;
  std::map<std::string, std::set<std::size_t>> ticks_;
  bool is_unblocked_ = false;
  int counter_ = 0;
  std::string story_;
};

TEST_CASE(
    "with the driver and with only resolve, random renames and changes end the same, each kept once or "
    "reported",
    "[git]") {
  const unsigned seed = GENERATE(range(1U, seed_count(25)));
  INFO("seed " << seed);
  TwoWays(seed).run();
}

}  // namespace tk::test
