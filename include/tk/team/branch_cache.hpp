#pragma once

#include <map>

#include "tk/git/changes.hpp"
#include "tk/ticket/model.hpp"

namespace tk::team {

/// A ticket that was started, finished or deleted. Only its status, assignee and closing time are known.
struct Taken {
  std::string id;
  ticket::Summary summary;

  /// The status of one that was deleted.
  static ticket::Status no_status() { return {"", ticket::Stage::closed}; }
  [[nodiscard]] bool is_deleted() const { return summary.status == no_status(); }
};

/// By `FROM..TO`, what was taken between two commits. Commits never change, so no entry goes stale.
using TakenByRange = std::map<std::string, std::vector<Taken>>;

/// The cache is `tk-branches` in git's directory. One that is damaged, or was made under other settings, is
/// empty.
TakenByRange read_branch_cache(const git::Checkout& checkout, const ticket::Vocabulary& vocabulary);
/// It fails in silence, since no answer depends on it.
void write_branch_cache(const git::Checkout& checkout, const ticket::Vocabulary& vocabulary,
                        const TakenByRange& all);

}  // namespace tk::team
