#pragma once

#include <string>
#include <vector>

#include "tk/team/git_project.hpp"
#include "tk/workflow/reading/listing.hpp"
#include "tk/workflow/reading/readiness.hpp"
#include "tk/workflow/reading/trees.hpp"

namespace tk::tui {

/// A project on the board, and which of its tickets are wanted.
struct ShownProject {
  team::GitProject* project;
  workflow::Criteria criteria{};
};

/// What the board knows of a ticket. It is a copy, so it outlives any change to the store.
struct Card {
  /// Among several projects, `PROJECT:ID`.
  std::string id;
  team::GitProject* project;
  std::string title;
  std::string assignee;
  std::string status;

  ticket::Priority priority = ticket::default_priority;
  workflow::State state = workflow::State::ready;
  std::string deferral;
  /// Who elsewhere has it, in words.
  std::string holder;
  /// Known only with the tree.
  workflow::Progress progress{};
};

/// A card's place in a lane, or in the tree.
struct Slot {
  const Card* card;
  std::size_t depth = 0;
};
using Column = std::vector<Slot>;

/// The tickets on the board, and the ways to arrange them. Slots point into it.
class Cards {
 public:
  Cards() = default;
  Cards(std::span<const ShownProject> shown, bool with_tree);

  /// One for each `State`, of the cards whose IDs or files hold every word of `filter` in any letter case.
  [[nodiscard]] std::vector<Column> lanes(std::string_view filter) const;
  /// The same cards, each under its nearest ancestor among them.
  [[nodiscard]] Column tree(std::string_view filter) const;
  [[nodiscard]] std::size_t problem_count() const { return problem_count_; }

 private:
  void read_files() const;
  [[nodiscard]] std::vector<bool> matches(std::string_view filter) const;

  /// Lane by lane, in the board's order.
  std::vector<Card> cards_;
  std::vector<workflow::TreeLine> tree_;
  /// For each card, what a filter looks at. Made on first use.
  mutable std::vector<std::string> folded_;
  std::size_t problem_count_ = 0;
};

}  // namespace tk::tui
