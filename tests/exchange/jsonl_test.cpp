#include "support/rig.hpp"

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
        "left out values of children: 1\nleft out values of deps: 1\nleft out values of meta: 1\nleft out "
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
  const auto said = [&] {
    return box.run({"import", "-"}, {.input = R"({"title":"T","status":"opne"})"}).err;
  };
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

}  // namespace tk::test
