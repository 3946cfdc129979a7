#pragma once

#include "tk/workflow/reading/listing.hpp"

namespace tk::workflow {

enum class Rules : std::uint8_t { apply, skip };

/// Gives a ticket a status, by the rules of the stage that it enters if the policy has any.
/// A move between two words of one stage enters nothing.
void set_status(Project& project, Transaction& transaction, const Id& id, const ticket::Status& status,
                Rules rules, std::string_view note = "");

/// Moves a ticket to a stage, as `start`, `close` and `reopen` do, and adds `note` unless it is empty.
void enter_stage(Project& project, Transaction& transaction, const Id& id, ticket::Stage stage, Rules rules,
                 std::string_view note = "");

/// Puts a ticket in a lane of a board, by the rules. Unlike `reopen`, it also puts a started ticket back.
/// Returns in words what it did.
std::string move_on_board(Project& project, Transaction& transaction, const Id& id, ticket::Stage stage,
                          std::string_view reason = "");

/// In words, the children, blockers and boxes that a finished ticket has left open. Empty if there are none.
std::string loose_ends(const Transaction& transaction, const Id& id);

/// Throws unless the ticket is finished and outside the archive.
void archive(Transaction& transaction, const Id& id);

/// Starts a ticket that may be claimed, and assigns it unless `assignee` is empty.
void take(Project& project, Transaction& transaction, const Id& id, const std::string& assignee);

}  // namespace tk::workflow
