#include "tk/ticket/editing/editor.hpp"
#include "tk/ticket/text/markdown.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/changing/transitions.hpp"
#include "tk/workflow/reading/readiness.hpp"
#include "tk/workflow/reading/trees.hpp"

namespace tk::workflow {
namespace {

std::vector<std::string> unticked_boxes(std::string_view bytes) {
  constexpr std::size_t most_named = 10;
  const auto boxes = ticket::boxes_in(ticket::Editor(bytes).body());
  std::vector<std::string> named;
  std::size_t count = 0;
  for (std::size_t at = 0; at < boxes.size(); ++at) {
    if (!boxes[at].done && ++count <= most_named) named.push_back(text_of("{} ({})", at + 1, boxes[at].text));
  }
  if (count > most_named) named.push_back(text_of("and {} more", count - most_named));
  return named;
}

}  // namespace

bool gives_up(std::string_view status_word) { return status_word == "wontfix" || status_word == "cancelled"; }

bool is_finishing(const ticket::Status& from, const ticket::Status& to) {
  return to.stage == ticket::Stage::closed &&
         (from.stage != ticket::Stage::closed || (gives_up(from.word) && !gives_up(to.word)));
}

std::vector<std::string> unmet_conditions(const Project& project, const Tickets& tickets,
                                          const store::TicketFile& file, std::string_view status_word,
                                          bool has_reason) {
  using config::Condition;
  const auto asks_for = [&](Condition condition) {
    return project.location().config.close_requires.contains(condition) &&
           (condition == Condition::reason || !gives_up(status_word));
  };
  std::vector<std::string> unmet;
  const auto add = [&](std::string_view what, const auto& items) {
    if (!items.empty()) unmet.push_back(text_of("{}: {}", what, ticket::join(items, ", ")));
  };
  if (asks_for(Condition::boxes)) add("unticked boxes", unticked_boxes(file.bytes));
  if (asks_for(Condition::children)) add("open children", unfinished_children(tickets, file.row.id));
  if (asks_for(Condition::blockers) && file.row.is_valid())
    add("open blockers", unfinished_blockers(tickets, file.row));
  if (asks_for(Condition::reason) && !has_reason) unmet.emplace_back("no reason");
  return unmet;
}

}  // namespace tk::workflow
