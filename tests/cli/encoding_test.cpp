#include "tk/ticket/text/encoding.hpp"

#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("a file in another code page is named, and its bytes never change", "[cli]") {
  const Sandbox box;
  // "Login timeout" or "login" in GBK, cp1251, cp932 (kanji, then katakana) and cp949.
  const std::string title =
      GENERATE("\xb5\xc7\xc2\xbc\xb3\xac\xca\xb1", "\xc2\xf5\xee\xe4", "\x8e\x9e\x8a\xd4\x90\xd8\x82\xea",
               "\x83\x8d\x83\x4f\x83\x43\x83\x93", "\xb7\xce\xb1\xd7\xc0\xce");
  box.put_classic("a", {.title = title});
  const Outcome listed = box.run({"ls"});
  CHECK(listed.code == 0);
  CHECK_HAS(listed.err, "a.md: doubtful encoding: not UTF-8, and not Western text (line 10)");
  box.fails({"add-note", "a", "已修复"}, "encoding is doubtful");
  box.fails({"add-note", "a", "déjà"}, "encoding is doubtful");
  box.fails({"create", title}, "doubtful encoding");
  box.fails({"create", "T", "-d", "-"}, "doubtful encoding", {.input = title});
  box.ok({"close", "a"});
  const std::string closed = classic("a", {.status = "closed", .title = title});
  CHECK(box.text("a") == closed);
  box.shell("tk export >all; rm .tickets/a.md; tk import all");
  CHECK(box.text("a") == closed);
  box.put_classic("a", {.body = std::string(2000, '\n') + title});
  CHECK_HAS(box.run({"check"}).out, "a.md:2011: doubtful encoding");
}

TEST_CASE("Western text in Windows-1252 is read in silence", "[cli]") {
  const Sandbox box;
  const std::string title = "Größe äöüß ÆØÅ, créée « été »…” ¿Qué? ações þýðing 5€ ½°C ±2° ——— ¹²³ Ça";
  box.put_text("a", ticket::encode({classic("a", {.title = title}), {ticket::Charset::windows_1252}}));
  CHECK(box.ok({"ls", "--field", "title"}) == title + "\n");
}

}  // namespace tk::test
