#pragma once

#include <string>

#include "tk/team/git_project.hpp"

/// The changes that the board can make. Each is one transaction, and throws if it is refused.
namespace tk::tui {

/// As `start`, `close` and `status ID open` do. Returns what to tell the user.
std::string move_to(team::GitProject& project, const ticket::Id& id, ticket::Stage stage);
std::string set_priority(team::GitProject& project, const ticket::Id& id, char digit);
std::string add_note(team::GitProject& project, const ticket::Id& id, const std::string& text);
ticket::Id create(team::GitProject& project, const std::string& title);

}  // namespace tk::tui
