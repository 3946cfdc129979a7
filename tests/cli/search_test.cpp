#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("search wants every word, in any case and any encoding", "[cli]") {
  const Sandbox box;
  box.put("a", {.body = "\nÜBER flaky login\n"});
  box.put("b", {.status = "closed",
                .body = "\n\xfc"
                        "ber LOGIN\n"});
  box.put("c", {.body = "\nlogin a.b*\n"});
  CHECK(box.ok({"search", "über", "Login"}) == "a [open] - About a\nb [closed] - About b\n");
  CHECK(box.ids({"search", "login über", "--status", "closed"}) == Strings{"b"});
  CHECK(box.ids({"search", "login", "--limit", "1", "--offset", "2"}) == Strings{"c"});
  CHECK(box.ids({"search", "A.B*"}) == Strings{"c"});
  box.fails({"search"}, "search text is required");
}

}  // namespace tk::test
