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

DirectoryEvents::DirectoryEvents(Method method) {
  if (method == Method::best) events_ = File(::inotify_init1(IN_CLOEXEC | IN_NONBLOCK));
}

void DirectoryEvents::watch(const std::set<std::string>& paths) {
  if (!events_) return;
  const std::multimap<int, Use> before = std::exchange(uses_, {});
  subscribed_.clear();
  for (const std::string& path : paths) {
    if (subscribe(path)) subscribed_.insert(path);
  }
  for (const auto& [watch, use] : before) {
    if (!uses_.contains(watch)) ::inotify_rm_watch(events_.descriptor(), watch);
  }
}

bool DirectoryEvents::subscribe(const std::string& path) {
  // A folder has one watch, however many paths it serves, so each adds to its mask.
  constexpr std::uint32_t names =
      IN_CREATE | IN_DELETE | IN_MOVE | IN_DELETE_SELF | IN_MOVE_SELF | IN_ONLYDIR | IN_MASK_ADD;
  // From the top, so that a folder which is made meanwhile is told of by the one above it.
  bool is_awaited = false;
  for (std::size_t slash = 0; slash != std::string::npos && slash + 1 < path.size();
       slash = path.find('/', slash + 1)) {
    const int watch = ::inotify_add_watch(events_.descriptor(), path.substr(0, slash + 1).c_str(), names);
    if (watch >= 0 || errno != ENOENT) is_awaited = watch >= 0;
    if (watch >= 0)
      uses_.emplace(watch, Use{path, path.substr(slash + 1, path.find('/', slash + 1) - slash - 1)});
  }
  const int watch =
      ::inotify_add_watch(events_.descriptor(), path.c_str(), names | IN_MODIFY | IN_CLOSE_WRITE | IN_ATTRIB);
  if (watch >= 0) uses_.emplace(watch, Use{path, ""});
  return watch >= 0 || (is_awaited && !status_of_path(path, Links::refuse));
}

bool DirectoryEvents::is_complete(const std::string& path) const {
  if (!is_subscribed(path)) return false;
  struct statfs about {};
  // One that is missing will be made on the file system of the nearest folder above it.
  for (std::string place = path; ::statfs(place.c_str(), &about) != 0; place = parent_path(place)) {
    if (errno != ENOENT || place == "/") return false;
  }
  return is_local_file_system(static_cast<std::uint32_t>(about.f_type));
}

std::map<std::string, Burst> DirectoryEvents::drain() {
  std::map<std::string, Burst> bursts;
  const auto take = [&](const inotify_event& event, std::string_view name) {
    const bool is_overflow = (event.mask & IN_Q_OVERFLOW) != 0;
    const bool is_gone = (event.mask & (IN_DELETE_SELF | IN_MOVE_SELF | IN_IGNORED)) != 0;
    const bool moves_name = (event.mask & (IN_CREATE | IN_DELETE | IN_MOVE)) != 0;
    auto [one, end] = is_overflow ? std::pair(uses_.begin(), uses_.end()) : uses_.equal_range(event.wd);
    for (; one != end; ++one) {
      const Use& use = one->second;
      if (is_overflow || is_gone || (moves_name && name == use.name)) {
        bursts[use.path].everything = true;
      } else if (use.name.empty() && !name.empty()) {
        bursts[use.path].names.emplace(name);
      }
    }
  };
  std::array<char, 16384> buffer;  // Not cleared: it is filled before it is read.
  for (ssize_t size = 0; (size = ::read(events_.descriptor(), buffer.data(), buffer.size())) > 0;) {
    for (std::size_t at = 0; at < static_cast<std::size_t>(size);) {
      inotify_event event{};
      std::memcpy(&event, &buffer[at], sizeof event);
      take(event, event.len > 0 ? &buffer[at + sizeof event] : "");
      at += sizeof event + event.len;
    }
  }
  return bursts;
}

#else

DirectoryEvents::DirectoryEvents(Method /*method*/) {}
void DirectoryEvents::watch(const std::set<std::string>& /*paths*/) { subscribed_.clear(); }
bool DirectoryEvents::is_complete(const std::string& path) const { return is_subscribed(path); }
std::map<std::string, Burst> DirectoryEvents::drain() {
  uses_.clear();
  return {};
}

#endif

}  // namespace tk::os
