#pragma once

#include <functional>
#include <span>

#include "tk/store/observer.hpp"
#include "tk/store/snapshot.hpp"

namespace tk::store {

/// Is shown the whole of a valid ticket's file, on any thread.
using Look = std::function<void(std::string_view id, std::string_view bytes)>;

/// Compares every file in the directory with `index`, in parallel: stats those it knows, and
/// parses those that are new or differ. Over an empty index this is the cold build.
/// With `look`, it reads the files that it knows as well, and shows it each.
Findings sweep(const TicketFiles& files, const cache::Index& index, Work& work, Observer& observer,
               const Look& look = {});

/// Parses just these files.
Findings reread(const TicketFiles& files, std::span<const std::string_view> ids, Work& work);

}  // namespace tk::store
