#pragma once

#include <unordered_map>

#include "tk/workflow/checking/finding.hpp"
#include "tk/workflow/project.hpp"
#include "tk/workflow/reading/ancestry.hpp"

namespace tk::workflow {

/// Where a ticket stands, which is its lane on every board.
enum class State : std::uint8_t { ready, blocked, in_progress, closed, other };
inline constexpr std::array<std::string_view, 5> state_names{"ready", "blocked", "in_progress", "closed",
                                                             "other"};

/// A reference that keeps a ticket from being started.
struct Obstacle {
  enum class Kind : std::uint8_t { blocker, missing_blocker, unstarted_parent, missing_parent };
  Kind kind;
  /// Who has the reference, which may be an ancestor, and what it says.
  std::string_view holder;
  std::string_view reference;
};
/// All that a ticket waits for.
struct Waits {
  /// Its own, that are unfinished, missing or invalid.
  std::vector<std::string> blockers{};
  /// Empty unless its parent holds it up, and then how.
  std::string parent{};
  Obstacle::Kind parent_trouble = Obstacle::Kind::unstarted_parent;
  /// See `Readiness::deferred_until`.
  std::string date{};
  /// See `places_to_merge`.
  std::vector<std::string> to_merge{};

  [[nodiscard]] bool empty() const { return blockers.empty() && parent.empty() && date.empty(); }
};

Fix fix_for_missing_blocker(std::string_view id, std::string_view blocker);
/// The fault that an obstacle is to its holder.
Error refusal_for(const Obstacle& obstacle);
/// The same for references that lead nowhere, with a look at whether their tickets can be found.
std::vector<Error> refusals_for(Project& project, const std::vector<Obstacle>& missing);
/// Answers "can this be worked on?" for lists, writes and screens alike. Each ancestor is looked at once,
/// however many descendants are asked about, so it must not be kept across a change.
class Readiness {
 public:
  Readiness(const Tickets& tickets, const Policy& policy) : tickets_(tickets), policy_(policy) {}

  bool is_ready(const Row& row) { return is_ready_but_for_date(row) && deferred_until(row).empty(); }
  bool is_ready_but_for_date(const Row& row);
  State state_of(const Row& row);

  /// The first of its own blockers that is unfinished or, failing that, what its parents put in its way.
  std::optional<Obstacle> obstacle(const Row& row);
  /// The date that it waits for, as it is written: the latest of its own and its unfinished ancestors'.
  /// Empty if there is none.
  std::string_view deferred_until(const Row& row);
  Waits waits_of(const Row& row);
  /// The references of an open ticket that lead nowhere.
  [[nodiscard]] std::vector<Obstacle> missing_references(const Row& row) const;

  /// The tickets met so far whose `defer:` could not be read, and so held nothing up.
  [[nodiscard]] const std::vector<Row>& unclear_deferrals() const { return unclear_deferrals_; }

 private:
  /// What a ticket and its ancestors pass on to all below them.
  struct Inherited {
    std::optional<Obstacle> blocker;
    std::string_view defer;
  };

  enum class For : std::uint8_t { itself, descendants };
  [[nodiscard]] std::optional<Obstacle> blocker_obstacle(const Row& row, For whom = For::itself);
  std::optional<Obstacle> parent_obstacle(const Row& row);
  std::string_view later_date(const Row& row, std::string_view date);
  void pass_on(const Row& row, Inherited& inherited);
  Inherited inherited_from(const Row& parent);

  const Tickets& tickets_;
  const Policy& policy_;
  Ancestry ancestry_{tickets_};
  ticket::Calendar calendar_ = calendar();
  std::unordered_map<const cache::Entry*, Inherited> inherited_;
  std::vector<Row> walked_;
  std::vector<Row> unclear_deferrals_;
};

/// A finish that is not merged here does not, since its code is not here.
bool frees_others(const Tickets& tickets, const std::optional<Row>& blocker);
/// Where some of these blockers are finished.
std::vector<std::string> places_to_merge(const Tickets& tickets, const std::vector<std::string>& blockers);

/// Missing and invalid blockers are among them.
std::vector<std::string_view> unfinished_blockers(const Tickets& tickets, const Row& row);

/// Whether a ticket's blocker holds back what is below the ticket too. Without the rules, an epic may wait
/// for its own children.
bool is_handed_down(Ancestry& ancestry, const Policy& policy, const Row& holder,
                    const std::optional<Row>& blocker);

/// By the ID of each ticket that a transaction has finished, the tickets that are ready now and were not. One
/// that waited for several goes to the last.
std::map<std::string, std::vector<Row>> freed_by(const Tickets& tickets, const Policy& policy,
                                                 const std::vector<store::Affected>& changed);

/// Whether a ticket is in no queue only because its status is a word such as `blocked`, though it waits for
/// no ticket.
bool is_stranded(const Tickets& tickets, const Row& row);
/// For a ticket that has just lost a blocker.
void remark_if_stranded(Project& project, const Tickets& tickets, const Row& row);

}  // namespace tk::workflow
