#include "tk/os/directory_events.hpp"

#include <unistd.h>
#ifdef TK_LINUX
#include <linux/magic.h>
#include <sys/inotify.h>
#include <sys/vfs.h>
#endif

#include <algorithm>
#include <array>
#include <cstring>

#include "tk/os/directory.hpp"
#include "tk/os/path.hpp"

namespace tk::os {

#ifdef TK_LINUX

DirectoryEvents::DirectoryEvents(std::string path, Method method) : path_(std::move(path)) {
  if (method == Method::best) events_ = File(::inotify_init1(IN_CLOEXEC | IN_NONBLOCK));
  renew();
}

bool DirectoryEvents::subscribe() {
  if (!events_) return false;
  const auto renew = [&](int& watch, const std::string& path, std::uint32_t mask) {
    constexpr std::uint32_t names =
        IN_CREATE | IN_DELETE | IN_MOVE | IN_DELETE_SELF | IN_MOVE_SELF | IN_ONLYDIR;
    const int renewed = ::inotify_add_watch(events_.descriptor(), path.c_str(), mask | names);
    if (watch >= 0 && watch != renewed) ::inotify_rm_watch(events_.descriptor(), watch);
    watch = renewed;
    return renewed >= 0;
  };
  const bool parent = renew(watches_.parent, parent_path(path_), 0);
  const bool directory = renew(watches_.directory, path_, IN_MODIFY | IN_CLOSE_WRITE | IN_ATTRIB);
  return directory || (parent && !status_of_path(path_, Links::refuse));
}

bool DirectoryEvents::is_complete() const {
  // The numbers are Ceph, FUSE, CIFS and SMB2, which older headers do not name.
  constexpr std::array<std::uint32_t, 9> shared{NFS_SUPER_MAGIC, SMB_SUPER_MAGIC,   V9FS_MAGIC,
                                                AFS_SUPER_MAGIC, OCFS2_SUPER_MAGIC, 0x00c36400,
                                                0x65735546,      0xff534d42,        0xfe534d42};
  struct statfs about {};
  return watches_.directory >= 0 && ::statfs(path_.c_str(), &about) == 0 &&
         std::find(shared.begin(), shared.end(), static_cast<std::uint32_t>(about.f_type)) == shared.end();
}

bool DirectoryEvents::collect(Burst& burst) {
  std::array<char, 16384> buffer;  // Not cleared: it is filled before it is read.
  const ssize_t size = ::read(events_.descriptor(), buffer.data(), buffer.size());
  for (std::size_t at = 0; size > 0 && at < static_cast<std::size_t>(size);) {
    inotify_event event{};
    std::memcpy(&event, &buffer[at], sizeof event);
    const std::string_view name = event.len > 0 ? &buffer[at + sizeof event] : "";
    at += sizeof event + event.len;
    const bool ours = event.wd == watches_.directory || event.wd == watches_.parent;
    const bool gone = ours && (event.mask & (IN_DELETE_SELF | IN_MOVE_SELF | IN_IGNORED)) != 0;
    if (gone || (event.mask & IN_Q_OVERFLOW) != 0 ||
        (event.wd == watches_.parent && name == base_name(path_))) {
      burst.everything = true;
    } else if (event.wd == watches_.directory && !name.empty()) {
      burst.names.emplace(name);
    }
  }
  return size > 0;
}

#else

DirectoryEvents::DirectoryEvents(std::string path, Method /*method*/) : path_(std::move(path)) {}

bool DirectoryEvents::subscribe() { return watches_.directory >= 0; }

bool DirectoryEvents::is_complete() const { return subscribed_; }

bool DirectoryEvents::collect(Burst& /*burst*/) { return false; }

#endif

}  // namespace tk::os
