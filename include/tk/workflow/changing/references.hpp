#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tk/workflow/project.hpp"

/// Adding and removing the ways in which one ticket names another.
namespace tk::workflow {

/// Throws if `id`, by naming `target`, would be or is part of a cycle.
void check_no_cycle(const Tickets& tickets, Relation relation, const Id& id, const Id& target);

/// False if it was there already. Refuses the ticket itself, and cycles.
bool add_blocker(Project& project, Transaction& transaction, const Id& id, const Id& blocker);

/// Removes the blocker that `typed` means, which need not exist, and returns its full name.
/// Nothing if the ticket has no such blocker.
std::optional<std::string> remove_blocker(Project& project, Transaction& transaction, const Id& id,
                                          std::string_view typed);

/// Throws `ticket is already closed` if it is.
void check_unfinished(Transaction& transaction, const Id& id);

/// The IDs in a list that the shell `tk` has mangled, as in `4:1:deps: [, a1]`, where a search tool put its
/// line and column. Nothing if the item is no such thing.
std::optional<std::vector<std::string>> unmangled(std::string_view item);

/// Links each ticket to every other. Returns how many one-way links were missing.
std::size_t link_all(Transaction& transaction, const std::vector<Id>& ids);

/// Removes a link from both ends, the far one of which need not exist, and returns its full name.
std::optional<std::string> remove_link(Transaction& transaction, const Id& id, std::string_view typed);

/// The ticket that `typed` means, if it may become the parent of an unfinished ticket.
Id checked_parent(Project& project, Transaction& transaction, std::string_view typed);
/// The same for the parent of an existing ticket. Refuses cycles.
Id parent_for(Project& project, Transaction& transaction, const Id& id, std::string_view typed);

enum class Referrers : std::uint8_t { refuse, detach };
void delete_ticket(Project& project, Transaction& transaction, const Id& id, Referrers referrers);

}  // namespace tk::workflow
