#pragma once

#include <optional>

#include "tk/cache/index.hpp"
#include "tk/store/stamp_keeper.hpp"
#include "tk/store/workspace.hpp"

namespace tk::store {

/// Maps and writes `.cache`. The file is only ever appended to or replaced by rename, so what
/// another process has mapped never changes under it. It is not synced: checksums stand in.
class CacheFile {
 public:
  /// Nothing if there is no cache; throws if there is one and it cannot be used. The index points
  /// into this object, until the next `load`.
  std::optional<cache::Index> load(const os::Directory& directory);

  /// Whether the file is still the one we loaded or saved.
  [[nodiscard]] bool is_unchanged(const os::Directory& directory) const;

  /// Writes the index's unsaved changes and a new seal, by appending or folding. A fold's rename
  /// could cover another program's change in the same instant, so `still_true` is asked after it.
  /// The seal's stamp and proof are taken from `keeper`.
  void save(const os::Directory& directory, const Workspace& workspace, cache::Index& index,
            StampKeeper& keeper, std::uint64_t settings, cache::Seal seal,
            const std::function<bool()>& still_true);

 private:
  std::optional<os::FileStatus> status_;
  os::Mapping mapping_;
};

}  // namespace tk::store
