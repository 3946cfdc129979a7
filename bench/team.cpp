// Times a team's queue against a bare repository on this machine.
//
//   bench_team TK

#include "generator.hpp"
#include "timing.hpp"
#include "tk/os/clock.hpp"
#include "tk/os/error.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::bench {
namespace {

constexpr const char* make_branches = R"sh(
  tk=$1; rm -rf "$3"; mkdir -p "$3/main/.tickets"; cd "$3/main"; cp "$2"/.tickets/*.md .tickets
  echo '{"remote": "origin"}' >.tk.json; git init -qb main; git add -A; git commit -qm start
  for id in $("$tk" ls --status open --field id --limit 200); do
    git checkout -qb "on-$id"; "$tk" start --force --remote= "$id" >/dev/null; git commit -qam Begin
    git checkout -q main; git commit -qm Later --allow-empty
  done
  git clone -q --bare . ../origin.git; git clone -q --no-local ../origin.git ../clone)sh";

constexpr const char* make_queue = R"sh(
  tk=$1; rm -rf "$2"; mkdir -p "$2/main"; cd "$2/main"; git init -qb main
  for n in $(seq 200); do "$tk" create "Job $n" >/dev/null; done
  echo '{"remote": "origin"}' >.tk.json; git add -A; git commit -qm start; git clone -q --bare . ../origin.git
  for w in 1 2 3 4 5 6 7 8; do git clone -q ../origin.git ../w$w; done)sh";

// One claim in ten is killed after 10 to 900 ms. Its git may go on, as after a real crash.
constexpr const char* drain = R"sh(
  tk=$1; cd "$2"
  for w in 1 2 3 4 5 6 7 8; do
    while :; do
      limit=600; ((RANDOM % 10)) || limit=$(printf 0.%02d $((RANDOM % 90 + 1)))
      code=0; timeout --foreground -s KILL $limit "$tk" -C w$w claim --as w$w >/dev/null 2>w$w.said || code=$?
      [[ $code != 137 ]] || echo >>kills
      if [[ $code == 1 ]]; then grep -q 'no tickets ready' w$w.said && break; cat w$w.said >&2; exit 1; fi
    done &
  done; wait)sh";

// What is claimed and started nowhere was left by a kill, and must be released and taken like any other.
constexpr const char* audit = R"sh(
  tk=$1; cd "$2"
  started() { for w in w?; do "$tk" -C $w ls --status in_progress --field id; done | sort; }
  left=$("$tk" -C w1 holds --json | jq -r '.[].id' | sort -u | comm -23 - <(started))
  for id in $left; do "$tk" -C w1 release --force $id >/dev/null; "$tk" -C w1 claim >/dev/null; done
  echo "$(wc -l <kills) kills left $(wc -w <<<"$left") claims to release"
  [[ $(started | wc -l) == 200 && $(started | uniq | wc -l) == 200 ]])sh";

void time_branches(const std::string& tk) {
  const std::string tickets = generated_project(1000);
  run_script(make_branches, {tk, tickets, tickets + "-team"});
  os::change_directory(tickets + "-team/clone");
  say_heading("1,000 tickets, 200 branches; the floors are git listing the refs, and a fetch and a push");
  compare("unclaimed", {tk, "ready", "--unclaimed"}, {"git", "for-each-ref", "--format=%(committerdate)"},
          20);
  const std::string id(ticket::trim(os::run_program({tk, "claim"}, {.capture_output = true}).output));
  compare("claim", {tk, "claim"}, {"sh", "-c", "git fetch -q && git push -q origin HEAD:refs/floor/one"}, 20,
          [&] {
            timed({tk, "release", id});
            timed({"git", "-C", "../origin.git", "update-ref", "-d", "refs/floor/one"});
          });
}

void time_drain(const std::string& tk) {
  const std::string place = generated_project(1000) + "-queue";
  run_script(make_queue, {tk, place});
  const os::Stopwatch stopwatch;
  run_script(drain, {tk, place});
  const double seconds = std::chrono::duration<double>(stopwatch.elapsed()).count();
  os::write_stream(os::Stream::output,
                   text_of("8 clones drain 200 tickets: {:.1f} claims a second\n", 200 / seconds));
  run_script(audit, {tk, place});
}

}  // namespace
}  // namespace tk::bench

int main(int argc, char** argv) {
  return tk::bench::run_with_tk(argc, argv, [](const std::string& tk) {
    tk::bench::time_branches(tk);
    tk::bench::time_drain(tk);
  });
}
