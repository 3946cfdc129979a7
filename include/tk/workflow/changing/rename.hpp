#pragma once

#include <string>
#include <string_view>

#include "tk/ticket/merging/merge.hpp"
#include "tk/workflow/project.hpp"

namespace tk::workflow {

/// Gives the ticket that `typed` means a new ID, in its file and in every reference to it, and returns the
/// old one, which the ticket keeps in `renamed-from:`.
///
/// The copy is written first and the original removed last, so nothing is lost by a crash, and a second run
/// finds its way on. If the old ticket is gone, references that still name it are mended.
std::string rename(Project& project, Transaction& transaction, std::string_view typed, const Id& id);

/// Whether two files are one ticket, by their records. That is what comes of a merge in which git saw no
/// rename.
bool are_halves(const Row& one, const Row& other);
/// The other halves of a ticket. A miss costs a read of the archive only if the ticket has been renamed.
std::vector<Row> halves_of(const Snapshot& tickets, const Row& row);
/// Merges `old` into its other half, which then has its references and its ID as a former one. `base` is the
/// last version that they shared, if that is known. Lines for which the merge has no place are kept in a
/// note.
void join_halves(Project& project, Transaction& transaction, const Id& old, const Id& id,
                 std::string_view base, const ticket::TextMerge& merge_text);

/// Call this before `id` is given to a ticket. If another was renamed from it, the references that still lead
/// there by it are brought up to date, and that one is returned.
std::optional<Row> free_former_id(Project& project, Transaction& transaction, const Id& id);

}  // namespace tk::workflow
