#include "tk/os/lock.hpp"

#include <fcntl.h>

#include <algorithm>

#include "tk/os/clock.hpp"
#include "tk/os/error.hpp"
#include "tk/os/format.hpp"
#include "tk/os/system.hpp"

namespace tk::os {
namespace {

bool try_flock(const File& file) {
  const auto result = uninterrupted([&] { return system().try_lock(file.descriptor()); });
  if (result < 0 && result != -EWOULDBLOCK) throw Error::from_errno(static_cast<int>(-result), "locking");
  return result == 0;
}

// A checkout can put a symlink at the lock's name. Two processes that both saw it must not both
// unlink, or the second would remove the first one's lock: the directory's own flock keeps them apart.
void remove_impostor(const Directory& directory, const std::string& name) {
  const File guard = directory.open_to_read(".", Links::follow);
  if (!try_flock(guard)) return;
  const auto status = directory.status(name, Links::refuse);
  if (status && status->kind != FileKind::regular) directory.remove(name);
}

File open_lock_file(const Directory& directory, const std::string& name) {
  const auto open = [&](int flags) {
    return uninterrupted([&] {
      return system().open(directory.descriptor(), name.c_str(), flags | O_NOFOLLOW | O_NONBLOCK, 0666);
    });
  };
  if (name == ".") return directory.open_to_read(name, Links::follow);
  // NFS locks only what is open for writing. Locally, reading another user's file is enough.
  auto result = open(O_RDWR | O_CREAT);
  // On macOS, those who lose a race to create a file can be told that it is not there.
  for (int tries = 0; result == -ENOENT && tries < 8; ++tries) result = open(O_RDWR | O_CREAT);

  if (result == -ELOOP || result == -EISDIR) {
    remove_impostor(directory, name);
    result = open(O_RDWR | O_CREAT);
    if (result == -ELOOP || result == -EISDIR) return {};
  }
  if (result == -EACCES || result == -EROFS || result == -EPERM) {
    if (const auto reading = open(O_RDONLY); reading >= 0) result = reading;
  }
  if (result < 0) throw Error::from_errno(static_cast<int>(-result), "opening " + name);
  return File(static_cast<int>(result));
}

// `git clean` can delete the file between our open and our flock, leaving a lock that excludes nobody.
bool still_named(const File& file, const Directory& directory, const std::string& name) {
  const auto named = directory.status(name, Links::refuse);
  if (!named || named->stamp.inode != file.status().stamp.inode) return false;
  // It is empty and never deleted, so one user's umask must not shut the others out for good.
  if ((named->mode & 0444U) != 0444U) file.make_readable_by_all();
  return true;
}

}  // namespace

std::optional<Lock> Lock::acquire(const Directory& directory, const std::string& name,
                                  std::chrono::nanoseconds patience, const std::function<void()>& waiting) {
  using namespace std::chrono_literals;
  const Stopwatch stopwatch;
  // flock has no time limit of its own, so we poll.
  for (std::chrono::nanoseconds pause = 100us;; pause = std::min<std::chrono::nanoseconds>(pause * 2, 4ms)) {
    File file = open_lock_file(directory, name);
    if (file && try_flock(file) && (name == "." || still_named(file, directory, name)))
      return Lock(std::move(file));
    if (stopwatch.elapsed() >= patience) return std::nullopt;
    waiting();
    system().sleep(pause);
  }
}

Error Lock::timed_out(const std::string& path, std::chrono::seconds patience) {
  return {Error::Kind::io,
          text_of("timed out after {} s waiting for another process to release {}", patience.count(), path),
          "The lock is freed when that process ends; don't delete the file."};
}

}  // namespace tk::os
