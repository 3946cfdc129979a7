#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("graph draws what is connected, with titles as mere text", "[cli]") {
  Sandbox box;
  box.environment["TK_DIALECT"] = GENERATE("native", "classic");
  box.put_epic();
  const std::string dot = box.ok({"graph", "f"});
  CHECK_HAS(dot, R"("e2" [label="e2\nSay \"x\" \\N <b>&amp;amp; ];", fillcolor="#c8e6c9"];)");
  CHECK_HAS(dot, "\"e2\" -> \"f\";\n  \"e\" -> \"e2\" [style=dashed");
  CHECK_FALSE((contains(dot, "lone") || contains(dot, "\"e1\"")));
  CHECK_HAS(box.ok({"graph", "--format", "mermaid"}),
            "n1[\"e2<br>Say #34;x#34; #92;N #60;b#62;#38;amp#59; #93;#59;\"]:::ready\n  n2[\"f<br>About "
            "f\"]:::blocked\n");
  box.fails({"graph", "--format", "svg"}, "invalid --format: svg");
}

TEST_CASE("a title cannot become a Mermaid statement", "[cli]") {
  const Sandbox box;
  box.put("a", {.title = "Set direction TB"});
  CHECK_HAS(box.ok({"graph", "--format", "mermaid"}), "a<br>Set directio#110; TB\"]");
  box.put("b", {.title = R"(C:\new $$ fa:fa-x)"});
  CHECK_HAS(box.ok({"graph", "--format", "mermaid"}),
            "C#58;#92;#8288;new #36;#8288;#36;#8288; fa#58;#8288;fa-x");
}

TEST_CASE("graph warns when it passes Mermaid's limit", "[cli]") {
  const Sandbox box;
  box.put("top");
  for (std::size_t at = 0; at < 250; ++at)
    box.put(numbered(at), {.blockers = "[top]", .extra = "parent: top\n"});
  box.ok({"graph", "--format", "mermaid"});
  box.put("more", {.blockers = "[top]"});
  CHECK_HAS(box.run({"graph", "--format", "mermaid"}).err, "this graph has 501");
  box.ok({"graph"});
}

}  // namespace tk::test
