#pragma once

#include <optional>

#include "tk/os/lock.hpp"
#include "tk/store/observer.hpp"
#include "tk/store/ticket_files.hpp"

namespace tk::store {

inline constexpr const char* cache_name = ".cache";
inline constexpr const char* lock_name = ".cache.lock";

/// The right to write in the ticket directory: its lock, and an empty hidden subdirectory in
/// which to prepare files without moving the directory's stamp.
class Workspace {
 public:
  /// For a writer. Waits up to 30 s, then throws.
  static Workspace acquire(const TicketFiles& files, Observer& observer);
  /// For a reader. Nothing if the lock is busy or we may not write.
  static std::optional<Workspace> try_acquire(const TicketFiles& files);

  [[nodiscard]] const os::Directory& scratch() const { return scratch_; }

 private:
  Workspace(os::Lock lock, os::Directory scratch) : lock_(std::move(lock)), scratch_(std::move(scratch)) {}
  static std::optional<Workspace> open(const os::Directory& directory, std::chrono::seconds patience,
                                       const std::function<void()>& waiting);

  os::Lock lock_;
  os::Directory scratch_;
};

}  // namespace tk::store
