#include "support/front_ends.hpp"

namespace tk::test {
namespace {

namespace keys = tui::keys;

void put_samples(const Rig& rig) {
  rig.put("a", {.extra = "tags: [Größe]\n", .title = "Apples", .body = "\nSome **words**\n"});
  rig.put("b", {.extra = "assignee: ana\n", .title = "Bananas"});
  rig.put("c", {.blockers = "[b]", .extra = "parent: a\n", .title = "修复 👩‍👩‍👧 \x1b[2J"});
}

}  // namespace

TEST_CASE("the lanes stand beside a preview, and a narrow screen gets one", "[tui]") {
  const Rig rig;
  put_samples(rig);
  Driver driver(rig);
  for (const char* part : {"Ready 2\n", "Blocked 1\n", "> Apples\n", "Some words\n", "Children\n", "s start"})
    CHECK_HAS(driver.screen(), part);
  CHECK_FALSE(contains(driver.screen({50, 20}), "Blocked"));
  driver.press(U"l");
  CHECK_HAS(driver.screen({50, 20}), "‹ Blocked 1 ›\n");
  driver.press(U"\t");
  CHECK_HAS(driver.screen(), "a [open] 0/1 Apples\n>  c [open] 修复");
  CHECK_FALSE(contains(driver.screen(), "\x1b"));
}

TEST_CASE("every mode fits every size", "[tui]") {
  const Rig rig;
  put_samples(rig);
  Driver driver(rig);
  for (const char32_t* pressed :
       {U"l", U"\t", U"\n", U"a修复 a long note that outgrows the line", U"\x1b?"}) {
    driver.press(pressed);
    for (std::size_t width = 0; width < 130; ++width) {
      for (const std::size_t height : {0U, 1U, 3U, 5U})
        CHECK(driver.screen({width, height}).empty() == (width == 0 || height == 0));
    }
  }
}

TEST_CASE("the filter narrows as it is typed, in any letter case", "[tui]") {
  const Rig rig;
  put_samples(rig);
  Driver driver(rig);
  driver.press(U"/ANA\n");
  CHECK((driver.subject() == "b" && !contains(driver.screen(), "Apples")));
  driver.press(U"\x1b");
  CHECK((driver.subject() == "b" && contains(driver.screen(), "Apples")));
  driver.press(U"/GRÖSSEx\x7f");
  CHECK(driver.subject() == "a");
  driver.press(U"x\ns");
  CHECK((driver.subject().empty() && !contains(rig.text("a"), "in_progress")));
}

TEST_CASE("relations can be followed, and the way back is kept", "[tui]") {
  const Rig rig;
  put_samples(rig);
  Driver driver(rig);
  driver.press(U"\n\n");
  CHECK(driver.subject() == "c");
  driver.press(U"j\n");
  CHECK(driver.subject() == "b");
  driver.press(U"\x1b\x1b\x1b");
  CHECK((driver.subject() == "a" && driver.board().page() == nullptr));
}

TEST_CASE("keys change tickets by the workflow's rules", "[tui]") {
  const Rig rig;
  put_samples(rig);
  Driver driver(rig);
  driver.press(U"jc");
  CHECK_HAS(driver.screen(), "ticket must be started first");
  driver.press(U"sll1aFound it\nc");
  for (const char* part : {"status: closed\n", "priority: 1\n", "\nFound it\n"})
    CHECK_HAS(rig.text("b"), part);
  driver.press(U"onCherries\n");
  CHECK_HAS(rig.text("b"), "status: open\n");
  CHECK_HAS(rig.text(driver.subject()), "# Cherries\n");
  CHECK(rig.shell("tk close --force a") == "Closed a\n");  // No lock is held.
}

TEST_CASE("what was typed outlives a refusal, and pasted text is no command", "[tui]") {
  Rig rig;
  put_samples(rig);
  Driver driver(rig);
  driver.press(U"aKeep this");
  rig.rename(".tickets/a.md", "away");
  driver.press(U"\n");
  CHECK_HAS(driver.screen(), "Note: Keep this\nticket not found: a");
  rig.rename("away", ".tickets/a.md");
  driver.press(std::u32string{keys::paste_begins} + U"\nand this" +
               std::u32string{keys::paste_ends, keys::enter});
  CHECK_HAS(rig.text("a"), "\nKeep this\nand this\n");
  const auto before = rig.tickets();
  driver.press(std::u32string{keys::paste_begins, 's', '1', keys::paste_ends});
  CHECK((rig.tickets() == before));
}

TEST_CASE("changes from outside are followed, and the selection stays", "[tui]") {
  const Rig rig;
  put_samples(rig);
  Driver driver(rig);
  driver.press(U"j");
  rig.put("b", {.status = "in_progress", .title = "Edited in place"});
  driver.follow();
  CHECK((driver.subject() == "b" && driver.board().column() == 2));
  CHECK_HAS(driver.screen(), "> Edited in place\n");
}

TEST_CASE("a card in the blocked lane says until when it is deferred", "[tui]") {
  const Rig rig;
  rig.put("a", {.extra = "defer: 2999-01-01\n"});
  Driver driver(rig);
  CHECK_HAS(driver.screen({60, 20}), "a P2 deferred until 2999-01-01");
}

TEST_CASE("a prompt has a cursor", "[tui]") {
  const Rig rig;
  Driver driver(rig);
  driver.press(U"nxb修d" + std::u32string{keys::left, keys::left, 'c', keys::home, keys::erase, 'a',
                                          keys::end, 'e', keys::left, keys::backspace, keys::enter});
  CHECK_HAS(rig.text(driver.subject()), "# abc修e\n");
}

TEST_CASE("keys assign, tag and block", "[tui]") {
  const Rig rig;
  put_samples(rig);
  Driver driver(rig);
  driver.press(U"@sam\ntui, db");
  rig.shell("tk update a --add-tag meanwhile");
  driver.press(U"\nbb\n");
  CHECK(rig.ok({"ls", "-a", "sam", "--field", "tags,blocked_by"}) == "Größe,meanwhile,ui,db\tb\n");
  driver.press(U"@\x15\nt\x15ui\nb\x15\n");
  CHECK(rig.ok({"ls", "-T", "ui", "--unassigned", "--field", "tags,blocked_by"}) == "ui\t\n");
}

TEST_CASE("a refusal keeps its hint", "[tui]") {
  const Rig rig;
  put_samples(rig);
  Driver driver(rig);
  driver.press(U"c");
  CHECK_HAS(driver.screen(), "turns the workflow rules off");
  driver.press(U"bbanana\n");
  CHECK_HAS(driver.screen(), "b  Bananas");
}

TEST_CASE("titles are wrapped, in lanes that take the room of empty ones and of the preview", "[tui]") {
  const Rig rig;
  rig.put("a",
          {.title = "One two three four five six seven eight nine ten eleven twelve", .body = "\nWords\n"});
  Driver driver(rig);
  CHECK_HAS(driver.screen({160, 30}),
            "> One two three four five six seven eight nine ten\n> eleven twelve\n");
  driver.press(U"p");
  CHECK_HAS(driver.screen({160, 30}), "ten eleven twelve\n");
  CHECK_FALSE(contains(driver.screen({160, 30}), "Words"));
  CHECK_HAS(driver.screen({16, 30}), "> One two three\n> four five six\n> seven eight n…\n");
}

TEST_CASE("the selected card stays in sight among cards of any height", "[tui]") {
  const Rig rig;
  for (std::size_t at = 0; at < 12; ++at)
    rig.put(numbered(at), {.title = std::string(at % 3 * 30, 'x') + " end" + std::to_string(at)});
  Driver driver(rig);
  for (const char32_t key : std::u32string(U"jjjjjjjjjjjkkkkkGg")) {
    driver.press({&key, 1});
    const std::string screen = driver.screen({40, 12});
    CHECK_HAS(screen, ">" + driver.subject());
    CHECK_HAS(screen, "end" + std::to_string(std::stoi(driver.subject().substr(1))) + "\n");
  }
}

TEST_CASE("closing asks for a reason if the config requires one, and keeps it through a refusal", "[tui]") {
  const Rig rig;
  rig.write(".tk.json", R"({"rules": false, "close_requires": ["reason", "boxes"]})");
  rig.put("a", {.body = "\n- [ ] Docs\n"});
  Driver driver(rig);
  driver.press(U"cShipped\n");
  CHECK_HAS(rig.text("a"), "status: open");
  rig.shell("tk update a --tick 1");
  driver.press(U"\n");
  CHECK((contains(rig.text("a"), "status: closed") && contains(rig.text("a"), "Shipped")));
}

TEST_CASE("the cursor stays in its lane, on the next ticket, when a key moves one", "[tui]") {
  const Rig rig;
  for (const char* id : {"a", "b", "c"}) rig.put(id);
  Driver driver(rig);
  driver.press(U"4");
  CHECK(driver.subject() == "b");
  driver.press(U"2");
  CHECK(driver.subject() == "b");
  driver.press(U"s");
  CHECK(driver.subject() == "c");
  driver.press(U"s");
  CHECK(driver.subject() == "a");
}

TEST_CASE("u takes back one change after another, but none that something else has built on", "[tui]") {
  const Rig rig;
  for (const char* id : {"a", "b"}) rig.put(id);
  const auto before = rig.tickets();
  Driver driver(rig);
  driver.press(U"4snNew\n");
  CHECK(rig.tickets().size() == 3);
  driver.press(U"uuu");
  CHECK(rig.tickets() == before);
  CHECK(driver.subject() == "a");
  driver.press(U"1");
  rig.put("a", {.title = "Rewritten"});
  driver.press(U"u");
  CHECK_HAS(driver.screen(), "a has changed since");
  CHECK_HAS(rig.text("a"), "Rewritten");
}

TEST_CASE("the filter finds what search does", "[tui]") {
  const Rig rig;
  rig.put("a");
  rig.put("b", {.type = "bug", .body = "A zebra.\n"});
  Driver driver(rig);
  driver.press(U"/BUG zebra\n");
  CHECK(driver.subject() == "b");
  CHECK(!contains(driver.screen(), "About a"));
}

TEST_CASE("u goes back to the ticket whose change it took back", "[tui]") {
  const Rig rig;
  for (const char* id : {"a", "b", "c"}) rig.put(id);
  Driver driver(rig);
  driver.press(U"1jj");
  CHECK(driver.subject() == "c");
  driver.press(U"u");
  CHECK(driver.subject() == "a");
}

TEST_CASE("a config that breaks is named until it is mended, whatever keys are pressed", "[tui]") {
  const Rig rig;
  put_samples(rig);
  Driver driver(rig);
  rig.write(".tk.json", "{");
  driver.follow();
  driver.press(U"j");
  CHECK_HAS(driver.screen({200, 30}), "invalid config file");
  rig.write(".tk.json", "{}");
  driver.follow();
  CHECK_FALSE(contains(driver.screen({200, 30}), "invalid config file"));
}

}  // namespace tk::test
