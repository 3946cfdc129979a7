#pragma once

#include "tk/os/error.hpp"
#include "tk/ticket/merging/merge.hpp"

namespace tk::render {

/// As `status: kept closed (theirs) over in_progress (ours)`.
std::string in_words(const ticket::Dropped& dropped);
/// Why a merge of the ticket `id` has left markers, and what to do about them.
Error conflict_in(const ticket::Merged& merged, const std::string& id);

}  // namespace tk::render
