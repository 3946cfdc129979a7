#pragma once

#include <string_view>
#include <vector>

#include "tk/workflow/project.hpp"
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

/// Throws unless the ticket is finished and outside the archive.
void archive(Transaction& transaction, const Id& id);

/// Starts a ticket that may be claimed, and assigns it unless `assignee` is empty.
void take(Project& project, Transaction& transaction, const Id& id, const std::string& assignee);

/// What it takes to finish a ticket: the config's `close_requires`.

/// Whether a finished status says that the work will not be done.
bool gives_up(std::string_view status_word);

/// Whether to go from one status to another is to finish a ticket. To call done what was given up is.
bool is_finishing(const ticket::Status& from, const ticket::Status& to);

/// In words, each condition that this ticket would not meet if it were finished with that status.
std::vector<std::string> unmet_conditions(const Project& project, const Tickets& tickets,
                                          const store::TicketFile& file, std::string_view status_word,
                                          bool has_reason);

/// How the note begins that `--force` leaves. `check` looks for it, so it can never change.
inline constexpr std::string_view forced_lead = "Finished with --force, in spite of: ";

/// Two tickets for one piece of work.

/// The other unfinished tickets whose titles differ from this one's only in letter case, spaces and
/// punctuation.
std::vector<Row> twins_of(const Tickets& tickets, const Row& row);

/// Gives a ticket up, links the two, and has what waited for it wait for `other`.
void close_as_duplicate(Project& project, Transaction& transaction, const Id& id, const Id& other,
                        Rules rules, std::string_view reason);

}  // namespace tk::workflow
