#include "tk/ticket/merging/merge.hpp"

#include "support/catch.hpp"
#include "support/samples.hpp"
#include "tk/git/text_merge.hpp"
#include "tk/os/temp_file.hpp"

namespace tk::test {
namespace {

ticket::Merged merged(const std::string& base, const std::string& ours, const std::string& theirs) {
  return ticket::merge_tickets({base, ours, theirs}, {}, git::TextMerge(os::temporary_directory()));
}

std::string cleanly(const Sample& base, const Sample& ours, const Sample& theirs) {
  const ticket::Merged result = merged(native("a", base), native("a", ours), native("a", theirs));
  CHECK_FALSE(result.conflict);
  return result.text;
}

std::string note(int minute, const std::string& text) {
  return text_of("\n**2026-03-01T10:{:02}:00Z**\n\n{}\n", minute, text);
}

}  // namespace

TEST_CASE("neighbouring fields merge one by one, and lists as sets", "[ticket]") {
  CHECK(cleanly({}, {.status = "in_progress"}, {.priority = "1"}) == native("a", {"in_progress", "1"}));
  CHECK(cleanly({.blockers = "[a, b]"}, {.blockers = "[b, c]"}, {.blockers = "[a, b, d]"}) ==
        native("a", {.blockers = "[b, c, d]"}));
  CHECK(cleanly({.extra = "tags: [a]\n"}, {}, {.extra = "tags: [a, b]\n"}) ==
        native("a", {.extra = "tags: [b]\n"}));
  CHECK(cleanly({.extra = "parent: p\n"}, {.priority = "1", .extra = "parent: p\n"}, {}) ==
        native("a", {.priority = "1"}));
}

TEST_CASE("unknown keys and comments from both sides survive", "[ticket]") {
  CHECK(cleanly({}, {.extra = "# ours\nx:\n  y: 1\n"}, {.extra = "z: |\n  text\n# theirs\n"}) ==
        native("a", {.extra = "z: |\n  text\n# ours\nx:\n  y: 1\n# theirs\n"}));
  CHECK_HAS(cleanly({}, {.priority = "2 # agreed"}, {.priority = "1"}), "# agreed\npriority: 1\n");
}

TEST_CASE("a comment is neither lost nor doubled", "[ticket]") {
  CHECK(cleanly({.extra = "# c\n"}, {.extra = "# c\nx: 1\n"}, {.extra = "# c\ny: 2\n"}) ==
        native("a", {.extra = "# c\ny: 2\nx: 1\n"}));
  CHECK(cleanly({.extra = "tags:\n- a\n"}, {.extra = "tags:\n- a\n- b\n"},
                {.extra = "tags:\n- a\n# why\n- c\n"}) ==
        native("a", {.extra = "# why\ntags:\n- a\n- b\n- c\n"}));
}

TEST_CASE("what means the same, or what git could merge, is no conflict", "[ticket]") {
  CHECK(cleanly({}, {.priority = "1"}, {.priority = "P1"}) == native("a", {.priority = "1"}));
  const auto map = [](int first, int last) {
    return Sample{.extra = text_of("m:\n  a: {}\n  b: 1\n  c: {}\n", first, last)};
  };
  CHECK(cleanly(map(1, 1), map(2, 1), map(1, 3)) == native("a", map(2, 3)));
  CHECK(cleanly({.body = "a\n\nb\n\nc\n"}, {.body = "a\n\n## Notes\n\nb\n\nc\n"},
                {.body = "a\n\nb\n\nC\n"}) == native("a", {.body = "a\n\n## Notes\n\nb\n\nC\n"}));
  const std::string both = classic("a", {.blockers = "[a, b]"});
  CHECK(merged(both, replace_all(both, "deps", "blocked-by"), classic("a", {.blockers = "[a]"})).text ==
        classic("a", {.blockers = "[a]"}));
}

TEST_CASE("dates inside notes split nothing, and old notes keep their order", "[ticket]") {
  const std::string old = "\n## Notes\n" +
                          note(9, "due\n\n**2026-03-01**\n\n```\n" + note(0, "quoted") + "```") +
                          note(2, "```unclosed");
  CHECK(cleanly({.body = old}, {.body = old + note(20, "b")}, {.body = old + note(10, "a")}) ==
        native("a", {.body = old + note(10, "a") + note(20, "b")}));
}

TEST_CASE("both sides closing is no conflict, and the first closing counts", "[ticket]") {
  const std::string text = cleanly({}, {.status = "closed", .extra = "closed: 2026-03-02\n"},
                                   {.status = "Closed", .extra = "closed: 2026-03-01\n"});
  CHECK(text == native("a", {.status = "closed", .extra = "closed: 2026-03-01\n"}));
  CHECK(cleanly({"closed"}, {"open"}, {.status = "closed", .extra = "closed: 2026-09-09\n"}) == native("a"));
}

TEST_CASE("of two stages the later wins, with its closing time", "[ticket]") {
  CHECK(cleanly({}, {"in_progress"}, {"closed"}) == native("a", {"closed"}));
  CHECK(cleanly({}, {"closed"}, {"in_progress"}) == native("a", {"closed"}));
  CHECK(merged("", native("a"), native("a", {"closed"})).text == native("a", {"closed"}));
}

TEST_CASE("a reopening on one side holds, and words that no stage orders conflict", "[ticket]") {
  CHECK(cleanly({"closed"}, {"closed", "1"}, {"open"}) == native("a", {"open", "1"}));
  CHECK(cleanly({"in_progress"}, {"In Progress"}, {"open"}) == native("a", {"open"}));
  for (const char* other : {"wontfix", "deferred"})
    CHECK(merged(classic("a"), classic("a", {"closed"}), classic("a", {other})).conflict);
}

TEST_CASE("notes from both sides are all kept, in time order", "[ticket]") {
  const auto notes = [](const std::string& text) { return Sample{.body = "\n## Notes\n" + text}; };
  CHECK(cleanly({}, notes(note(1, "a") + note(3, "c")), notes(note(2, "b") + note(3, "d"))) ==
        native("a", notes(note(1, "a") + note(2, "b") + note(3, "c") + note(3, "d"))));
  CHECK(cleanly(notes(note(1, "a") + note(2, "b")), notes(note(1, "A") + note(2, "b") + note(4, "same")),
                notes(note(1, "a") + note(4, "same"))) == native("a", notes(note(1, "A") + note(4, "same"))));
  CHECK(cleanly({}, {.title = "New", .body = "\nText\n"}, notes(note(1, "a"))) ==
        native("a", {.title = "New", .body = "\nText\n\n## Notes\n" + note(1, "a")}));
}

TEST_CASE("the rest of the body merges by lines, keeping the line endings", "[ticket]") {
  const auto file = [](const char* first, const char* last) {
    return replace_all(native("a", {.body = text_of("\n{}\n\nmiddle\n\n{}\n", first, last)}), "\n", "\r\n");
  };
  CHECK(merged(file("a", "z"), file("A", "z"), file("a", "Z")).text == file("A", "Z"));
}

TEST_CASE("a true conflict keeps both sides between markers", "[ticket]") {
  const ticket::Merged field =
      merged(native("a"), native("a", {"in_progress", "1"}), native("a", {.priority = "3"}));
  CHECK(field.conflict);
  CHECK_HAS(field.text,
            "<<<<<<< ours\npriority: 1\n=======\npriority: 3\n>>>>>>> theirs\nstatus: in_progress\n");
  const ticket::Merged title =
      merged(native("a"), native("a", {.title = "One"}), native("a", {.title = "Two"}));
  CHECK(title.conflict);
  CHECK_HAS(title.text, "# One\n=======\n# Two\n");
}

TEST_CASE("a file added on both sides merges where it agrees", "[ticket]") {
  const ticket::Merged result =
      merged("", native("a", {.blockers = "[x]"}), native("a", {.blockers = "[y]", .extra = "k: v\n"}));
  CHECK_FALSE(result.conflict);
  CHECK(result.text == native("a", {.blockers = "[x, \"y\"]", .extra = "k: v\n"}));
}

TEST_CASE("what cannot be parsed is merged as text, and what git refuses is kept whole", "[ticket]") {
  CHECK(merged("a\n\nb\n\nc\n", "A\n\nb\n\nc\n", "a\n\nb\n\nC\n").text == "A\n\nb\n\nC\n");
  const std::string zero(1, '\0');
  const ticket::Merged binary = merged(zero, zero + "ours", zero + "theirs");
  CHECK(binary.conflict);
  CHECK(binary.text == "<<<<<<< ours\n" + zero + "ours\n=======\n" + zero + "theirs\n>>>>>>> theirs\n");
}

TEST_CASE("different tickets are one conflict that holds both whole", "[ticket]") {
  const auto is_whole_conflict = [](const std::string& base, const std::string& ours,
                                    const std::string& theirs) {
    const ticket::Merged result = merged(base, ours, theirs);
    return result.conflict &&
           result.text == "<<<<<<< ours\n" + ours + "=======\n" + theirs + ">>>>>>> theirs\n";
  };
  const auto later = [](const std::string& text) { return replace_all(text, "2026-02-01", "2026-04-01"); };
  const std::string closed = native("a", {"closed"});
  CHECK(is_whole_conflict(native("a"), closed, later(native("b", {.title = "About a"}))));
  CHECK(is_whole_conflict(native("a"), native("c", {.title = "About a"}), native("b", {.title = "About a"})));
  CHECK(is_whole_conflict(native("a"), closed, native("b", {.extra = "x: 1\nx: 2\n"})));
  CHECK(is_whole_conflict(native("a"), closed, later(native("a", {.title = "Another"}))));
  CHECK(is_whole_conflict("", closed, native("a", {.title = "Another"})));
  CHECK(is_whole_conflict("", closed, later(native("a"))));
  CHECK(merged(native("a"), closed, later(native("a"))).text == later(closed));
}

TEST_CASE("notes merge above a section that follows them, and blank lines stay", "[ticket]") {
  const auto notes = [](const std::string& text, const char* link) {
    return Sample{.body = "\n## Notes\n" + note(1, "a") + "\n\n" + note(2, "b") + text + "\n## Links\n\n" +
                          link + "\n"};
  };
  CHECK(cleanly(notes("", "old"), notes(note(4, "d"), "old"), notes(note(3, "c"), "new")) ==
        native("a", notes(note(3, "c") + note(4, "d"), "new")));
}

TEST_CASE("a list of numbers stays one", "[ticket]") {
  CHECK(cleanly({.extra = "k: [1]\n"}, {.extra = "k: [1, 2]\n"}, {.extra = "k: [1, 3]\n"}) ==
        native("a", {.extra = "k: [1, 2, 3]\n"}));
}

TEST_CASE("a closing time that a rule lets go is reported", "[ticket]") {
  const ticket::Merged result =
      merged(native("a"), native("a", {.status = "closed", .extra = "closed: 2026-03-02\n"}),
             native("a", {.status = "closed", .extra = "closed: 2026-03-01\n"}));
  REQUIRE(result.dropped.size() == 1);
  CHECK((result.dropped[0].value == "2026-03-02" && result.dropped[0].kept == "2026-03-01"));
}

TEST_CASE("a conflict on the status holds the closing time too", "[ticket]") {
  const ticket::Merged result = merged(native("a", {"in_progress"}), native("a"), native("a", {"closed"}));
  CHECK(result.disputed == Strings{"status"});
  CHECK_HAS(result.text,
            "<<<<<<< ours\nstatus: open\n=======\nstatus: closed\nclosed: 2026-02-02T09:00:00Z\n>>>>>>> "
            "theirs\ntype:");
}

TEST_CASE("a side that moved back from the base is not overruled", "[ticket]") {
  for (const auto& [base, further] :
       {std::pair{"in_progress", "closed"}, {"closed", "in_progress"}, {"closed", "wontfix"}}) {
    CHECK(merged(native("a", {base}), native("a"), native("a", {further})).conflict);
    CHECK(merged(native("a", {base}), native("a", {further}), native("a")).conflict);
  }
}

TEST_CASE("a tick does not move to a box with the same words in another place", "[ticket]") {
  std::string first;
  std::string second;
  std::string indent;
  std::tie(first, second, indent) =
      GENERATE(table<std::string, std::string, std::string>({{"### Linux", "### Mac", ""},
                                                             {"**Linux**", "**Mac**", ""},
                                                             {"On Linux:", "On a Mac:", ""},
                                                             {"- Linux", "- Mac", "  "}}));
  const auto list = [&](const std::string& one, const std::string& more) {
    return native("a", {.body = text_of("\n{0}\n{2}- {3}\n\n{1}\n{2}- [ ] build\n{4}", first, second, indent,
                                        one, more.empty() ? "" : indent + more)});
  };
  CHECK(merged(list("[ ] test", ""), list("[ ] unit tests", "- [ ] test\n"), list("[x] test", "")).conflict);
  CHECK(merged(list("[ ] test", "- [ ] test\n"),
               replace_all(list("[ ] test", "- [x] test\n"), "About a", "New"),
               replace_all(list("[x] test", "- [ ] test\n"), "[ ] build", "[x] build"))
            .text == replace_all(replace_all(list("[x] test", "- [x] test\n"), "[ ] build", "[x] build"),
                                 "About a", "New"));
}

TEST_CASE("a side settles only what conflicts, and what it drops is told", "[ticket]") {
  const auto version = [](const std::string& title, const std::string& lead, char one, char two,
                          const std::string& end) {
    return native("a",
                  {.title = title,
                   .body = text_of("{}\n\n- [{}] one\n- [{}] two\n\nMiddle\n\n{}\n", lead, one, two, end)});
  };
  const ticket::Merged result = ticket::merge_tickets(
      {version("Old", "Lead", ' ', ' ', "End"), version("Old", "Our lead", 'x', ' ', "Our end"),
       version("New", "Lead", ' ', 'x', "Their end")},
      {.favoured = ticket::Side::ours}, git::TextMerge(os::temporary_directory()));
  CHECK(result.text == version("New", "Our lead", 'x', 'x', "Our end"));
  REQUIRE(result.dropped.size() == 1);
  CHECK((result.dropped[0].field == "body" && result.dropped[0].side == ticket::Side::theirs));
}

TEST_CASE("a note that both sides have is no edit of another of its second", "[ticket]") {
  const auto with_notes = [](const std::string& notes) { return Sample{.body = "\n## Notes\n" + notes}; };
  const std::string text = cleanly(with_notes(note(1, "B")), with_notes(note(1, "A")),
                                   with_notes(note(1, "B") + note(1, "A") + note(2, "C")));
  CHECK(text == native("a", with_notes(note(1, "A") + note(2, "C"))));
}

TEST_CASE("a rename does not outvote a change to a reference", "[ticket]") {
  const ticket::MergeRules rules{.renames = [](ticket::Side side) {
    return side == ticket::Side::ours ? ticket::Renames{{"a", "x"}, {"b", "a"}} : ticket::Renames();
  }};
  const auto naming = [](const std::string& blockers, const std::string& parent) {
    return native("k", {.blockers = blockers, .extra = parent.empty() ? "" : "parent: " + parent + '\n'});
  };
  const auto [theirs, parent, blockers] =
      GENERATE(table<std::string, std::string, std::string>({{"[b]", "", "[a]"}, {"[a, c]", "c", "[c, x]"}}));
  CHECK(ticket::merge_tickets({naming("[a, b]", "a"), naming("[x, a]", "x"), naming(theirs, parent)}, rules,
                              git::TextMerge(os::temporary_directory()))
            .text == naming(blockers, parent));
}

TEST_CASE("files are merged only if they are surely one ticket", "[ticket]") {
  const auto [id, title, extra, clash] = GENERATE(table<std::string, std::string, std::string, ticket::Clash>(
      {{"x", "Retitled", "renamed-from: [a]\n", ticket::Clash::none},
       {"x", "About a", "", ticket::Clash::none},
       {"x", "Another", "", ticket::Clash::false_rename},
       {"a", "Another", "renamed-from: [b]\n", ticket::Clash::false_rename},
       {"a", "About a", "renamed-from: [b]\n", ticket::Clash::in_doubt}}));
  const std::string changed = native(id, {.extra = extra, .title = title});
  CHECK(merged(native("a"), changed, native("a", {.priority = "1"})).clash == clash);
  CHECK(merged(native("a"), native("a", {.priority = "1"}), changed).clash == clash);
}

}  // namespace tk::test
