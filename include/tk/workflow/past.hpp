#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "tk/store/names.hpp"
#include "tk/store/tickets.hpp"
#include "tk/ticket/merging/merge.hpp"

namespace tk::workflow {

/// A reference to an old ID arrives with a merge soon after the rename, or not at all, so a hint looks no
/// further.
inline constexpr std::size_t recent_commits = 200;

/// When a ticket was finished.
struct Closing {
  ticket::Time time;
  /// It may have been any time before that, which is where a shallow clone's history begins.
  bool is_at_latest = false;
};

struct NamingCommit {
  std::string hash;
  std::string subject;
  ticket::Time time;
};
/// By ID, the commits whose messages name a ticket, newest first.
using NamingCommits = std::map<std::string, std::vector<NamingCommit>, std::less<>>;

/// What the rules ask about the past, which only git can tell. Outside it, files' times stand in.
class Past {
 public:
  using Ids = std::set<std::string, std::less<>>;

  /// One for each of these finished rows: by its file or else by the commit that finished it.
  virtual std::vector<Closing> closings_of(const std::vector<store::Row>& rows) = 0;
  /// When each of these tickets was last changed, or named by a commit.
  virtual std::vector<ticket::Time> updates_of(const store::Tickets& tickets,
                                               const std::vector<store::Row>& rows) = 0;
  virtual NamingCommits commits_naming(const store::Names& names) = 0;
  /// The IDs of those that are named in the files at or below an absolute path, or by a commit that changed
  /// one.
  virtual Ids named_by_code(const store::Names& names, const std::string& path) = 0;
  /// Which of these IDs, which lead nowhere, belonged to tickets that are now here under another, by the
  /// guess that the last `most_commits` allow.
  virtual ticket::Renames guess_renames(const Ids& ids, std::size_t most_commits) = 0;

 protected:
  ~Past() = default;
};

}  // namespace tk::workflow
