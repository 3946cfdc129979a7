#include "support/rig.hpp"

namespace tk::test {

namespace {

void put_bean(const Sandbox& box, const std::string& id, const std::string& status,
              const std::string& more = "", const std::string& folder = "") {
  box.write(text_of(".beans/{}app-{}--slug.md", folder, id),
            text_of("---\n# app-{0}\ntitle: Bean {0}\nstatus: {1}\ncreated_at: "
                    "2026-01-04T10:00:00Z\nupdated_at: 2026-01-05T10:00:00Z\n{2}---\n\nWhy\n",
                    id, status, more));
}

const Strings import_beans{"import", ".beans", "--from", "beans"};

}  // namespace

TEST_CASE("a bean arrives with all that it has", "[exchange]") {
  const Sandbox box;
  put_bean(box, "a", "scrapped", "type: bug\npriority: low\ntags:\n    - ui\norder: Vy\n", "archive/");
  CHECK(box.run(import_beans).out == "Imported 1 ticket\n");
  CHECK(
      box.ok({"ls", "--archived", "--where", "order=Vy", "--field", "id,status,type,priority,tags,closed"}) ==
      "app-a\twontfix\tbug\t3\tui\t2026-01-05T10:00:00Z\n");
  CHECK_HAS(box.text("archive/app-a"), "# Bean a\n\nWhy\n");
}

TEST_CASE("ready lists what beans calls ready", "[exchange]") {
  const Sandbox box;
  put_bean(box, "first", "todo",
           "type: milestone\npriority: critical\nblocking: [app-epic]\nblocked_by: [app-gone]\n");
  put_bean(box, "part", "todo", "parent: first\n");
  put_bean(box, "epic", "todo");
  put_bean(box, "below", "todo", "parent: app-epic\n");
  put_bean(box, "over", "completed");
  put_bean(box, "left", "todo", "parent: app-over\n");
  put_bean(box, "busy", "in-progress");
  put_bean(box, "idea", "draft");
  CHECK_HAS(box.run(import_beans).err, "wrote .tk.json");
  CHECK(box.ids({"ready"}) == Strings{"app-first", "app-part"});
  CHECK(box.run({"check"}).code == 0);
}

TEST_CASE("a new bean blocks one that was imported before", "[exchange]") {
  const Sandbox box;
  put_bean(box, "a", "todo");
  box.run(import_beans);
  put_bean(box, "b", "todo", "blocking: [app-a]\n");
  CHECK(box.run(import_beans).out == "Imported 1 ticket\n");
  CHECK(box.ids({"blocked"}) == Strings{"app-a"});
}

TEST_CASE("a project that has tickets keeps its rules, and is told of them", "[exchange]") {
  const Sandbox box;
  box.put("ours");
  put_bean(box, "a", "todo");
  CHECK_HAS(box.run(import_beans).err, "turns the workflow rules off");
  CHECK_FALSE(box.exists(".tk.json"));
}

}  // namespace tk::test
