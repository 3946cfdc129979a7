#pragma once

#include <memory>
#include <span>

#include "tk/app/lists.hpp"
#include "tk/workflow/reading/overview.hpp"
#include "tk/workflow/reading/readiness.hpp"
#include "tk/workflow/reading/trees.hpp"

namespace tk::app {

/// What a board shows of a ticket.
struct Card {
  Project* project;
  /// It lasts until its project changes, or after `View::keep_rows` as long as the view.
  Row row;
  workflow::State lane;
  /// Who elsewhere has it. Null if nobody does, or that was not asked.
  std::shared_ptr<const team::Hold> holder{};
  /// Null unless it is open and not ready.
  std::shared_ptr<const workflow::Waits> waits{};
  /// Known only with the tree.
  workflow::Progress progress{};
  /// Null unless some place would change it.
  std::shared_ptr<const store::UnmergedWork> unmerged{};

  [[nodiscard]] std::string_view deferred_until() const {
    return waits ? std::string_view(waits->date) : std::string_view();
  }
  [[nodiscard]] std::string label() const { return project->label(row.id); }
  [[nodiscard]] Reference reference() const {
    return {project, std::string(row.id), false, std::string(row.details().created)};
  }
};

struct Query {
  Selection selection{};
  store::Need need = store::Need::contents;
  /// A ticket that someone elsewhere has started or finished then stands in that lane.
  bool with_holds = false;
  bool with_tree = false;
};

/// The cards of all projects, as every board has them.
class View {
 public:
  View() = default;
  View(Projects& projects, const Query& query);

  /// Lane by lane: the unfinished in the order of the queue, and the closed newest first. A card's place here
  /// is its rank.
  [[nodiscard]] const std::vector<Card>& cards() const { return cards_; }
  [[nodiscard]] std::span<const Card> lane(workflow::State state) const;
  /// Each card under its nearest ancestor among them. A node is a rank.
  [[nodiscard]] const std::vector<workflow::TreeLine>& tree() const { return tree_; }
  [[nodiscard]] const std::vector<store::Problem>& problems() const { return problems_; }

  /// Copies the rows, for a view that is to outlive a change to its projects.
  void keep_rows();

  /// By rank, whether each card's `searchable_text` has every word of `text`. The first search reads the
  /// files.
  [[nodiscard]] std::vector<bool> matching(const std::string& text) const;

 private:
  void read_texts() const;

  std::vector<Card> cards_;
  std::vector<cache::OwnedRow> kept_rows_;
  std::vector<workflow::TreeLine> tree_;
  std::vector<store::Problem> problems_;
  mutable std::vector<std::string> texts_;
};

/// What a view of one ticket shows beside its file.
struct Surroundings {
  workflow::Relations relations;
  std::optional<team::Hold> holder;
  /// It lasts until its project changes.
  const store::UnmergedWork* unmerged = nullptr;
};
/// Who names a ticket costs a read of all tickets and commits.
enum class Mentions : std::uint8_t { wanted, unwanted };
Surroundings surroundings_of(Project& project, const Row& row, Mentions mentions);

/// What a board searches, folded: the file as `search` has it, and then the label, `#ID` and `#tag`.
std::string searchable_text(const Card& card, std::string_view bytes);

/// Calls `use`, perhaps on several threads, for each of these cards whose file is still there.
void read_files(std::span<const Card* const> cards, const store::Tickets::UseBytes& use);

}  // namespace tk::app
