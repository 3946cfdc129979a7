#include "support/sandbox.hpp"
#include "tk/ticket/text/encoding.hpp"

namespace tk::test {

TEST_CASE("what show prints is imported with its body, notes and own keys", "[exchange]") {
  const Sandbox box;
  box.put("a", {.extra = "sprint: 7\nareas: [ui, db]\n\"og: title\": x\nwhy: |\n  Two\n  lines\ndue: soon\n",
                .body = "\nWords\n\n- [x] Box\n"});
  box.ok({"add-note", "a", "A note"});
  const std::string shown = box.ok({"show", "a", "--json"});
  box.remove(".tickets/a.md");
  box.ok({"import", "-"}, {.input = shown});
  CHECK(box.ok({"show", "a", "--json"}) == shown);
}

TEST_CASE("a note that is not in the body joins those that are", "[exchange]") {
  const Sandbox box;
  box.put("a");
  box.shell(R"(tk add-note a First; tk show a --json | jq '.id = "b" | .notes += ["Second"]' | tk import -)");
  CHECK(box.shell("tk show b --json | jq -c '[.notes[].text]'; grep -c '## Notes' .tickets/b.md") ==
        "[\"First\",\"Second\"]\n1\n");
}

TEST_CASE("every other key of a record is kept or counted", "[exchange]") {
  const Sandbox box;
  const Outcome outcome = box.run(
      {"import", "-"},
      {.input = R"({"id":"a","title":"T","points":0,"ok":false,"meta":{"a":1},"deps":["b"],"children":["c"]}
      {"id":"b","text":"---\nstatus: open\n---\n","points":3})"});
  CHECK(outcome.err ==
        "left out values of children: 1\nleft out values of meta: 1\nleft out "
        "values of points: 1\n");
  CHECK_HAS(box.text("a"), "points: 0\nok: false\n");
}

TEST_CASE("a CSV is told that it cannot be imported", "[exchange]") {
  const Sandbox box;
  box.put("a");
  for (const std::string& input :
       {box.ok({"export", "--format", "csv"}), std::string("\"Key\";\"Summary\"\n")})
    box.fails({"import", "-"}, "CSV, which cannot be imported", {.input = input});
}

TEST_CASE("a plan needs no IDs, and names records by their titles", "[exchange]") {
  const Sandbox box;
  box.put("Old");
  box.write(
      "plan",
      R"({"title":"Ship it","blocked_by":["Build","Old"],"parent":"Epic"} {"title":"Build"} {"title":"Epic","id":"e"} {"title":"Old"})");
  const Strings ids = ticket::split(box.shell("tk import plan --json | jq -r .id"), '\n');
  REQUIRE(ids.size() == 4);
  CHECK(box.ok({"search", "Ship", "--field", "id,parent,blocked_by"}) ==
        text_of("{}\te\t{},Old\n", ids[0], ids[1]));
}

TEST_CASE("a plan with an ambiguous or unknown title, or a cycle, is refused", "[exchange]") {
  const auto [plan, message] = GENERATE(table<std::string, std::string>(
      {{R"({"title":"A"} {"title":"A"} {"title":"B","parent":"A"})",
        "ambiguous title, which 2 records have: A"},
       {R"({"title":"A","blocked_by":["Biuld"]} {"title":"Build"})", "no other record this title: Biuld"},
       {R"({"title":"A","blocked_by":["B"]} {"title":"B","blocked_by":["A"]})",
        "cycle detected: A -> B -> A"}}));
  Sandbox().fails({"import", "-"}, message, {.input = plan});
}

TEST_CASE("a plan's dates are read as create reads them", "[exchange]") {
  const Sandbox box;
  box.ok({"import", "-"}, {.input = R"({"title":"A","defer":"+3d"})"});
  CHECK_HAS(box.ok({"blocked", "--all"}), "deferred until 2");
  box.fails({"import", "-"}, "invalid date: soon", {.input = R"({"title":"A","due":"soon"})"});
}

TEST_CASE("an import says when it writes classic files, and when they outnumber the others", "[exchange]") {
  const Sandbox box;
  box.put("a");
  const auto said = [&] { return box.run({"import", "-"}, {.input = R"({"title":"T","priority":0})"}).err; };
  CHECK(said() ==
        "written as classic files, for a status, type or priority that a native one cannot have: 1\n");
  CHECK_HAS(said(), "most tickets are now classic");
  CHECK(said().empty());
}

TEST_CASE("an import names a value that it kept without understanding it", "[exchange]") {
  const Sandbox box;
  box.put_classic("a");
  CHECK_HAS(box.run({"import", "-"}, {.input = R"({"id":"b","title":"T","created":"banana"})"}).err,
            "b.md: invalid date in created");
}

TEST_CASE("an export is imported as the same bytes", "[cli][threads]") {
  const Sandbox box;
  box.put_many(200);
  box.put_classic(
      "odd", {.status = "deferred", .extra = "# why\nx:\n  y: [1]\n", .body = "\ttext\x01 no final newline"});
  box.put_text("wide", ticket::encode({replace_all(native("wide", {.title = "🙂"}), "\n", "\r\n"),
                                       {ticket::Charset::utf16le, true}}));
  box.put("old", {.title = "Caf\xe9"});
  box.put("mixed", {.title = "Café", .body = "Caf\xe9\n"});
  box.put(std::string(40, 'n'));
  const auto before = box.tickets();
  box.shell("tk export >all.jsonl; rm -r .tickets");
  CHECK(box.run({"import", "all.jsonl"}).out == "Imported 205 tickets\n");
  CHECK((box.tickets() == before));
  box.ok({"start", "t0001"});
  const Outcome again = box.run({"import", "-"}, {.input = box.read("all.jsonl")});
  CHECK((again.code == 0 && again.out == "Imported 0 tickets\n"));
  CHECK_HAS(again.err, "skipping t0001: it already exists");
  CHECK_HAS(box.text("t0001"), "in_progress");
}

TEST_CASE("fields changed on the way win over the exported text", "[exchange]") {
  const Sandbox box;
  box.put("a", {.blockers = "[x]", .body = "\nText\n"});
  box.shell(
      R"(tk export | jq -c '.title = "New" | .priority = 1 | .blocked_by = ["w"] | .assignee = "bo"' >one; rm .tickets/a.md; tk import one)");
  CHECK(box.text("a") == native("a", {"open", "1", "task", "[w]", "assignee: bo\n", "New", "\nText\n"}));
}

TEST_CASE("a bad record names its line, and nothing is written", "[exchange]") {
  const Sandbox box;
  box.remove(".tickets");
  const auto [record, message] = GENERATE(table<std::string, std::string>({
      {"{oops", "bad JSON"},
      {"7", "expected a JSON object"},
      {R"({"id":"b"})", "missing required field: title"},
      {R"({"id":"../evil","title":"x"})", "not a usable ticket ID"},
      {R"({"id":".cache","title":"x"})", "not a usable ticket ID"},
      {R"({"id":"a","title":"x"})", "duplicate id: a"},
      {R"({"id":"b","title":"x","assignee":"x\nstatus: closed"})", "line break"},
      {R"({"id":"null","title":"x"})", "invalid ID: null"},
      {R"({"id":"b","title":"x","tags":"ui"})", "tags must be an array"},
      {R"({"id":"b","text":"---\nid: b\n---\n"})", "missing required field: status"},
  }));
  box.write("in", "{\"id\":\"a\",\"title\":\"Good\"}\r\n\r\n" + record + "\n");
  box.fails({"import", "in"}, message);
  box.fails({"import", "in"}, " (line 3)\n");
  CHECK(box.shell("ls -A") == "in\n");
}

TEST_CASE("another tracker's file is not taken for an export", "[exchange]") {
  const Sandbox box;
  const auto import = [&](const std::string& line) { return box.run({"import", "-"}, {.input = line}).err; };
  CHECK_HAS(import(R"({"id":"bd-1","title":"T","issue_type":"bug"})"), "this is a beads issue");
  CHECK_HAS(import(R"({"id":"I_1","number":1,"title":"T","state":"OPEN"})"), "this is a GitHub issue");
  CHECK(box.ok({"ls"}).empty());
}

TEST_CASE("import refuses the IDs that create refuses", "[exchange]") {
  const Sandbox box;
  box.put("abc");
  box.put_text("s1-with-slug", native("s1"));
  const std::string id = GENERATE("ABC", "s1", "two words", "con", "x.md", "-x", "NEW");
  box.fails({"import", "-"}, id,
            {.input = R"({"id":"new","title":"One"}{"id":")" + id + R"(","title":"Two"})"});
  box.ok({"create", "One", "--id", "new"});
  box.fails({"create", "Two", "--id", id}, id);
}

TEST_CASE("an export imports whole, whatever its files were named", "[exchange]") {
  const Sandbox box;
  for (const char* name : {"ABC", "two words", "con", "s1"}) box.put(name);
  if (!box.exists(".tickets/abc.md")) box.put("abc");
  box.put_text("null", native("'null'"));
  box.put_text("s1-with-slug", native("s1"));
  box.shell(
      "tk export >all; mkdir copy other; tk --ticket-dir copy import all; diff -r -x '.*' .tickets copy");
  box.shell("rm copy/ABC.md; tk --ticket-dir copy import all; diff -r -x '.*' .tickets copy");
  box.write("other/Con.md", native("Con"));
  box.fails({"--ticket-dir", "other", "import", "all"}, "ID is already taken");
}

}  // namespace tk::test
