#include "support/front_ends.hpp"

namespace tk::test {

TEST_CASE("nothing is shown or changed without the token, for another host, or from another site", "[web]") {
  const Rig rig;
  rig.put("a");
  Visitor visitor(rig);
  CHECK_HAS(visitor.site().answer(visitor.request("")).value().body, "About a");
  const bool is_post = GENERATE(false, true);
  std::vector<os::HttpRequest> strangers(5, visitor.request(is_post ? "change" : ""));
  strangers[0].path = is_post ? "/change" : "/";
  strangers[1].path[5] = 'x';
  strangers[2].host = "example.com:8000";
  strangers[3].origin = "http://127.0.0.1:8001";
  strangers[4].origin = "null";
  for (os::HttpRequest& request : strangers) {
    request.is_post = is_post;
    request.body = R"({"title": "New"})";
    CHECK(visitor.site().answer(request).value().status == 403);
  }
  CHECK(visitor.site().answer(visitor.request("a.md")).value().status == 404);
  CHECK(rig.tickets().size() == 1);
}

TEST_CASE("a page waits for a change, and is then sent only what it touched", "[web]") {
  const Rig rig;
  rig.put("a");
  rig.put_many(20);
  Visitor visitor(rig);
  visitor.follow();
  CHECK(!visitor.site().answer(visitor.request("changes", "1")));
  CHECK_HAS(visitor.change(R"("priority": 4)"), "Updated a");
  rig.remove(".tickets/t0019.md");
  visitor.follow();
  const std::string changes = visitor.site().answer(visitor.request("changes", "1")).value().body;
  CHECK_HAS(changes, R"("gone":["t0019"])");
  CHECK_HAS(changes, R"("priority":4)");
  CHECK(!contains(changes, "About t0005"));
}

TEST_CASE("a change obeys the rules, and never lands on what has taken its place", "[web]") {
  const Rig rig;
  rig.put("a", {.body = "- [ ] New\n- [ ] One\n- [ ] Twin\n- [ ] Twin\n"});
  Visitor visitor(rig);
  const auto before = rig.tickets();
  CHECK_HAS(visitor.change(R"("stage": "closed")"), R"("done":false)");
  CHECK_HAS(visitor.change(R"("boxes": ["One", "Twin", "Twin"], "box": 1, "done": true)"),
            "have changed meanwhile");
  CHECK_HAS(visitor.post(R"({"id": "a", "created": "2020-01-01T00:00:00Z", "note": "Hm"})"),
            "is another ticket now");
  for (const char* bad : {"", "[]", "{}", "\xff", R"({"title": " "})", R"({"id": "../a", "note": "Hm"})"})
    CHECK_HAS(visitor.post(bad), R"("done":false)");
  CHECK(rig.tickets() == before);
  CHECK_HAS(visitor.change(R"("boxes": ["One", "Twin", "Twin"], "box": 0, "done": true)"), R"("done":true)");
  CHECK_HAS(rig.text("a"), "- [ ] New\n- [x] One\n- [ ] Twin\n");
}

TEST_CASE("a ticket whose time is only respelt is the same ticket", "[web]") {
  const Rig rig;
  rig.put("a");
  Visitor visitor(rig);
  rig.put_text("a", ticket::replace_all(rig.text("a"), "2026-02-01T09:00:00Z", "2026-02-01T10:00:00+01:00"));
  CHECK_HAS(visitor.change(R"("priority": 4)"), "Updated a");
}

TEST_CASE("a card that is dropped where it was is not said to have moved", "[web]") {
  const Rig rig;
  rig.write(".tk.json", R"({"rules": false})");
  rig.put("a", {.extra = "defer: 2999-01-01\n"});
  CHECK(Visitor(rig).change(R"("stage": "open")") ==
        R"({"text":"a was open already","hint":"","done":true})");
}

TEST_CASE("a config that breaks is the page's trouble, and stops changes until it is mended", "[web]") {
  const Rig rig;
  rig.put("a");
  Visitor visitor(rig);
  rig.write(".tk.json", "{");
  CHECK_HAS(visitor.change(R"("priority": 4)"), R"("done":false)");
  CHECK_HAS(visitor.changes_since(0), R"("trouble":"loading)");
  rig.write(".tk.json", "{}");
  CHECK_HAS(visitor.change(R"("priority": 4)"), R"("done":true)");
  CHECK_HAS(visitor.changes_since(0), R"("trouble":"")");
}

}  // namespace tk::test
