#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tk/cli/command.hpp"
#include "tk/workflow/project.hpp"

/// What a project has to offer to completion.
namespace tk::cli {

struct Choice {
  std::string word;
  std::string description{};
};

/// Whether values of this kind are IDs.
constexpr bool is_ticket(Completes what) { return what >= Completes::ticket && what <= Completes::own_link; }

/// The tickets, tags, assignees or statuses that could stand for `typed`. `first` is the first operand, if
/// there is one yet. IDs that start with it come alone, and failing those, IDs that hold it.
std::vector<Choice> choices_in(workflow::Project& project, Completes what, std::string_view typed,
                               std::string_view first);

}  // namespace tk::cli
