#include "support/catch.hpp"
#include "support/sandbox.hpp"

namespace tk::test {

TEST_CASE("each reason stays with the tickets beside it", "[cli]") {
  const Sandbox box;
  const bool is_recursive = GENERATE(false, true);
  const auto [words, on_a, on_b] = GENERATE(
      table<std::string, std::string, std::string>({{"a1 -r ONE b2 -r TWO", "ONE", "TWO"},
                                                    {"-r ONE a1 --reason=TWO b2", "ONE", "TWO"},
                                                    {"a1 'ONE x' b2 -rTWO", "ONE", "TWO"},
                                                    {"a1 'ONE x' nosuch 'TWO x' b2", "ONE", ""},
                                                    {"a1 'ONE x' b2 'TWO x' -r ALL", "ONE ALL", "TWO ALL"},
                                                    {"a1 b2 -r ONE -r TWO", "ONE TWO", "ONE TWO"},
                                                    {"-r ONE a1 b2 -r TWO", "ONE TWO", "ONE TWO"},
                                                    {"a1 -r ALL b2", "ALL", "ALL"}}));
  INFO(words);
  const std::string a = "one/.tickets/a1.md";
  const std::string b = is_recursive ? "two/.tickets/b2.md" : "one/.tickets/b2.md";
  box.write(a, native("a1", {.status = "in_progress"}));
  box.write(b, native("b2", {.status = "in_progress"}));
  box.shell(text_of("tk {} close {} || true", is_recursive ? "-R" : "-C one", words));
  const auto reasons_in = [&](const std::string& path) {
    return box.shell("{ grep -oE 'ONE|TWO|ALL' " + path + " || true; } | xargs");
  };
  CHECK(reasons_in(a) == on_a + '\n');
  CHECK(reasons_in(b) == on_b + '\n');
  CHECK_HAS(box.read(b), "status: closed");
}

}  // namespace tk::test
