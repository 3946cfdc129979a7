#pragma once

#include <string>
#include <string_view>

#include "tk/workflow/project.hpp"

namespace tk::workflow {

/// Gives the ticket that `typed` means a new ID, in its file and in every reference to it, and returns the
/// old one, which the ticket keeps in `renamed-from:`.
///
/// The copy is written first and the original removed last, so nothing is lost by a crash, and a second run
/// finds its way on. If the old ticket is gone, references that still name it are mended.
std::string rename(Project& project, Transaction& transaction, std::string_view typed, const Id& id);

/// Call this before `id` is given to a ticket. If another was renamed from it, the references that still lead
/// there by it are brought up to date, and that one is returned.
std::optional<Row> free_former_id(Project& project, Transaction& transaction, const Id& id);

}  // namespace tk::workflow
