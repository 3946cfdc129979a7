#include "tk/tui/cards.hpp"

#include "tk/team/lanes.hpp"
#include "tk/ticket/text/encoding.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/workflow/reading/overview.hpp"
#include "tk/workflow/several.hpp"

namespace tk::tui {

using workflow::State;

namespace {

/// What one project has.
struct Share {
  workflow::Board board;
  /// Lane by lane. The tree's nodes are places here.
  std::vector<Card> cards{};
  std::vector<workflow::TreeLine> tree{};
  std::size_t problem_count = 0;
};

Share share_of(const ShownProject& one, const store::Snapshot& snapshot, bool with_tree) {
  team::GitProject& project = *one.project;
  Share share{workflow::board_of(project, snapshot, one.criteria)};
  const auto held = team::show_as_taken(project, share.board);
  workflow::Readiness readiness(snapshot, project.policy(snapshot));
  std::vector<store::Row> rows;
  for (const std::vector<store::Row>& lane : share.board) rows.insert(rows.end(), lane.begin(), lane.end());
  share.cards.reserve(rows.size());
  for (std::size_t lane = 0; lane < share.board.size(); ++lane) {
    for (const store::Row& row : share.board.at(lane)) {
      const cache::Details details = row.details();
      share.cards.push_back({project.label(row.id), &project, std::string(details.title),
                             std::string(details.assignee), std::string(details.status), row.priority(),
                             static_cast<State>(lane), readiness.deferral(row),
                             held.contains(row.id) ? held.at(row.id).holder_text() : ""});
    }
  }
  share.problem_count = snapshot.problems().size();
  if (!with_tree) return share;
  const workflow::Progresses progresses(snapshot);
  for (std::size_t at = 0; at < rows.size(); ++at) share.cards[at].progress = progresses.of(rows[at].id);
  share.tree = workflow::family_tree(snapshot, rows, {}, [&](std::vector<store::Row>& children) {
    workflow::sort_as_configured(project, snapshot, children);
  });
  return share;
}

}  // namespace

Cards::Cards(std::span<const ShownProject> shown, bool with_tree) {
  std::vector<Share> shares;
  for (const ShownProject& one : shown) {
    shares.push_back(one.project->store().query(store::Need::names, [&](const store::Snapshot& snapshot) {
      return share_of(one, snapshot, with_tree);
    }));
    problem_count_ += shares.back().problem_count;
  }
  if (shares.size() == 1) {
    cards_ = std::move(shares.front().cards);
    tree_ = std::move(shares.front().tree);
    return;
  }
  // Where each share's cards have gone. They are taken in their own order.
  std::vector<std::vector<workflow::Graph::Node>> places(shares.size());
  for (std::size_t lane = 0; lane < workflow::state_names.size(); ++lane) {
    std::vector<std::span<const store::Row>> lists(shares.size());
    for (std::size_t at = 0; at < shares.size(); ++at) lists[at] = shares[at].board.at(lane);
    for (const workflow::RowAt place : workflow::interleaved(lists)) {
      cards_.push_back(std::move(shares[place.part].cards[places[place.part].size()]));
      places[place.part].push_back(static_cast<workflow::Graph::Node>(cards_.size() - 1));
    }
  }
  for (std::size_t at = 0; at < shares.size(); ++at) {
    for (const workflow::TreeLine& line : shares[at].tree)
      tree_.push_back({places[at][line.node], line.depth, line.is_last});
  }
}

void Cards::read_files() const {
  folded_.resize(cards_.size());
  std::map<team::GitProject*, std::vector<std::size_t>> by_project;
  for (std::size_t at = 0; at < cards_.size(); ++at) by_project[cards_[at].project].push_back(at);
  for (const auto& share : by_project) {
    share.first->store().query(store::Need::names, [&](const store::Snapshot& snapshot) {
      std::vector<store::Row> rows;
      std::vector<std::size_t> places;
      for (const std::size_t at : share.second) {
        const auto row = snapshot.find(std::string_view(cards_[at].id).substr(share.first->label("").size()));
        if (row) rows.push_back(*row);
        if (row) places.push_back(at);
      }
      snapshot.bytes(rows, [&](std::size_t at, std::string_view bytes) {
        ticket::fold_case(cards_[places[at]].id + ' ' + ticket::decode_to_utf8(bytes), folded_[places[at]]);
      });
      return true;
    });
  }
}

std::vector<bool> Cards::matches(std::string_view filter) const {
  std::vector<bool> shown(cards_.size(), true);
  std::string wanted;
  ticket::fold_case(filter, wanted);
  for (const std::string& word : ticket::split(wanted, ' ')) {
    if (folded_.empty()) read_files();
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
  Column column;
  for (const workflow::TreeLine& line : workflow::shown_lines(tree_, matches(filter)))
    column.push_back({&cards_[line.node], line.depth});
  return column;
}

}  // namespace tk::tui
