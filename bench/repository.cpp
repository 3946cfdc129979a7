// Times the commands that ask git, in a repository of 1,000 tickets and 1,000 commits.
//
//   bench_repository TK

#include "generator.hpp"
#include "timing.hpp"
#include "tk/os/error.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/text/text.hpp"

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

// For a bash script: `code N` makes N files of source, in folders three deep.
constexpr const char* code_maker = R"sh(
  code() {
    for ((n = 0; n < $1; n++)); do
      folder=src$((n % 8))/part$((n / 8 % 5))/unit$((n / 40 % 4))
      [ -d $folder ] || mkdir -p $folder
      printf 'int value_of_this_line_%d = 1;  // and a remark\n' {1..150} >$folder/$n.c
    done
  })sh";

void time_code(const std::string& tk) {
  constexpr const char* make = R"sh(
    [ -e "$3/done" ] && exit
    rm -rf "$3"; mkdir -p "$3/.tickets"; cd "$3"; cp "$2"/.tickets/*.md .tickets; code 5000; git init -q; git add -A
    git -c gc.auto=0 commit -qm start
    for id in $("$1" ls --field id); do git -c gc.auto=0 commit -q --allow-empty -m "Work on $id"; done
    git gc -q; touch done)sh";
  const std::string tickets = generated_project(1000);
  run_script(code_maker + std::string(make), {tk, tickets, tickets + "-code"});
  os::change_directory(tickets + "-code");
  const std::string id(ticket::trim(
      os::run_program({tk, "ls", "--limit", "1", "--field", "id"}, {.capture_output = true}).output));
  const auto on_terminal = [](const std::string& command) {
    return os::CommandLine{"script", "-qec", command, "/dev/null"};
  };
  say_heading("1,000 tickets, 1,000 commits, 5,000 files of code");
  compare("mentions, git grep", {tk, "mentions", id}, {"git", "grep", "-nIF", id}, 40);
  compare("ranked search, grep", {tk, "search", "the", "--sort", "relevance"},
          {"grep", "-rilF", "the", ".tickets"}, 40);
  compare("terminal show, true", on_terminal(ticket::shell_word(tk) + " show " + id), on_terminal("true"),
          40);
}

void time_several(const std::string& tk) {
  constexpr const char* make = R"sh(
    [ -e "$3/done" ] && exit
    rm -rf "$3"; mkdir -p "$3/p0"; cd "$3/p0"; git init -q; "$1" setup >/dev/null; cp "$2"/.tickets/*.md .tickets; code 400
    git add -A; git -c gc.auto=0 commit -qm start; git gc -q; cd ..
    for n in {1..49}; do git clone -q p0 "p$n"; done; touch done)sh";
  const std::string tickets = generated_project(500);
  run_script(code_maker + std::string(make), {tk, tickets, tickets + "-several"});
  os::change_directory(tickets + "-several");
  say_heading("50 clones, each of 500 tickets and 200 folders; the floor is a shell loop");
  compare("-R ready", {tk, "-R", "ready"},
          {"sh", "-c", R"(for one in */; do "$0" -C "$one" ready; done)", tk}, 20);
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
  compare("ls --sort -updated", {tk, "ls", "--sort", "-updated"}, {"git", "log", "--raw", "--", ".tickets"},
          20);
  compare("diff", {tk, "diff", "HEAD~500..HEAD"}, {"git", "diff", "HEAD~500..HEAD"}, 20);
}

}  // namespace
}  // namespace tk::bench

int main(int argc, char** argv) {
  return tk::bench::run_with_tk(argc, argv, [](const std::string& tk) {
    tk::bench::run(tk);
    tk::bench::time_revision(tk);
    tk::bench::time_code(tk);
    tk::bench::time_several(tk);
  });
}
