#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "tk/workflow/project.hpp"

namespace tk::workflow {

struct UpdateRequest {
  /// Keys and values, in order. `title` is the heading.
  std::vector<std::pair<std::string, std::string>> set{};
  std::vector<std::string> unset{};
  std::vector<std::string> add_tags{};
  std::vector<std::string> remove_tags{};
  /// Replaces all below the frontmatter. The title and notes stay unless this has its own.
  std::optional<std::string> body{};
  std::vector<std::pair<ticket::Section, std::string>> sections{};
  /// Boxes of its task lists, from 1.
  std::vector<std::size_t> tick{};
  std::vector<std::size_t> untick{};

  [[nodiscard]] bool is_empty() const {
    return set.empty() && unset.empty() && add_tags.empty() && remove_tags.empty() && !body &&
           sections.empty() && tick.empty() && untick.empty();
  }
};

/// The body in `text`, which may be a whole ticket. Says so if that drops fields unlike the ticket's own.
std::string_view body_for(Project& project, const ticket::Editor& ticket, std::string_view text);

/// Throws for what no ticket could take: an empty request, a bad key, a key with a command of its own.
void check_update(const UpdateRequest& request);

/// Makes all the changes, or throws and makes none.
void update(Project& project, Transaction& transaction, const Id& id, const UpdateRequest& request);

void add_note(Transaction& transaction, const Id& id, std::string_view note);

}  // namespace tk::workflow
