#include "tk/os/directory_events.hpp"

#include <unistd.h>
#ifdef TK_LINUX
#include <sys/inotify.h>
#include <sys/vfs.h>
#endif

#include <algorithm>
#include <array>
#include <cstring>

#include "tk/os/directory.hpp"
#include "tk/os/path.hpp"

namespace tk::os {

bool is_local_file_system(std::uint32_t type) {
  // ext2 to ext4, XFS, Btrfs, ZFS, bcachefs, F2FS, tmpfs, ramfs and overlayfs. Not all have a name in every
  // header.
  constexpr std::array<std::uint32_t, 9> local{0xef53,     0x58465342, 0x9123683e, 0x2fc12fc1, 0xca451a4e,
                                               0xf2f52010, 0x01021994, 0x858458f6, 0x794c7630};
  return std::find(local.begin(), local.end(), type) != local.end();
}

#ifdef TK_LINUX

DirectoryEvents::DirectoryEvents(std::string path, Method method) : path_(std::move(path)) {
  if (method == Method::best) events_ = File(::inotify_init1(IN_CLOEXEC | IN_NONBLOCK));
  renew();
}

bool DirectoryEvents::subscribe() {
  if (!events_) return false;
  constexpr std::uint32_t names =
      IN_CREATE | IN_DELETE | IN_MOVE | IN_DELETE_SELF | IN_MOVE_SELF | IN_ONLYDIR;
  std::multimap<int, std::string> before = std::exchange(watches_above_, {});
  if (directory_watch_ >= 0) before.emplace(directory_watch_, "");
  // From the top, so that a folder which is made meanwhile is told of by the one above it.
  bool is_awaited = false;
  const std::string whole = path_.starts_with('/') ? path_ : join_path(current_directory(), path_);
  for (std::size_t slash = 0; slash != std::string::npos; slash = whole.find('/', slash + 1)) {
    const int watch = ::inotify_add_watch(events_.descriptor(), whole.substr(0, slash + 1).c_str(), names);
    if (watch >= 0 || errno != ENOENT) is_awaited = watch >= 0;
    if (watch >= 0)
      watches_above_.emplace(watch, whole.substr(slash + 1, whole.find('/', slash + 1) - slash - 1));
  }
  directory_watch_ = ::inotify_add_watch(events_.descriptor(), path_.c_str(),
                                         names | IN_MODIFY | IN_CLOSE_WRITE | IN_ATTRIB);
  for (const auto& [watch, name] : before) {
    if (watch != directory_watch_ && !watches_above_.contains(watch))
      ::inotify_rm_watch(events_.descriptor(), watch);
  }
  return directory_watch_ >= 0 || (is_awaited && !status_of_path(path_, Links::refuse));
}

bool DirectoryEvents::is_complete() const {
  struct statfs about {};
  return directory_watch_ >= 0 && ::statfs(path_.c_str(), &about) == 0 &&
         is_local_file_system(static_cast<std::uint32_t>(about.f_type));
}

bool DirectoryEvents::collect(Burst& burst) {
  std::array<char, 16384> buffer;  // Not cleared: it is filled before it is read.
  const ssize_t size = ::read(events_.descriptor(), buffer.data(), buffer.size());
  for (std::size_t at = 0; size > 0 && at < static_cast<std::size_t>(size);) {
    inotify_event event{};
    std::memcpy(&event, &buffer[at], sizeof event);
    const std::string_view name = event.len > 0 ? &buffer[at + sizeof event] : "";
    at += sizeof event + event.len;
    const auto above = watches_above_.find(event.wd);
    const bool ours = event.wd == directory_watch_ || above != watches_above_.end();
    const bool gone = ours && (event.mask & (IN_DELETE_SELF | IN_MOVE_SELF | IN_IGNORED)) != 0;
    if (gone || (event.mask & IN_Q_OVERFLOW) != 0 ||
        (above != watches_above_.end() && name == above->second)) {
      burst.everything = true;
    } else if (event.wd == directory_watch_ && !name.empty()) {
      burst.names.emplace(name);
    }
  }
  return size > 0;
}

#else

DirectoryEvents::DirectoryEvents(std::string path, Method /*method*/) : path_(std::move(path)) {}

bool DirectoryEvents::subscribe() { return directory_watch_ >= 0; }

bool DirectoryEvents::is_complete() const { return subscribed_; }

bool DirectoryEvents::collect(Burst& /*burst*/) { return false; }

#endif

}  // namespace tk::os
