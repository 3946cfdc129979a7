#include "support/manual.hpp"
#include "support/sandbox.hpp"

namespace tk::test {
namespace {

struct Example {
  std::string command;
  std::string output;
};

std::vector<Example> console_examples(const std::string& page) {
  std::vector<Example> examples;
  const std::string text = page_text(page);
  bool inside = false;
  for (ticket::Lines lines(text); lines.next();) {
    const std::string_view line = lines.line();
    if (line.starts_with("```")) {
      inside = line == "```console";
    } else if (inside && line.starts_with("$ ")) {
      examples.push_back({std::string(line.substr(2)), ""});
    } else if (inside) {
      examples.back().output.append(line).append("\n");
    }
  }
  return examples;
}

// `...` in the pattern stands for any text.
bool fits(std::string_view text, std::string_view pattern) {
  const std::size_t gap = pattern.find("...");
  if (gap == std::string_view::npos) return text == pattern;
  if (!text.starts_with(pattern.substr(0, gap))) return false;
  for (std::size_t at = gap; at <= text.size(); ++at) {
    if (fits(text.substr(at), pattern.substr(gap + 3))) return true;
  }
  return false;
}

void check_examples(const Sandbox& box, const std::string& page) {
  const std::vector<Example> examples = console_examples(page);
  REQUIRE(examples.size() >= 3);
  for (const auto& [command, output] : examples) {
    const std::string printed = box.shell("exec 2>&1; " + command);
    INFO(command << "\nprinted:\n" << printed);
    CHECK(fits(printed, output));
  }
}

}  // namespace

TEST_CASE("the guide's commands print what it says", "[cli]") {
  const Sandbox box;
  box.shell("rm -rf .tickets; git init -q; git commit -q --allow-empty -m Begin");
  check_examples(box, "docs/guide.md");
  CHECK_HAS(box.read("tickets.html"), "Store drafts locally");
}

TEST_CASE("the README's commands print what it says", "[cli]") {
  const Sandbox box;
  box.shell("mkdir -p .tickets docs/example; cp '" TK_SOURCE_DIR
            "'/docs/example/.tickets/*.md .tickets; cp -R .tickets docs/example");
  CHECK_HAS(box.shell("eval \"$(sed -n 's|^scripts/run|tk|p' '" TK_SOURCE_DIR "/README.md')\""),
            "Login times out");
  check_examples(box, "README.md");
}

}  // namespace tk::test
