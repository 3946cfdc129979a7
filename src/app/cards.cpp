#include "tk/app/cards.hpp"

#include <algorithm>

#include "tk/cache/orders.hpp"
#include "tk/ticket/text/encoding.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::app {
namespace {

using workflow::State;

/// What one project has.
struct Part {
  /// By where each stands here, whatever others have done with it.
  std::array<std::vector<Row>, workflow::state_names.size()> lanes{};
  /// Lane by lane. The tree's nodes are places here.
  std::vector<Card> cards{};
  std::vector<workflow::TreeLine> tree{};
  std::vector<store::Problem> problems{};
};

void add_holders(Project& project, const std::vector<Row>& rows, std::vector<Card>& cards) {
  std::vector<std::optional<team::Hold>> holds = project.first_holds(rows);
  for (std::size_t at = 0; at < rows.size(); ++at) {
    if (!holds[at]) continue;
    cards[at].lane = holds[at]->is_finished ? State::closed : State::in_progress;
    cards[at].holder = std::make_shared<team::Hold>(std::move(*holds[at]));
  }
}

Part part_in(Project& project, const Snapshot& snapshot, const workflow::Criteria& criteria,
             const Query& query) {
  workflow::Listing listing = workflow::list(project, snapshot, {.criteria = criteria});
  Part part{.problems = std::move(listing.problems)};
  workflow::Readiness readiness(snapshot, project.policy(snapshot));
  for (const Row& row : listing.rows)
    part.lanes.at(static_cast<std::size_t>(readiness.state_of(row))).push_back(row);

  part.cards.reserve(listing.rows.size());
  for (std::size_t at = 0; at < part.lanes.size(); ++at) {
    const auto state = static_cast<State>(at);
    std::vector<Row>& lane = part.lanes.at(at);
    cache::sort_into(state == State::closed ? cache::Order::closing : cache::Order::queue, lane);
    if (state != State::closed) workflow::sort_as_configured(project, snapshot, lane);
    for (const Row& row : lane) {
      Card& card = part.cards.emplace_back(Card{&project, row, state});
      if (const store::UnmergedWork* work = snapshot.unmerged(row.id))
        card.unmerged = std::make_shared<store::UnmergedWork>(*work);
      if (state == State::blocked) card.waits = std::make_shared<workflow::Waits>(readiness.waits_of(row));
    }
  }
  if (!query.with_holds && !query.with_tree) return part;

  std::vector<Row> rows;
  for (const std::vector<Row>& lane : part.lanes) rows.insert(rows.end(), lane.begin(), lane.end());
  if (query.with_holds) add_holders(project, rows, part.cards);
  if (!query.with_tree) return part;

  const workflow::Progresses progresses(snapshot);
  for (Card& card : part.cards) card.progress = progresses.of(card.row.id);
  part.tree = workflow::family_tree(snapshot, rows, {}, [&](std::vector<Row>& children) {
    workflow::sort_as_configured(project, snapshot, children);
  });
  return part;
}

// Work elsewhere follows our own among what is in progress, and is the latest of what is closed.
std::pair<State, bool> place_of(const Card& card) {
  const bool has_moved =
      card.holder &&
      card.row.stage() != (card.lane == State::closed ? ticket::Stage::closed : ticket::Stage::in_progress);
  return {card.lane, card.lane == State::closed ? !has_moved : has_moved};
}

// By rank, where each card is among the parts.
std::vector<workflow::RowAt> ranked(Projects& projects, const std::vector<Of<Part>>& parts) {
  std::vector<workflow::RowAt> places;
  std::vector<std::size_t> lane_begins(parts.size());
  for (std::size_t lane = 0; lane < workflow::state_names.size(); ++lane) {
    std::vector<workflow::ProjectRows> rows;
    rows.reserve(parts.size());
    for (const auto& [project, part] : parts) rows.push_back({project, &part.lanes.at(lane)});
    const auto view =
        static_cast<State>(lane) == State::closed ? workflow::View::closed : workflow::View::ready;
    for (const auto [part, at] : order_among(projects, rows, view))
      places.push_back({part, lane_begins[part] + at});
    for (std::size_t part = 0; part < parts.size(); ++part) lane_begins[part] += rows[part].rows->size();
  }
  const auto goes_first = [&](workflow::RowAt a, workflow::RowAt b) {
    return place_of(parts[a.part].answer.cards[a.at]) < place_of(parts[b.part].answer.cards[b.at]);
  };
  if (!std::is_sorted(places.begin(), places.end(), goes_first))
    std::stable_sort(places.begin(), places.end(), goes_first);
  return places;
}

}  // namespace

