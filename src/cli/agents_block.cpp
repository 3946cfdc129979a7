#include "tk/cli/agents_block.hpp"

#include <optional>

#include "tk/os/error.hpp"
#include "tk/os/format.hpp"
#include "tk/ticket/encoding.hpp"
#include "tk/ticket/prose.hpp"
#include "tk/ticket/text.hpp"

namespace tk::cli {
namespace {

constexpr std::string_view begin_mark = "<!-- tk:begin -->";
constexpr std::string_view end_mark = "<!-- tk:end -->";

std::string block_for(AgentAdvice advice) {
  return text_of(
      R"({}
## Tickets

Work is tracked with `tk`, in Markdown files that are committed with the code. Run `tk prime` first.

- `tk ready` lists what can be worked on, and `tk show ID` prints a ticket.
- `tk claim --leaves` takes the next one{}, and `tk start ID` a given one.
- `tk add-note ID TEXT` records what you find, and `tk close ID -r REASON` finishes it.
- `tk create TITLE` adds one, with `--parent ID` or `--blocked-by ID`.
{}{})",
      begin_mark, advice.has_remote ? " that nobody in the team has" : "",
      advice.has_rules ? "- Start a ticket before you close it, and a parent before its children.\n" : "",
      end_mark);
}

}  // namespace

std::string with_agents_block(std::string_view bytes, AgentAdvice advice) {
  ticket::Document document = ticket::decode(bytes);
  std::string& text = document.text;
  const std::string ending = ticket::contains(text, "\r\n") ? "\r\n" : "\n";
  const std::string block = ticket::replace_all(block_for(advice), "\n", ending);
  std::optional<std::size_t> begin;
  ticket::Prose prose(text);
  for (ticket::Lines lines(text); lines.next(); prose.take(lines.line())) {
    const std::string_view line = prose.is_in_code() ? "" : ticket::trim(lines.line());
    if (line == begin_mark && begin) break;
    if (line == begin_mark) begin = lines.begin();
    if (line != end_mark || !begin) continue;
    text.replace(*begin, lines.begin() + lines.line().size() - *begin, block);
    return ticket::encode(document);
  }
  if (begin)
    throw invalid(text_of("AGENTS.md has {} with no {} after it", begin_mark, end_mark),
                  "Add the one or remove the other.");
  if (!text.empty()) text += text.ends_with('\n') ? ending : ending + ending;
  text += block + ending;
  return ticket::encode(document);
}

}  // namespace tk::cli
