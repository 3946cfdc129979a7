// Times the commands that ask git, in a repository of 1,000 tickets and 1,000 commits.
//
//   bench_repository TK

#include "generator.hpp"
#include "timing.hpp"
#include "tk/os/error.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/text.hpp"

namespace tk::bench {
namespace {

// Each commit changes one ticket. Then each worktree claims a ticket, on a commit of its own.
constexpr const char* set_up = R"sh(
  tk=$1 place=$3
  [ -e "$place/done" ] && exit
  rm -rf "$place"; mkdir -p "$place/main/.tickets"; cd "$place/main"
  cp "$2"/.tickets/*.md .tickets; git init -q; git add -A; git commit -qm start
  for id in $("$tk" ls --field id); do "$tk" add-note "$id" Looked at it >/dev/null; git commit -qam "Look at $id"; done
  git gc -q
  for n in 0 1 2 3 4 5 6 7 8 9; do
    git worktree add -q "../w$n"; "$tk" -C "../w$n" claim >/dev/null; git -C "../w$n" commit -qam "Begin $n"
  done
  touch "$place/done")sh";

void time_revision(const std::string& tk) {
  constexpr const char* commit = R"sh(
    [ -e "$2/done" ] && exit
    rm -rf "$2"; mkdir -p "$2/.tickets"; cd "$2"; cp "$1"/.tickets/*.md .tickets; git init -q; git add -A
    git -c gc.auto=0 commit -qm start; git gc -q; touch done)sh";
  const std::string tickets = generated_project(10'000);
  run_script(commit, {tickets, tickets + "-commit"});
  os::change_directory(tickets + "-commit");
  say_heading("10,000 tickets in one commit; the floor is git printing them");
  compare("ls --at HEAD", {tk, "ls", "--at", "HEAD"},
          {"sh", "-c", "git ls-tree -r HEAD | cut -c13-52 | git cat-file --batch"}, 20);
}

void run(const std::string& tk) {
  const std::string tickets = generated_project(1000);
  const std::string place = tickets + "-repository";
  run_script(set_up, {tk, tickets, place});
  os::change_directory(place + "/main");
  const std::string id(ticket::trim(os::run_program({tk, "claim"}, {.capture_output = true}).output));
  const auto put_back = [&] { timed({tk, "status", id, "open", "--force"}); };
  say_heading("1,000 tickets, 1,000 commits, 10 worktrees; the floor is git's own walk");
  compare("claim", {tk, "claim"}, {"git", "worktree", "list"}, 100, put_back);
  put_back();
  compare("log ID", {tk, "log", id}, {"git", "log", "--raw", "--", ".tickets/" + id + ".md"}, 20);
  compare("log", {tk, "log", "--limit", "0"}, {"git", "log", "--raw", "--", ".tickets"}, 20);
  compare("diff", {tk, "diff", "HEAD~500..HEAD"}, {"git", "diff", "HEAD~500..HEAD"}, 20);
}

}  // namespace
}  // namespace tk::bench

int main(int argc, char** argv) {
  return tk::bench::run_with_tk(argc, argv, [](const std::string& tk) {
    tk::bench::run(tk);
    tk::bench::time_revision(tk);
  });
}
