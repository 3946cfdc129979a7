#include <map>

#include "support/catch.hpp"
#include "support/dice.hpp"
#include "support/sandbox.hpp"

namespace tk::test {
namespace {

// Each branch has a worktree of its name, until some are removed at the end.
std::string random_history(Dice& dice) {
  Strings branches{"main"};
  std::string script = R"sh(exec >/dev/null 2>&1
    at() { if [ "$1" = main ]; then cd ~/my-project; else cd ~/"$1"; fi; }
    save() { git add -A; git commit -qm Work || :; }
)sh";
  for (int turn = 0; turn < 36; ++turn) {
    const std::string branch = dice.pick(branches);
    const std::string other = dice.pick(branches);
    const std::string id = text_of("t{}", dice.below(8));
    script += text_of("at {}; ", branch);
    if (branches.size() < 6 && dice.one_in(5)) {
      script += text_of("save; git worktree add ~/{}\n",
                        branches.emplace_back(text_of("{}{}", dice.pick({"a", "z"}), turn)));
      continue;
    }
    const std::string move = dice.pick(
        {"tk add-note ID nN", "tk update ID --tag gN", "tk update ID --set sprint=N", "tk start ID",
         "tk close ID -r nN", "tk close ID -r nN", "tk reopen ID; tk add-note ID nN", "tk rename ID rN",
         "tk archive ID", "tk create NN --id nN", "save; git merge --no-edit OTHER || git reset --hard",
         "save; git merge --squash OTHER || git reset --hard; save"});
    script += text_of("{{ {}; }} || :; {}\n",
                      ticket::replace_all(
                          ticket::replace_all(ticket::replace_all(move, "N", std::to_string(turn)), "ID", id),
                          "OTHER", other),
                      dice.one_in(4) ? "" : "save");
  }
  for (const std::string& branch : branches) {
    if (branch != "main" && dice.one_in(2))
      script += text_of("at {0}; save; at main; git worktree remove ~/{0}\n", branch);
  }
  return script;
}

// By the ID that each ticket began with.
std::map<std::string, std::string> tickets_in(const Sandbox& box, const std::string& flags) {
  const std::string lines = box.shell(
      text_of(R"sh(tk {0} show --json $(tk {0} ls --field id; tk {0} ls --archived --field id) | jq -r '
    (.renamed_from[0] // .id) + " " + (if .conflicts then "conflict" else
      [.id, .status, .archived, (.tags // [] | sort), .fields.sprint, (.notes | map(.text) | sort)] | tojson end)')sh",
              flags));
  std::map<std::string, std::string> tickets;
  for (const std::string& line : ticket::split(lines, '\n'))
    tickets.emplace(line.substr(0, line.find(' ')), line.substr(line.find(' ') + 1));
  return tickets;
}

// It commits what each worktree has, and merges every branch that no other contains. For each file on which a
// merge stops, it prints the ID that the ticket began with.
constexpr const char* merge_for_real = R"sh(
  git worktree list --porcelain | sed -n 's/^worktree //p' | while read -r tree; do
    git -C "$tree" add -A; git -C "$tree" commit -qm Rest >/dev/null || :
  done
  for commit in $(git merge-base --independent $(git for-each-ref --format='%(objectname)' refs/heads)); do
    git merge --no-edit "$commit" >/dev/null 2>&1 && continue
    git ls-files --unmerged | cut -d' ' -f2 | git cat-file --batch | sed -n 's/^id: //p; s/^renamed-from: .\([a-z0-9]*\).*/\1/p'
    git ls-files --unmerged | cut -f2 | sort -u | while read -r file; do git rm -qf "$file" >/dev/null; done
    git commit -qm Merge
  done)sh";

}  // namespace

TEST_CASE("everywhere gives what git does when every place is really merged", "[model]") {
  std::size_t compared = 0;
  for (unsigned seed = 1; seed <= 12; ++seed) {
    CAPTURE(seed);
    const Sandbox box;
    Dice dice(seed);
    box.write(".tk.json", R"({"rules": false})");
    box.shell("for n in 0 1 2 3 4 5 6 7; do tk create T$n --id t$n; done");
    box.commit_all();
    const std::string script = random_history(dice);
    CAPTURE(script);
    box.shell(script);
    const auto here = tickets_in(box, "");
    const auto foreseen = tickets_in(box, "--everywhere");
    const Strings disputed = ticket::split(box.shell(merge_for_real), '\n');
    const auto merged = tickets_in(box, "");
    for (const auto& [id, state] : foreseen) {
      CAPTURE(id);
      if (ticket::includes(disputed, id)) continue;
      CHECK(state == (merged.contains(id) ? merged.at(id) : "gone"));
      if (!here.contains(id) || here.at(id) != state) ++compared;
    }
    for (const auto& [id, state] : merged) CHECK(foreseen.contains(id));
  }
  CHECK(compared > 20);
}

}  // namespace tk::test
