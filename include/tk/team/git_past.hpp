#pragma once

#include <map>
#include <string>

#include "tk/workflow/past.hpp"

namespace tk::team {

class GitProject;

/// The past as git's history has it.
class GitPast final : public workflow::Past {
 public:
  explicit GitPast(GitProject& project) : project_(project) {}

  std::vector<workflow::Closing> closings_of(const std::vector<store::Row>& rows) override;
  std::vector<ticket::Time> updates_of(const store::Tickets& tickets,
                                       const std::vector<store::Row>& rows) override;
  workflow::NamingCommits commits_naming(const store::Names& names) override;
  Ids named_by_code(const store::Names& names, const std::string& path) override;
  ticket::Renames guess_renames(const Ids& ids, std::size_t most_commits) override;

 private:
  GitProject& project_;
  /// What `updates_of` has learnt, since a list may sort, filter and print by it.
  std::map<std::string, workflow::Closing> updates_;
};

}  // namespace tk::team
