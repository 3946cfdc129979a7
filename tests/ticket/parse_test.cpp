#include "tk/ticket/reading/parse.hpp"

#include "support/catch.hpp"
#include "support/samples.hpp"
#include "tk/ticket/text/encoding.hpp"

namespace tk::test {
namespace {

using ticket::Charset;
using ticket::Stage;

ticket::Summary summary_of(const std::string& bytes) { return ticket::parse(bytes, "a", {}).value().summary; }

std::string fault_of(const std::string& bytes, const std::string& id = "a") {
  return error_of([&] { static_cast<void>(ticket::parse(bytes, id, {})); });
}

ticket::Summary with_lines(const std::string& lines) {
  return summary_of("---\nstatus: open\n" + lines + "\n---\n# T\n");
}

}  // namespace

TEST_CASE("both dialects are read", "[ticket]") {
  const Sample sample{"in_progress", "1", "bug", "[x, y]",
                      "assignee: ana\nparent: p\nexternal-ref: gh-1\ntags: [ui]\n"};
  ticket::Summary expected{ticket::Dialect::native,
                           {"in_progress", Stage::in_progress},
                           1,
                           "bug",
                           "About a",
                           "p",
                           "2026-02-01T09:00:00Z",
                           "",
                           "ana",
                           "gh-1",
                           {"x", "y"},
                           {"ui"},
                           {}};
  CHECK(summary_of(native("a", sample)) == expected);
  expected.dialect = ticket::Dialect::classic;
  CHECK(summary_of(classic("a", sample)) == expected);
  CHECK(with_lines("deps: [a, b]\nblocked-by: [b, c]").blockers == Strings{"b", "c", "a"});
  CHECK(with_lines("").type == "task");
  CHECK(with_lines("").priority == 2);
}

TEST_CASE("the forms that people and editors save read as the clean file does", "[ticket]") {
  const std::string clean = native("a", {.type = "bug",
                                         .blockers = "[x, y]",
                                         .extra = "assignee: Zoë\n",
                                         .title = "Café €5",
                                         .body = "\n---\nstatus: closed\n<<<<<<< x\n# Later\n"});
  const auto encoded = [&](ticket::Encoding encoding) { return ticket::encode({clean, encoding}); };
  const auto with = [&](const std::string& from, const std::string& to) {
    REQUIRE(contains(clean, from));
    return std::string(clean).replace(clean.find(from), from.size(), to);
  };
  const Strings forms{
      replace_all(clean, "\n", "\r\n"),
      replace_all(clean, "\n", "  \n"),
      clean.substr(0, clean.find("€5") + 4),
      "\n\n" + clean,
      encoded({Charset::utf8, true}),
      encoded({Charset::utf16le, true}),
      encoded({Charset::utf16be, true}),
      encoded({Charset::utf16le}),
      encoded({Charset::windows_1252}),
      encoded({Charset::utf8, false, true}),
      with("Zoë", "Zo\xeb"),
      with("status: open", "Status: Open"),
      with("status: open", "STATUS:OPEN"),
      with("status: open", "\"status\" :\t'open'  # todo"),
      with("status: open", "status: open\nstatus: open"),
      with("status: open", "status: >-\n  open"),
      with("status: open", "status:\n  open"),
      with("status: open", "s: &s open\nstatus: *s"),
      with("bug", "Bug"),
      with("priority: 2", "priority: P2"),
      with("priority: 2", "priority: \"2\""),
      with("blocked-by", "blocked_by"),
      with("blocked-by", "deps"),
      with("[x, y]", "[x,y]"),
      with("[x, y]", "[ \"x\", 'y', ]"),
      with("[x, y]", "x, y"),
      with(" [x, y]", "\n- x\n- y"),
      with(" [x, y]", "\n\t- x\n\t- y"),
      with(" [x, y]", " # why\n  - x # first\n\n  - \"y\""),
      with("[x, y]", "[\n  x,\n  y\n]"),
      with("type:", "# note\n\nreview:\n  status: pending\ntext: |\n  priority: 4\n  ---\n  # no\ntype:"),
      with("type:", "odd: @a: [\ntype:"),
      with("---\n# ", "---\n\n\n# "),
      with("---\n# ", "---\n```\n# no\n~~~\n# no\n```\n    # no\n#no\n## no\n#   "),
      replace_all(with("# Café €5", "text"), "# Later", "").insert(4, "title: Café €5\n")};
  for (const std::string& form : forms) {
    INFO(form);
    CHECK(summary_of(form) == summary_of(clean));
    CHECK(ticket::encode(ticket::decode(form)) == form);
  }
}

TEST_CASE("a status word is known in any spelling, and by the config", "[ticket]") {
  for (const char* word : {"in-progress", "In Progress", "IN_PROGRESS"})
    CHECK(summary_of(native("a", {word})).status.word == "in_progress");
  for (const char* word : {"done", "completed", "resolved", "wontfix", "cancelled", "tombstone"}) {
    CHECK(summary_of(native("a", {word})).status == ticket::Status{word, Stage::closed});
  }
  CHECK(summary_of(classic("a", {"Deferred"})).status == ticket::Status{"Deferred", Stage::other});
  ticket::Vocabulary vocabulary;
  vocabulary.add({"review", Stage::in_progress});
  CHECK(ticket::parse(native("a", {"Review"}), "a", vocabulary).value().summary.status ==
        ticket::Status{"review", Stage::in_progress});
}

TEST_CASE("a priority may be a word", "[ticket]") {
  int expected = -1;
  for (const char* word : {"-1", "critical", "High", "medium", "low", "p4"})
    CHECK(summary_of(classic("a", {.priority = word})).priority == expected++);
}

TEST_CASE("a classic type is kept as it is written", "[ticket]") {
  CHECK(summary_of(classic("a", {.type = "Spike"})).type == "Spike");
}

TEST_CASE("a value that is not YAML is the text as typed", "[ticket]") {
  for (const char* typed : {"@sam", "[P1][x]", "[P1]", "#12", "154", "a: b", "*sam", "!sam", "&sam", "{x}",
                            "%x", "`x`", "'tis", "\"a\" b", "-", "yes", "0x10"}) {
    CHECK(with_lines(text_of("assignee: {}", typed)).assignee == typed);
    CHECK(with_lines(text_of("external-ref: {}", typed)).external_ref == typed);
  }
  for (const char* empty : {"", "~", "null", "# nobody", "''", "[]"}) {
    CHECK(with_lines(text_of("assignee: {0}\ndeps: {0}", empty)) == with_lines(""));
  }
  CHECK(with_lines("deps: 4:1:deps: [, a]").blockers == Strings{"4:1:deps: [, a]"});
  CHECK(with_lines("deps: a").blockers == Strings{"a"});
  CHECK(with_lines("tags: [@ui, #2]").tags == Strings{"@ui", "#2"});
  CHECK(with_lines("tags:\n  - @ui\n  - b").tags == Strings{"@ui", "b"});
}

TEST_CASE("lists that yaml-cpp cannot read, and maps where text belongs", "[ticket]") {
  CHECK(with_lines("tags: [@ui, \"a, b\", why?] # c").tags == Strings{"@ui", "a, b", "why?"});
  CHECK(with_lines("links: [\n  https://x/?a=1, # c\n  b\n]").links == Strings{"https://x/?a=1", "b"});
  CHECK(with_lines("assignee: @sam # lead").assignee == "@sam");
  CHECK(with_lines("assignee:\n  - sam\n  - @bob").assignee == "sam, @bob");
  CHECK(with_lines("assignee:\n  name: sam\nlinks:\n  - url: x\n    title: y").assignee == "name: sam");
  CHECK(with_lines("x: &a [p, q]\ndeps: *a\nnote: R&D: later").blockers == Strings{"p", "q"});
  CHECK(with_lines("assignee: \x84Spa\xdf\x93").assignee == "„Spaß“");
}

TEST_CASE("a heading in code or a comment is not the title", "[ticket]") {
  for (const char* lead : {"~~~ a`b\n# no\n~~~", "- ```sh\n  # no\n  ```", "<!--\n# no\n-->",
                           "````\n```\n# no\n````", "``` inline ```"}) {
    CHECK(summary_of(text_of("---\nstatus: open\n...\n{}\n# T\n", lead)).title == "T");
  }
}

TEST_CASE("a classic title keeps the spaces after its #, as the shell tk prints them", "[ticket]") {
  CHECK(summary_of(classic("a", {.title = " indented"})).title == " indented");
  CHECK(summary_of("---\nstatus: open\n---").title.empty());
}

TEST_CASE("a value that we can't be sure of is told, and the ticket kept", "[ticket]") {
  const auto doubt = [](const std::string& bytes) {
    return std::string(ticket::parse(bytes, "a", {}).value().doubt.value().what());
  };
  CHECK(doubt(replace_all(native("a"), "2026-02-01T09:00:00Z", "03/04/2026")) ==
        "ambiguous date in created (write it as YYYY-MM-DD): 03/04/2026 (line 5)");
  CHECK_HAS(doubt("---\nstatus: open\n# Title\n\nhttps://example.com\n\n---\n"),
            "no closing --- above it? (line 3)");
  CHECK(doubt(classic("a", {.priority = "soon"})) == "unknown priority, taken as 2: soon (line 8)");
}

TEST_CASE("an invalid file's message names the cause and the line", "[ticket]") {
  const std::string good = native("a");
  for (const char* key : {"id", "status", "type", "priority", "created"}) {
    CHECK(fault_of(replace_all(good, text_of("\n{}:", key), "\nx:")) ==
          text_of("missing required field: {}", key));
  }
  CHECK_HAS(fault_of(replace_all(good, "# About a", "")), "missing required field: title");
  CHECK(fault_of(native("a", {"deferred"})) == "invalid status: deferred (line 7)");
  CHECK(fault_of(native("a", {.type = "spike"})) == "invalid type: spike (line 8)");
  CHECK(fault_of(native("a", {.priority = "0"})) == "invalid priority (must be 1-4): 0 (line 6)");
  CHECK(fault_of(replace_all(good, "version: 1", "version: 2")) == "unsupported schema_version: 2 (line 3)");
  CHECK(fault_of(native("a", {.extra = "Status: closed\n"})) ==
        "duplicate key with different values: Status (line 9)");
  CHECK(fault_of(native("a", {.extra = "<<<<<<< HEAD\n"})) ==
        "merge conflict markers in frontmatter (line 9)");
  CHECK(fault_of(native("a", {.extra = "x: 1\n parent: p\n"})) == "invalid YAML in the value of x (line 10)");
  CHECK(fault_of("---\nstatus: open\n# T\n") == "unclosed frontmatter: no closing --- (line 1)");
  CHECK(fault_of("---\nstatus: open\n# T\n\nSome prose.\n---\n") ==
        "expected `key: value`, or no closing --- above this text (line 5)");
  CHECK_HAS(fault_of(std::string("\xff\xfe-\0-", 5)), "malformed UTF-16");
}

TEST_CASE("prose is passed over, but a ticket that lost its opening is not", "[ticket]") {
  CHECK_FALSE(ticket::parse("# Notes\n\n---\n", "notes", {}));
  CHECK_FALSE(ticket::parse("status: fine\n", "README", {}));
  CHECK_FALSE(ticket::parse("", "TODO", {}));
  CHECK_FALSE(ticket::parse("Status: draft\n", "RFC-12", {}));
  CHECK_HAS(fault_of(native("PROJ-12").substr(4), "PROJ-12"), "no frontmatter found");
  for (const std::string& damaged : {std::string(), native("a").substr(4), "text\n" + native("a")})
    CHECK_HAS(fault_of(damaged), "no frontmatter found");
}

TEST_CASE("limits are refused by name", "[ticket]") {
  const auto nested = [](std::size_t depth) {
    return native("a", {.extra = "x: " + std::string(depth, '[') + std::string(depth, ']') + "\n"});
  };
  CHECK(fault_of(nested(32)) == "(no error)");
  CHECK(fault_of(nested(33)) == "YAML nested too deep (max 32 levels) (line 9)");
  CHECK_HAS(fault_of(nested(30000)), "nested too deep");
  std::string bomb = "a0: &a0 [x, x, x, x]\n";
  for (int level = 1; level < 20; ++level)
    bomb += text_of("a{0}: &a{0} [*a{1}, *a{1}, *a{1}, *a{1}]\n", level, level - 1);
  CHECK_HAS(fault_of(native("a", {.extra = bomb})), "aliases expand too far (max 64 KiB)");
  CHECK_HAS(fault_of(native("a", {.extra = "x: &x [*x]\n"})), "aliases expand too far");
  CHECK_HAS(fault_of(native("a", {.extra = "x: " + std::string(65536, 'x') + "\n"})),
            "frontmatter too large (max 64 KiB)");
  CHECK(fault_of(native("a", {.body = std::string(16 << 20, 'x')})) == "file too large (max 16 MiB)");
}

TEST_CASE("the start of a file gives the whole file's answer or none", "[ticket]") {
  const std::string file = classic("a", {.title = "Café", .body = "more\n"}).insert(4, "title: Other\n");
  for (std::size_t size = 0; size <= file.size(); ++size) {
    const auto start = ticket::parse_start(std::string_view(file).substr(0, size), "a", {});
    REQUIRE(start.has_value() == (size > file.find("\nmore")));
    if (start) CHECK(start->summary == summary_of(file));
  }
}

}  // namespace tk::test
