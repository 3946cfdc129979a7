#pragma once

#include <string>

#include "tk/workflow/git_project.hpp"

/// The changes that the board can make. Each is one transaction, and throws if it is refused.
namespace tk::tui {

/// As `start`, `close` and `status ID open` do. Returns what to tell the user.
std::string move_to(workflow::GitProject& project, const ticket::Id& id, ticket::Stage stage);
std::string set_priority(workflow::GitProject& project, const ticket::Id& id, char digit);
std::string add_note(workflow::GitProject& project, const ticket::Id& id, const std::string& text);
ticket::Id create(workflow::GitProject& project, const std::string& title);

}  // namespace tk::tui
