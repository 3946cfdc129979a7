#pragma once

#include <functional>
#include <span>

#include "tk/store/catalog.hpp"
#include "tk/store/observer.hpp"
#include "tk/store/ticket_files.hpp"

namespace tk::store {

/// Counts of ticket files, for `TK_TRACE`.
struct Work {
  std::size_t statted = 0;
  std::size_t parsed = 0;

  void add(const Reading& reading) {
    statted += reading.exists() ? 1U : 0U;
    parsed += reading.exists() ? 1U : 0U;
  }
};

/// Is shown the whole of a valid ticket's file, on any thread.
using FileVisitor = std::function<void(std::string_view id, std::string_view bytes)>;

/// Compares every file in the directory with `index`, in parallel: stats those it knows, and
/// parses those that are new or differ. Over an empty index this is the cold build.
/// With `visitor`, it reads the files that it knows as well, and shows it each.
Readings sweep(const TicketFiles& files, const cache::Index& index, Work& work, Observer& observer,
               const FileVisitor& visitor = {});

/// The same for an index that had every name when the directory had this stamp. That spares listing it,
/// unless the stamp has moved.
Readings sweep_known(const TicketFiles& files, const cache::Index& index, const os::Stamp& stamp, Work& work,
                     Observer& observer);

/// Parses just these files.
Readings reread(const Source& files, std::span<const std::string> ids, Work& work);

}  // namespace tk::store
