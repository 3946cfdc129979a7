#include "tk/cli/agents_block.hpp"

#include <optional>

#include "tk/os/error.hpp"
#include "tk/os/format.hpp"
#include "tk/ticket/text/encoding.hpp"
#include "tk/ticket/text/prose.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::cli {
namespace {

constexpr std::string_view begin_mark = "<!-- tk:begin -->";
constexpr std::string_view end_mark = "<!-- tk:end -->";

std::string block_for(AgentAdvice advice) {
  std::string items;
  for (const auto& [command, meaning] : everyday_commands(advice))
    items += text_of("- `{}`: {}\n", command, meaning);
  if (advice.has_rules) items += text_of("- {}\n", rules_for_agents);
  return text_of(
      "{}\n## Tickets\n\nWork is tracked with `tk`, in Markdown files that are committed with the code. Run "
      "`tk prime` first.\n\n{}{}",
      begin_mark, items, end_mark);
}

}  // namespace

std::vector<std::pair<std::string_view, std::string_view>> everyday_commands(AgentAdvice advice) {
  // Under the rules, the children wait until their parent has been taken.
  return {{"tk ready", "what can be worked on"},
          {"tk show ID", "read a ticket"},
          {advice.has_rules ? "tk claim" : "tk claim --leaves",
           advice.has_remote ? "take the next ticket that nobody in the team has, or name one"
                             : "take the next ticket, or name one"},
          {"tk add-note ID TEXT", "record what you find"},
          {"tk close ID -r REASON", "finish it"},
          {"tk release ID -r REASON", "hand it on if you cannot, with --defer WHEN to set it aside"},
          {"tk create TITLE", "add one, with --parent ID or --blocked-by ID"},
          {"tk import -", R"(add a plan in order, a line each: {"title": "Ship", "blocked_by": ["Build"]})"}};
}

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
