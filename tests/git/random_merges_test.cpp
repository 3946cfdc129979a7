#include "support/dice.hpp"
#include "support/sandbox.hpp"
#include "tk/ticket/body.hpp"
#include "tk/ticket/editor.hpp"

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

}  // namespace tk::test
