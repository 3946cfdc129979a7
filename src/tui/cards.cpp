#include "tk/tui/cards.hpp"

#include <unordered_map>

#include "tk/ticket/text.hpp"
#include "tk/ticket/unicode.hpp"
#include "tk/workflow/overview.hpp"

namespace tk::tui {

using workflow::State;

Cards::Cards(team::GitProject& project, const workflow::Criteria& criteria, store::Freshness freshness) {
  cards_ = project.store().query(freshness, [&](const store::Snapshot& snapshot) {
    const workflow::Board board = workflow::board_of(project, snapshot, criteria);
    std::vector<Card> cards;
    cards.reserve(snapshot.index().slot_count());
    for (std::size_t lane = 0; lane < board.size(); ++lane) {
      for (const store::Row& row : board.at(lane)) {
        const cache::Details details = row.details();
        const auto parent = snapshot.follow(details.parent);
        cards.push_back({std::string(row.id), std::string(details.title), std::string(details.assignee),
                         std::string(details.status), ticket::join(details.tags, " "),
                         std::string(parent ? snapshot.row_of(*parent).id : ""), row.priority(),
                         static_cast<State>(lane)});
      }
    }
    problem_count_ = snapshot.problems().size();
    return cards;
  });
}

std::vector<bool> Cards::matches(std::string_view filter) const {
  std::vector<bool> shown(cards_.size(), true);
  std::string wanted;
  ticket::fold_case(filter, wanted);
  for (const std::string& word : ticket::split(wanted, ' ')) {
    for (std::size_t at = folded_.size(); at < cards_.size(); ++at) {
      const Card& card = cards_[at];
      ticket::fold_case(card.id + ' ' + card.title + ' ' + card.tags + ' ' + card.assignee,
                        folded_.emplace_back());
    }
    for (std::size_t at = 0; at < cards_.size(); ++at)
      shown[at] = shown[at] && ticket::contains(folded_[at], word);
  }
  return shown;
}

std::vector<Column> Cards::lanes(std::string_view filter) const {
  const std::vector<bool> shown = matches(filter);
  std::vector<Column> lanes(workflow::state_names.size());
  for (std::size_t at = 0; at < cards_.size(); ++at) {
    if (shown[at]) lanes[static_cast<std::size_t>(cards_[at].state)].push_back({&cards_[at]});
  }
  if (cards_.empty() || cards_.back().state != State::other) lanes.pop_back();
  return lanes;
}

Column Cards::tree(std::string_view filter) const {
  const std::vector<bool> shown = matches(filter);
  std::unordered_map<std::string_view, std::size_t> places;
  for (std::size_t at = 0; at < cards_.size(); ++at) places.emplace(cards_[at].id, at);
  std::vector<std::vector<std::size_t>> children(cards_.size());
  std::vector<std::size_t> starts;
  for (std::size_t at = 0; at < cards_.size(); ++at) {
    const auto parent = places.find(cards_[at].parent);
    (parent == places.end() ? starts : children[parent->second]).push_back(at);
  }
  // Those in a cycle of parents lie under no root, so every card gets a turn to start.
  for (std::size_t at = 0; at < cards_.size(); ++at) starts.push_back(at);
  std::vector<bool> placed(cards_.size());
  Column column;
  std::vector<std::pair<std::size_t, std::size_t>> stack;
  for (const std::size_t start : starts) {
    for (stack.emplace_back(start, 0); !stack.empty();) {
      const auto [at, depth] = stack.back();
      stack.pop_back();
      if (placed[at]) continue;
      placed[at] = true;
      const auto closed = std::count_if(children[at].begin(), children[at].end(), [&](std::size_t child) {
        return cards_[child].state == State::closed;
      });
      if (shown[at])
        column.push_back({&cards_[at], depth, children[at].size(), static_cast<std::size_t>(closed)});
      for (auto child = children[at].rbegin(); child != children[at].rend(); ++child)
        stack.emplace_back(*child, shown[at] ? depth + 1 : depth);
    }
  }
  return column;
}

}  // namespace tk::tui