View::View(Projects& projects, const Query& query) {
  std::vector<Of<Part>> parts = projects.ask([&](Project& project) {
    const workflow::Criteria criteria = query.selection.criteria_for(project);
    return project.store().query(
        query.need, [&](const Snapshot& snapshot) { return part_in(project, snapshot, criteria, query); });
  });
  std::vector<std::vector<workflow::Graph::Node>> ranks;
  ranks.reserve(parts.size());
  for (const Of<Part>& one : parts) ranks.emplace_back(one.answer.cards.size());
  const std::vector<workflow::RowAt> places = ranked(projects, parts);
  cards_.reserve(places.size());
  for (const auto [part, at] : places) {
    ranks[part][at] = static_cast<workflow::Graph::Node>(cards_.size());
    cards_.push_back(std::move(parts[part].answer.cards[at]));
  }
  for (std::size_t at = 0; at < parts.size(); ++at) {
    const Part& part = parts[at].answer;
    for (const workflow::TreeLine& line : part.tree)
      tree_.push_back({ranks[at][line.node], line.depth, line.is_last});
    problems_.insert(problems_.end(), part.problems.begin(), part.problems.end());
  }
}

void View::keep_rows() {
  kept_rows_.reserve(cards_.size());
  for (Card& card : cards_) card.row = kept_rows_.emplace_back(card.row);
}

std::span<const Card> View::lane(State state) const {
  const auto begin =
      std::partition_point(cards_.begin(), cards_.end(), [&](const Card& one) { return one.lane < state; });
  return {begin,
          std::partition_point(begin, cards_.end(), [&](const Card& one) { return one.lane == state; })};
}

void View::read_texts() const {
  std::vector<const Card*> all;
  all.reserve(cards_.size());
  for (const Card& card : cards_) all.push_back(&card);
  texts_.resize(cards_.size());
  read_files(
      all, [&](std::size_t at, std::string_view bytes) { texts_[at] = searchable_text(cards_[at], bytes); });
}

std::vector<bool> View::matching(const std::string& text) const {
  std::vector<bool> matches(cards_.size(), true);
  if (ticket::trim(text).empty()) return matches;
  if (texts_.empty()) read_texts();
  const store::Search search({text});
  for (std::size_t at = 0; at < cards_.size(); ++at) matches[at] = search.is_in(texts_[at]);
  return matches;
}

Surroundings surroundings_of(Project& project, const Row& row, Mentions mentions) {
  const auto ask = [&](const Snapshot& snapshot) {
    workflow::Relations relations = workflow::relations_of(project, snapshot, row);
    if (mentions == Mentions::wanted) workflow::add_mentions(project, snapshot, row, relations);
    return relations;
  };
  return {project.store().query(store::Need::contents, ask), project.first_hold(row),
          project.store().unmerged(row.id)};
}

std::string searchable_text(const Card& card, std::string_view bytes) {
  std::string storage;
  std::string text(ticket::decode_lazily(bytes, storage));
  text.append("\n").append(card.label());
  // `#12` is how other trackers write `gh-12`.
  const std::string_view id = card.row.id;
  text.append(" #").append(id);
  if (const std::size_t dash = id.rfind('-'); dash != std::string_view::npos)
    text.append(" #").append(id.substr(dash + 1));
  for (const std::string_view tag : card.row.details().tags) text.append(" #").append(tag);
  std::string folded;
  ticket::fold_case(text, folded);
  return folded;
}

void read_files(std::span<const Card* const> cards, const store::Tickets::UseBytes& use) {
  std::map<Project*, std::vector<std::size_t>> by_owner;
  for (std::size_t at = 0; at < cards.size(); ++at) by_owner[cards[at]->project].push_back(at);
  for (const auto& one : by_owner) {
    const std::vector<std::size_t>& places = one.second;
    std::vector<Row> rows;
    rows.reserve(places.size());
    for (const std::size_t at : places) rows.push_back(cards[at]->row);
    one.first->store().prepare(store::Need::names).bytes(rows, [&](std::size_t at, std::string_view bytes) {
      use(places[at], bytes);
    });
  }
}

}  // namespace tk::app
