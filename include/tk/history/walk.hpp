#pragma once

#include "tk/history/history.hpp"

namespace tk::history {

/// The commits that `tip` has, and `since` lacks if there is one. Both are hashes.
struct CommitRange {
  std::string tip;
  std::string since{};
  /// Only so many of them, from the newest.
  std::size_t most = SIZE_MAX;
  /// In place of `since`, just these, if they are known already.
  const Order::Hashes* only = nullptr;
};

/// For each ID at some commit whose ticket has another where a walk began, that other. It is empty if the
/// ticket is none that is there.
using LaterIds = ticket::Renames;

/// A commit, and what it did to the tickets that are wanted.
struct Visit {
  const Commit* commit;
  std::vector<Step> steps;
  /// Never null.
  std::shared_ptr<const LaterIds> later_ids;
};

/// The one way through history: newest first, and no further than it is asked.
class Walk {
 public:
  enum class Renames : std::uint8_t {
    ignore,  ///< Outside a merge, a rename is a deletion and a creation.
    join,    ///< It is one step, which is wanted if either ID is.
    follow,  ///< The same, and from there on the ticket is wanted under the ID that it had before.
  };
  using Ids = std::set<std::string, std::less<>>;

  /// `wanted` is null for all tickets. It may shrink on the way, and like `history` must outlive this.
  /// `uncommitted` are the renames that were made after the tip.
  Walk(History& history, const CommitRange& span, const Ids* wanted, Renames renames,
       const ticket::Renames& uncommitted = {});

  /// The next few commits, so that their files can be asked for together. None at the end.
  std::vector<Visit> next();

 private:
  void look_ahead();
  [[nodiscard]] bool is_wanted(const LaterIds& later_ids, std::string_view id) const;
  std::vector<Step> steps_of(const Commit& commit, const LaterIds& later_ids);
  Visit visit(const Commit& commit);
  void pass_on(const Commit& parent, std::shared_ptr<const LaterIds> later_ids);

  History& history_;
  Order order_;
  const Ids* wanted_;
  Renames renames_;
  std::size_t most_;
  std::size_t taken_ = 0;
  /// The commits that git is already comparing.
  std::vector<const Commit*> ahead_;
  /// For the commits that are yet to come, unless it is empty. Each line of history has its own, since a
  /// branch goes on using an old ID until it meets the rename.
  std::unordered_map<const Commit*, std::shared_ptr<const LaterIds>> later_ids_;
  std::shared_ptr<const LaterIds> no_later_ids_ = std::make_shared<LaterIds>();
};

}  // namespace tk::history
