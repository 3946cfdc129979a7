#pragma once

#include <span>

#include "tk/store/observer.hpp"
#include "tk/store/snapshot.hpp"

namespace tk::store {

/// Compares every file in the directory with `index`, in parallel: stats those it knows, and
/// parses those that are new or differ. Over an empty index this is the cold build.
Findings sweep(const TicketFiles& files, const cache::Index& index, Work& work, Observer& observer);

/// Parses just these files.
Findings reread(const TicketFiles& files, std::span<const std::string_view> ids, Work& work);

}  // namespace tk::store
