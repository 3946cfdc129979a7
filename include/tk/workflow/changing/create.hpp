#pragma once

#include <optional>
#include <string>
#include <unordered_map>

#include "tk/os/environment.hpp"
#include "tk/ticket/editing/draft.hpp"
#include "tk/workflow/project.hpp"

namespace tk::workflow {

/// Throws unless a new ticket may have a name of this form, on every system that could check it out.
Id checked_id(const std::string& name);
/// The refusal of a name that has a rival.
Error id_taken(const Id& id);

/// The names that one transaction may give to new tickets.
class NewIds {
 public:
  NewIds(Project& project, const Transaction& transaction) : project_(project), transaction_(transaction) {}

  struct Made {
    Id id;
    /// What its `created:` must say.
    ticket::Time time;
  };
  /// An ID that no file has, in the style of the directory. Each comes after the last in sequence. `created`
  /// is for a ticket that has its time already.
  Made unused(std::optional<ticket::Time> created = {});
  /// A name that `id` is or could be mistaken for: one in another letter case, or one with a slug. If there
  /// is none, `id` is a rival from now on.
  std::optional<std::string> rival_of(const Id& id);

 private:
  ticket::Time next_time();

  Project& project_;
  const Transaction& transaction_;
  std::optional<IdSlot> slot_;
  ticket::Time last_time_;
  /// For tickets that have their time already. It begins anywhere in the first half of a second.
  std::chrono::microseconds fraction_{os::random_number() % 500'000};
  /// By their folded form. Made on first use.
  std::optional<std::unordered_map<std::string, std::string>> names_;
};

struct CreateRequest {
  /// As typed: the type is unchecked, and the parent and blockers may be partial IDs.
  ticket::Draft draft;
  std::optional<std::string> priority;
  /// No assignee is wanted, not even the policy's default.
  bool unassigned = false;
  std::optional<std::string> id{};
  /// More keys, as `update` takes them, and the tickets to link it to.
  std::vector<std::pair<std::string, std::string>> set{};
  std::vector<std::string> links{};
};

Id create(Project& project, Transaction& transaction, const CreateRequest& request);

}  // namespace tk::workflow
