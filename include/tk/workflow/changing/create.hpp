#pragma once

#include <optional>
#include <string>

#include "tk/ticket/editing/draft.hpp"
#include "tk/workflow/project.hpp"

namespace tk::workflow {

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
