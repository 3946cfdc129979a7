#include "support/rig.hpp"

namespace tk::test {

namespace {

void put_task(const Sandbox& box, const std::string& folder, const std::string& id, const std::string& status,
              const std::string& more = "", const std::string& title = "T") {
  box.write(
      text_of("backlog/{}/{} - {}.md", folder, ticket::lowered(id), title),
      text_of(
          "---\nid: {}\ntitle: {}\nstatus: {}\ncreated_date: '2026-01-04 10:00'\n{}---\n\n- [ ] #1 Works\n",
          id, title, status, more));
}

Outcome import_backlog(const Sandbox& box) {
  Outcome outcome = box.run({"import", ".", "--from", "backlog"});
  INFO(outcome.err);
  REQUIRE(outcome.code == 0);
  CHECK(box.run({"check"}).code == 0);
  return outcome;
}

}  // namespace

TEST_CASE("a Backlog.md task arrives with all that it has", "[exchange]") {
  const Sandbox box;
  put_task(box, "completed", "TASK-1", "Done", "updated_date: 05.02.26\nsubtasks: [TASK-2]\n");
  put_task(box, "tasks", "TASK-2", "To Do",
           "assignee: [@ana, '@bo']\nlabels:\n  - ui\ndependencies: [task-1]\npriority: high\ntype: "
           "spike\ndue_date: 2026-03-01 17:00\nordinal: 1000\nlinks: [x]\nmeta:\n  a: 1\n",
           "Fix: #12");
  const std::string before = box.shell("cat backlog/*/*");
  CHECK(import_backlog(box).err == "changed links kept as backlog_links: 1\n");
  CHECK(box.text("task-2") ==
        "---\nid: task-2\nstatus: open\ndeps: [task-1]\nlinks: []\ncreated: 2026-01-04T10:00:00Z\ntype: "
        "spike\npriority: 1\nassignee: \"@ana\"\nparent: task-1\ntags: [ui]\n"
        "due: 2026-03-01T17:00:00Z\nassignees: [\"@ana\", \"@bo\"]\nordinal: 1000\nbacklog_links: "
        "[x]\nmeta:\n  a: 1\n---\n# Fix: #12\n\n- [ ] #1 Works\n\n");
  CHECK(box.ok({"closed", "--field", "closed"}) == "2026-02-05T00:00:00Z\n");
  CHECK(box.shell("cat backlog/*/*") == before);
}

TEST_CASE("a project's own statuses go by their meaning, or else by their place", "[exchange]") {
  const Sandbox box;
  box.write("backlog/config.yml",
            "default_status: Offen\nstatuses: [Idee, Offen, Arbeit, On Hold, Done, Live, \"Won't Do\"]\n");
  const auto [word, ours] = GENERATE(table<std::string, std::string>({{"Idee", "open"},
                                                                      {"offen", "open"},
                                                                      {"Arbeit", "in_progress"},
                                                                      {"On Hold", "blocked"},
                                                                      {"Done", "closed"},
                                                                      {"Live", "closed"},
                                                                      {"Won't Do", "wontfix"},
                                                                      {"Unlisted", "open"}}));
  put_task(box, "tasks", "task-1", word);
  import_backlog(box);
  CHECK(box.ok({"ls", "--field", "status"}) == ours + "\n");
  CHECK(contains(box.text("task-1"), "backlog_status") == (word != "Done"));
}

TEST_CASE("ready lists what Backlog.md calls ready", "[exchange]") {
  const Sandbox box;
  box.write("backlog/config.yml", "task_prefix: \"back\"\n");
  put_task(box, "tasks", "BACK-1", "To Do");
  put_task(box, "tasks", "BACK-1.1", "In Progress", "parent_task_id: task-1\ndependencies: ['007']\n");
  put_task(box, "completed", "BACK-7", "To Do");
  put_task(box, "drafts", "DRAFT-2", "To Do");
  put_task(box, "archive/tasks", "BACK-3", "To Do");
  put_task(box, "tasks", "BACK-4", "To Do", "dependencies: [BACK-3]\n");
  put_task(box, "tasks", "BACK-5", "To Do", "dependencies: [BACK-2]\n");
  put_task(box, "tasks", "BACK-6", "To Do", "dependencies: [task-01]\n");
  CHECK_HAS(import_backlog(box).err, "references to no task, kept as missing_references: 1");
  CHECK(box.ids({"ready"}) == Strings{"back-1", "back-1.1"});
  CHECK(box.ids({"ls", "--parent", "back-1"}) == Strings{"back-1.1"});
  CHECK(box.ids({"ls", "--archived", "-s", "cancelled"}) == Strings{"back-3"});
}

TEST_CASE("a reused ID overwrites nothing, and a second run adds only what is new", "[exchange]") {
  const Sandbox box;
  box.put("task-2", {.title = "Ours"});
  put_task(box, "archive/tasks", "task-1", "Done", "", "Old");
  put_task(box, "tasks", "task-1", "Done", "", "New");
  put_task(box, "tasks", "task-2", "Done", "", "Theirs");
  import_backlog(box);
  CHECK(box.ok({"ls", "--field", "id,title"}) == "task-1\tNew\ntask-2-2\tTheirs\ntask-2\tOurs\n");
  box.ok({"update", "task-1", "--title", "Renamed"});
  auto before = box.tickets();
  put_task(box, "tasks", "task-1", "Done", "", "Newer");
  box.shell("sed -i.old s/2026-01/2026-02/ backlog/tasks/*Newer.md");
  CHECK(import_backlog(box).out == "Imported 1 ticket\n");
  before["task-1-3"] = box.text("task-1-3");
  CHECK((box.tickets() == before));
}

TEST_CASE("one odd task does not stop the rest", "[exchange]") {
  const Sandbox box;
  put_task(box, "tasks", "task-1", "To Do", "status: Done\nstray words\nlabels: [ui]\n");
  put_task(box, "tasks", "task-2", "To Do", "", "\xc7\xe0\xe4\xe0\xf7\xe0");
  box.write("backlog/tasks/task-3 - Open.md", "---\nid: ../NULL\nstatus: To Do\n\n## Description\n");
  box.write("backlog/tasks/task-4-bare-words.md", "# Just prose\n");
  box.write("backlog/tasks/readme.md", "# About\n");
  const std::string said = import_backlog(box).err;
  for (const char* part :
       {"doubtful encoding", "pages that are no tasks", "went to their body: 1", "could not name a file: 1"})
    CHECK_HAS(said, part);
  CHECK(box.ok({"ls", "--field", "id,status,tags"}) ==
        "task-1\topen\tui\ntask-4\tdraft\t\ntask-null\topen\t\n");
  CHECK_HAS(box.text("task-1"), "    status: Done\n    stray words\n");
}

TEST_CASE("a folder of no tracker is refused", "[exchange]") {
  const Sandbox box;
  box.fails({"import", ".", "--from", "backlog"}, "no Backlog.md tasks found");
  box.fails({"import", "nowhere", "--from", "backlog"}, "no such folder");
  box.fails({"import", "."}, "this is a folder");
}

TEST_CASE("another task of the same ID and day is not taken for one that is here", "[exchange]") {
  const Sandbox box;
  for (const char* title : {"One", "Another"}) {
    box.write("backlog/tasks/task-1.md",
              text_of("---\nid: task-1\ntitle: {}\ncreated_date: 2026-01-04\n---\n", title));
    CHECK(import_backlog(box).out == "Imported 1 ticket\n");
  }
}

}  // namespace tk::test
