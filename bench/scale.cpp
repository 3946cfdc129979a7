// Times each command in a project, and in one with ten times the tickets, archive, commits, branches and
// notes. A command that is linear in its job takes at most ten times as long.
//
//   bench_scale TK

#include <algorithm>

#include "generator.hpp"
#include "timing.hpp"
#include "tk/os/file.hpp"
#include "tk/os/format.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::bench {
namespace {

// Of N tickets, half of the closed are archived. The first open one gets N/5 notes, each in a commit whose
// words name no ticket. N/100 branches each start a ticket. The worktree `behind` is from before a quarter of
// the open ones were closed.
constexpr const char* set_up = R"sh(
  tk=$1 count=$3 place=$4
  [ -e "$place/done" ] && exit
  rm -rf "$place"; mkdir -p "$place/main/.tickets"; cd "$place/main"
  cp "$2"/.tickets/*.md .tickets; git init -qb main; git config gc.auto 0
  echo '{"rules": false}' >.tk.json
  "$tk" ls --status closed --field id | awk 'NR % 2' | xargs "$tk" archive >/dev/null
  git add -A; git commit -qm start
  "$tk" ls --status open --field id >../open; id=$(head -n 1 ../open); echo "$id" >../id
  perl -e '($file, $count) = @ARGV; open F, $file; $text = join("", <F>) . "\n## Notes\n";
    for $n (1..$count) {
      $text .= sprintf("\n**2026-01-01T%02d:%02d:%02dZ**\n\nLooked at step $n again\n", $n / 3600, $n / 60 % 60, $n % 60);
      print "commit refs/heads/main\ncommitter B <b\@example.org> ${\time} +0000\ndata <<E\nMend part-$n of x$n\nE\n";
      print "from refs/heads/main^0\n" if $n == 1;
      print "M 100644 inline $file\ndata ${\length $text}\n$text\n";
    }' ".tickets/$id.md" $((count / 5)) | git fast-import --quiet
  git reset -q --hard
  for other in $(tail -n $((count / 100)) ../open); do
    printf 'commit refs/heads/%s\ncommitter B <b@example.org> %s +0000\ndata 0\nfrom main\n' "$other" "$(date +%s)"
    printf 'M 100644 inline .tickets/%s.md\ndata <<END\n' "$other"
    sed 's/^status: open/status: in_progress/' ".tickets/$other.md"; echo END
  done | git fast-import --quiet
  git worktree add -q ../behind
  awk 'NR % 4 == 2' ../open | xargs "$tk" close --force >/dev/null 2>&1; git commit -qam 'Close some'
  git gc -q; git init -q --bare ../remote; git remote add origin ../remote; touch "$place/done")sh";

// `ID` is the ticket with the notes. Those that write are undone by the next.
constexpr std::array jobs{"ls",
                          "ls --archived",
                          "ls --leaves",
                          "ready",
                          "blocked --all",
                          "closed --since 30d",
                          "search zebra",
                          "show ID --json",
                          "query",
                          "ls --everywhere",
                          "diff --everywhere",
                          "log --everywhere",
                          "prime",
                          "board",
                          "stats",
                          "tree",
                          "dep tree ID",
                          "dep cycle",
                          "graph",
                          "check --json",
                          "export",
                          "export --format html",
                          "repair --all --dry-run",
                          "ls --at HEAD",
                          "diff HEAD~100",
                          "log",
                          "log --limit 0",
                          "log ID",
                          "holds",
                          "ready --unclaimed --remote origin",
                          "-C ../behind ready --unclaimed",
                          "-C ../behind claim",
                          "update ID -p 1",
                          "rename ID moved",
                          "archive --closed-before today --dry-run"};

double median_in(const std::string& place, const std::string& tk, const std::string& job) {
  os::change_directory(place + "/main");
  const std::string id(ticket::trim(os::read_file("../id")));
  const os::CommandLine command =
      ticket::split(text_of("{} {}", tk, ticket::replace_all(job, "ID", id)), ' ');
  std::array<double, 3> times{};
  for (double& time : times) {
    time = timed(command);
    if (job.starts_with("rename")) timed({tk, "rename", "moved", id});
    if (job.ends_with("claim") || job.starts_with("update"))
      run_script("for side in main behind; do cd ../$side; git checkout -q .; \"$1\" ls >/dev/null; done",
                 {tk});
  }
  std::sort(times.begin(), times.end());
  return times[1];
}

// Each item is the child of the one before, and in a plan or a chain also waits for the one before that.
constexpr const char* make_inputs = R"sh(
rm -rf "$2"; mkdir -p "$2/beans" "$2/backlog/tasks"; cd "$2"
perl -e 'sub put { open my $file, ">>", shift; print $file shift }
  for $n (1..shift) {
    ($p, $b) = ($n - 1, $n - 2);
    put "plan", qq({"title": "Step $n") . ($p ? qq(, "depends_on": ["Step $p"]) : "") . "}\n";
    put "chain", qq({"id": "t$n", "title": "Step", "blocked_by": [) . ($p ? qq("t$p") : "") . "]}\n";
    put "github", qq({"number": $n, "title": "Step", "parent": {"number": $p}, "blockedBy": [{"number": $b}]}\n);
    put "beads", qq({"id": "t$n", "title": "Step", "dependencies": [{"type": "parent-child", "depends_on_id": "t$p"}]}\n);
    put "beans/t$n--step.md", "---\ntitle: Step\nstatus: todo\nparent: t$p\n---\n";
    put "backlog/tasks/task-$n.md", "---\nid: task-$n\ntitle: Step\nstatus: To Do\nparent_task_id: task-$p\n---\n";
  }' "$1")sh";

/// What to time in a new project, and what to do there first.
constexpr auto imports = std::to_array<std::pair<const char*, const char*>>(
    {{"import ../plan", ":"},
     {"import ../github --from github", ":"},
     {"import ../beans --from beans", ":"},
     {"import ../backlog --from backlog", ":"},
     {"migrate-beads", "mkdir .beads; cp ../beads .beads/issues.jsonl"},
     {"close --json --force $(cat ../ids)", R"sh("$1" import ../chain; "$1" ls --field id >../ids)sh"}});

double time_import(const std::string& place, const std::string& tk, const char* job, const char* before) {
  run_script(
      text_of(R"sh(exec >/dev/null 2>&1; rm -rf "$2/new"; mkdir -p "$2/new/.tickets"; cd "$2/new"; {})sh",
              before),
      {tk, place});
  return timed({"sh", "-c", text_of(R"sh(cd "$1/new"; exec "$0" {} 2>/dev/null)sh", job), tk, place});
}

/// A job whose input grows in a way of its own. Its script has tk and the size, and makes it in an empty
/// repository.
struct Growth {
  const char* job;
  const char* input;
  std::size_t small;
  const char* script;
};
constexpr const char* put_ticket = R"sh(
  tk=$1 count=$2; rm -rf "$3"; mkdir -p "$3/.tickets"; cd "$3"; git init -qb main; git config gc.auto 0; exec >/dev/null 2>&1
  echo '{"rules": false, "inherit_blockers": true}' >.tk.json
  put() { printf -- '---\nid: %s\nschema_version: 1\ncreated: 2026-01-01T00:00:00Z\ntype: task\npriority: 2\nstatus: open\n%b---\n# Step\n' "$1" "${2:-}" >".tickets/$1.md"; }
)sh";
constexpr std::array growths{Growth{"resolve", "conflicts", 150, R"sh(
  for n in $(seq "$count"); do put "t$n"; done; git add -A; git commit -qm Base; git checkout -qb other
  "$tk" close $("$tk" ls --field id); git commit -qam Close; git checkout -q main
  "$tk" start $("$tk" ls --field id); git commit -qam Start; git merge other || :)sh"},
                             Growth{"log t1", "merges", 400, R"sh(
  put t1; git add -A; git commit -qm Base
  perl -e 'for $n (1..shift) { $who = "committer B <b\@example.org> " . (time + $n) . " +0000\ndata 0\n";
    $file = "M 100644 inline code\ndata <<E\n$n\nE\n"; $from = $n == 1 ? "from refs/heads/main^0\n" : "";
    print "commit refs/heads/side\nmark :$n\n$who$from${file}commit refs/heads/main\n$who${from}merge :$n\n$file" }' "$count" |
    git fast-import --quiet; git reset -q --hard)sh"},
                             Growth{"ready", "nested parents", 500, R"sh(
  for n in $(seq "$count"); do put "t$n" "parent: t$((n - 1))\nblocked-by: [t$count]\n"; done
  put t0; put "t$count" "parent: t$((count - 1))\n"; "$tk" ls)sh"}};

// One run, since each is the first of its kind.
double time_growth(const std::string& place, const std::string& tk, const Growth& growth, std::size_t size) {
  run_script(std::string(put_ticket) + growth.script, {tk, std::to_string(size), place});
  return timed(ticket::split(text_of("{} -C {} {}", tk, place, growth.job), ' '));
}

void print_times(const char* job, double small, double large) {
  os::write_stream(os::Stream::output,
                   text_of("{:42}{:10.1f}{:10.1f}{:8.1f}x\n", job, small, large, large / small));
}

void run(const std::string& tk) {
  std::vector<std::string> places;
  for (const std::size_t count : {2000U, 20'000U}) {
    const std::string tickets = generated_project(count);
    run_script(set_up, {tk, tickets, std::to_string(count), places.emplace_back(tickets + "-scale")});
    run_script(make_inputs, {std::to_string(count), places.back() + "/inputs"});
  }
  os::write_stream(os::Stream::output,
                   text_of("{:42}{:>10}{:>10}\n", "Milliseconds at so many tickets", "2,000", "20,000"));
  for (const char* job : jobs) {
    const double small = median_in(places[0], tk, job);
    print_times(job, small, median_in(places[1], tk, job));
  }
  for (const auto& [job, before] : imports) {
    const double small = time_import(places[0] + "/inputs", tk, job, before);
    print_times(job, small, time_import(places[1] + "/inputs", tk, job, before));
  }
  for (const Growth& growth : growths) {
    const double small = time_growth(places[0] + "/growth", tk, growth, growth.small);
    print_times(text_of("{}, from {} {}", growth.job, growth.small, growth.input).c_str(), small,
                time_growth(places[1] + "/growth", tk, growth, growth.small * 10));
  }
}

}  // namespace
}  // namespace tk::bench

int main(int argc, char** argv) { return tk::bench::run_with_tk(argc, argv, tk::bench::run); }
