#pragma once

#include <optional>

#include "tk/os/environment.hpp"
#include "tk/os/lock.hpp"
#include "tk/store/observer.hpp"
#include "tk/store/ticket_files.hpp"

namespace tk::store {

inline constexpr const char* cache_name = ".cache";
inline constexpr const char* lock_name = ".cache.lock";

/// How long a writer waits for the lock.
inline constexpr std::chrono::seconds lock_patience{30};

/// Whether another process holds the lock of the ticket directory at `path`. False if that can't be told.
bool is_lock_busy(const std::string& path);

/// Removes the files whose names start with `prefix`. Call it only under the lock.
void clear_leftovers(const os::Directory& directory, std::string_view prefix);

/// The right to write in the ticket directory: its lock, and an empty hidden subdirectory in
/// which to prepare files without moving the directory's stamp.
class Workspace {
 public:
  /// For a writer. Throws when its patience is over.
  static Workspace acquire(const TicketFiles& files, Observer& observer);
  /// For a reader. Nothing if the lock is busy or we may not write.
  static std::optional<Workspace> try_acquire(const TicketFiles& files);

  [[nodiscard]] const os::Directory& scratch() const { return scratch_; }
  /// Whether the directory's `.gitignore` is someone else's, or gone, so that git may see our files.
  [[nodiscard]] bool is_exposed() const { return exposed_; }
  [[nodiscard]] bool was_waited_for() const { return waited_for_; }
  /// A name that no other process uses. If someone deletes the lock file, two writers can meet in
  /// the scratch directory, and neither may then publish the other's file.
  [[nodiscard]] std::string temp_name(std::string_view label) const {
    return text_of("{:x}-{}", token_, label);
  }

 private:
  Workspace(os::Lock lock, os::Directory scratch) : lock_(std::move(lock)), scratch_(std::move(scratch)) {}
  static std::optional<Workspace> open(const os::Directory& directory, std::chrono::seconds patience,
                                       const std::function<void()>& waiting);

  os::Lock lock_;
  os::Directory scratch_;
  bool exposed_ = false;
  bool waited_for_ = false;
  std::uint64_t token_ = os::random_number();
};

}  // namespace tk::store
