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

// The IDs of the page are replaced by those that tk really makes.
void check_examples(const Sandbox& box, const std::string& page, const std::string& folder) {
  std::map<std::string, std::string> real_parts;
  const std::vector<Example> examples = console_examples(page);
  REQUIRE(examples.size() >= 3);
  for (auto [command, output] : examples) {
    for (const auto& [part, real] : real_parts) {
      command = replace_all(command, part, real);
      output = replace_all(output, part, real);
    }
    const std::string printed = box.shell(text_of("exec 2>&1; cd {}; {}", folder, command));
    if (command.starts_with("tk create")) {
      real_parts[output.substr(4, 4)] = printed.substr(4, 4);
      output.replace(4, 4, printed.substr(4, 4));
    }
    INFO(command << "\nprinted:\n" << printed);
    CHECK(fits(printed, replace_all(output, "\n...\n", "\n...")));
  }
}

}  // namespace

TEST_CASE("the guide's commands print what it says", "[cli]") {
  const Sandbox box;
  box.shell("rm -rf .tickets; git init -q; git commit -q --allow-empty -m Begin");
  check_examples(box, "docs/guide.md", ".");
  CHECK_HAS(box.read("tickets.html"), "Store drafts locally");
}

TEST_CASE("the README's commands print what it says", "[cli]") {
  const Sandbox box;
  box.shell("mkdir -p docs/example/.tickets; cp '" TK_SOURCE_DIR
            "'/docs/example/.tickets/*.md docs/example/.tickets");
  CHECK_HAS(box.shell("eval \"$(sed -n 's|^scripts/run|tk|p' '" TK_SOURCE_DIR "/README.md')\""),
            "Login times out");
  box.shell("rm -r .tickets; git init -q web");
  check_examples(box, "README.md", "web");
}

}  // namespace tk::test
