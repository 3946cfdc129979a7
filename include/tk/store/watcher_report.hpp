#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tk/os/directory.hpp"

namespace tk::store {

/// A watcher's word that, when it was asked, the cache agreed with every file but these.
struct WatcherReport {
  std::vector<std::string> exceptions;
  /// It knows of changes, but not to which files.
  bool all_in_doubt = false;
};

/// The watcher's side: a first line that names the protocol, then one for each
/// exception or `/` for all, then an empty one.
std::string report_text(const WatcherReport& report);

/// The reader's side. Nothing unless a watcher of this version, user and directory answers in time.
std::optional<WatcherReport> ask_watcher(const os::Directory& directory);

}  // namespace tk::store
