#pragma once

#include <span>

#include "tk/store/stamp_keeper.hpp"
#include "tk/store/workspace.hpp"
#include "tk/ticket/id.hpp"

namespace tk::store {

enum class Folder : std::uint8_t { none, live, archive };

/// One ticket file to create, replace, move or remove.
struct Write {
  const ticket::Id* id;
  /// Nothing if they stay as they are, or the file is removed.
  std::optional<std::string_view> bytes;
  /// Where the file is, and where it is to be.
  Folder from;
  Folder to;
  /// In: how the old file was found. Out: its status and raciness are those of the new one.
  Reading* reading;
};

/// Puts ticket files on disk. All are written and synced aside before the first is renamed into
/// place, so a full disk changes none; the directory is synced before this returns.
/// `keeper` is null when there is no cache to keep.
void publish(const TicketFiles& files, const Workspace& workspace, std::span<const Write> writes,
             StampKeeper* keeper, Observer& observer);

}  // namespace tk::store
