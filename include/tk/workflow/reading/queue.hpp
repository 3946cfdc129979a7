#pragma once

#include <set>

#include "tk/workflow/reading/listing.hpp"
#include "tk/workflow/reading/order.hpp"

namespace tk::workflow {

/// The open tickets that `ready` would list and nobody elsewhere holds, in its order; or those of them that
/// are `typed`, in theirs.
class Queue {
 public:
  /// Throws for criteria that no claim could meet.
  Queue(Project& project, Criteria criteria, std::vector<std::string> typed, Order order = {});

  /// The first, as the cache has them. It takes no lock, and so is only a guess.
  std::optional<Id> peek();
  /// The first that is ready by its file too.
  std::optional<Id> first(const Transaction& transaction);
  /// Whether this ticket is, whoever holds it.
  bool is_ready_on_disk(const Transaction& transaction, const Id& id);
  /// It will not be offered again.
  void pass_over(const Id& id) { passed_.insert(id); }
  /// From now on the first is any of those that are as urgent as it, at random. This is for a caller that has
  /// lost a race, whose rivals would all want the same ticket next. Tickets that were typed keep their order.
  void spread_out() { is_spread_ = true; }

 private:
  using Ask = std::function<std::vector<Id>(const Snapshot&)>;
  std::optional<Id> search(const std::vector<Id>& named,
                           const std::function<std::vector<Id>(const Ask&)>& query,
                           const std::function<bool(const Id&)>& accepts);

  Project& project_;
  Criteria criteria_;
  std::vector<std::string> typed_;
  Order order_;
  std::set<Id> passed_;
  bool is_spread_ = false;
};

}  // namespace tk::workflow
