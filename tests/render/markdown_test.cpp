#include "tk/render/markdown.hpp"

#include "support/catch.hpp"
#include "support/dice.hpp"
#include "tk/ticket/text/markdown.hpp"

namespace tk::test {
namespace {

std::string typeset(const std::string& markdown, std::size_t width = 24) {
  std::string text;
  for (const render::Line& line : render::markdown_lines(markdown, width)) {
    CHECK(render::width_of(line) <= width);
    text += render::text_in(line) + '\n';
  }
  return text;
}

}  // namespace

TEST_CASE("Markdown is wrapped, with its structure kept", "[render]") {
  CHECK(typeset("## Plan\nOne *two*\nthree four five six seven\n\n> quoted words that must wrap here\n") ==
        "## Plan\n\nOne two three four five\nsix seven\n\n│ quoted words that must\n│ wrap here\n");
  CHECK(typeset("3. first item that wraps over\n   - inner\n4. next\n\n- [x] done\n- [ ] not\n") ==
        "3. first item that wraps\n   over\n   • inner\n4. next\n\n1. [x] done\n2. [ ] not\n");
  CHECK(typeset("```\n  keep   spaces, and cut long lines\n```\n") ==
        "    keep   spaces, and c\n  ut long lines\n");
  CHECK(typeset("| a | b |\n|---|---|\n| 修复 | 2 |\n") == "a    │ b\n修复 │ 2\n");
  CHECK(typeset("[docs](http://x.y) <b> http://a.b", 60) == "docs (http://x.y) <b> http://a.b\n");
  CHECK(render::markdown_lines("a **b**", 9).front() == render::Line{{"a "}, {"b", render::Style::bold}});
}

TEST_CASE("no Markdown brings a control code or outgrows the width", "[render]") {
  CHECK(typeset("\x1b[2J &#27;]0; `\x07`") == "␛[2J ␛]0; `␇`\n");
  CHECK(typeset(std::string(50'000, '>') + " deep").ends_with("deep\n"));
}

TEST_CASE("HTML from Markdown runs nothing and loads nothing", "[render]") {
  const auto html = [](const char* markdown) {
    return render::markdown_html(markdown, [](std::string_view address) {
      return address == "b.md" ? std::optional<std::string>("#b") : std::nullopt;
    });
  };
  CHECK(html("a <img src=x onerror=y> **b**") == "<p>a &lt;img src=x onerror=y&gt; <strong>b</strong></p>\n");
  CHECK(html("<script>\nx\n</script>") == "<pre><code>&lt;script&gt;\nx\n&lt;/script&gt;\n</code></pre>\n");
  CHECK(html("[a](javascript:x) [b](<JAVA&#9;script:x>) ![c](data:image/png;base64,AA)") ==
        "<p>a b Image: c</p>\n");
  CHECK(html("[*![shot](s.png)*](https://x.y)") ==
        "<p><a href=\"https://x.y\"><em>Image: shot</em></a></p>\n");
  CHECK(html("![shot](https://x.y/s.png) [b](b.md)") ==
        "<p><a href=\"https://x.y/s.png\">Image: shot</a> <a href=\"#b\">b</a></p>\n");
}

TEST_CASE("a table or a link definition that would multiply is shown as it was written", "[render]") {
  std::string table = "|" + replace_all(std::string(1500, 'a'), "a", "a|") + "\n|" +
                      replace_all(std::string(1500, '-'), "-", "-|") + "\n";
  table += replace_all(std::string(1500, 'x'), "x", "x\n");
  const std::string links =
      "[a]: http://x/" + std::string(20'000, 'y') + "\n\n" + replace_all(std::string(5000, 'a'), "a", "[a] ");
  for (const std::string& text : {table, links}) {
    const std::string html = ticket::Markdown(text).html();
    CHECK(html.starts_with("<pre><code>"));
    CHECK(html.size() < text.size() + 100);
  }
}

TEST_CASE("escaped text reads back as itself, and plain words need no escape", "[render]") {
  for (const std::string plain :
       {"", "status: open -> in_progress", "a1 [WIP] 2 * 3 < 7 & more_words_here, for $5 in C:\\dir",
        "see https://x.y/_a_/*b*"})
    CHECK(render::as_markdown_text(plain) == plain);
  Dice dice(1);
  const Strings pieces{"a",   " ", " ",     "_",  "__", "*",  "`", "~", "[", "]", "(",   ")", "!",
                       "<b>", "<", "&amp;", "\\", "#",  "1.", "-", "+", ">", ":", "[x]", "|"};
  for (int round = 0; round < 3000; ++round) {
    std::string line;
    for (int count = 0; count < 6; ++count) line += pieces[dice.below(pieces.size())];
    line = std::string(ticket::trim(line)) + " z";
    if (line.starts_with(' ')) continue;
    std::string expected = replace_all(line, "&", "&amp;");
    expected = replace_all(replace_all(expected, "<", "&lt;"), ">", "&gt;");
    REQUIRE(ticket::Markdown("- " + render::as_markdown_text(line)).html() ==
            "<ul>\n<li>" + expected + "</li>\n</ul>\n");
  }
}

TEST_CASE("a body that would take the library quadratic time is shown as it was written", "[render]") {
  const auto repeated = [](const std::string& piece, std::size_t count) {
    return replace_all(std::string(count, '?'), "?", piece);
  };
  for (const char* piece : {"a\n:-|-\n", "a@b.cd ", "![[]()", "<!--x ", "> ", "- ", "_a "})
    CHECK(ticket::Markdown("x\n" + repeated(piece, 12'000) + "x").html().starts_with("<pre><code>"));
  for (const std::string& text : {repeated("- [ ] A `task` with a [link](x_y) for a@b.cd\n", 5000),
                                  "| a | b |\n|---|---|\n" + repeated("| `a_b` | *c* |\n", 5000),
                                  "Log:\n```\n" + repeated("[a] <b> c_d\n", 20'000) + "```\n"})
    CHECK_FALSE(ticket::Markdown(text).html().starts_with("<pre><code>"));
}

}  // namespace tk::test
