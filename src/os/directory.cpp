#include "tk/os/directory.hpp"

#include <fcntl.h>
#include <unistd.h>

#include "tk/os/error.hpp"
#include "tk/os/path.hpp"
#include "tk/os/system.hpp"

namespace tk::os {
namespace {

[[noreturn]] void fail(System::Result result, const char* doing, const std::string& name) {
  throw Error::from_errno(static_cast<int>(-result), text_of("{} {}", doing, name));
}

System::Result open_at(int directory, const std::string& name, int flags, unsigned mode = 0) {
  return uninterrupted([&] { return system().open(directory, name.c_str(), flags, mode); });
}

File file_or_none(System::Result result, const std::string& name) {
  if (result == -ENOENT) return {};
  if (result < 0) fail(result, "opening", name);
  return File(static_cast<int>(result));
}

File file_or_fail(System::Result result, const char* doing, const std::string& name) {
  if (result < 0) fail(result, doing, name);
  return File(static_cast<int>(result));
}

std::optional<FileStatus> status_in(int directory, const std::string& name, Links links) {
  FileStatus status;
  const int flags = links == Links::refuse ? AT_SYMLINK_NOFOLLOW : 0;
  const auto result =
      uninterrupted([&] { return system().status_at(directory, name.c_str(), flags, status); });
  if (result == -ENOENT || result == -ENOTDIR) return std::nullopt;
  if (result < 0) fail(result, "examining", name);
  return status;
}

void make_in(int directory, const std::string& name) {
  const auto result = uninterrupted([&] { return system().make_directory(directory, name.c_str()); });
  if (result < 0 && result != -EEXIST) fail(result, "making directory", name);
}

FileKind kind_of(const dirent& entry) {
  switch (entry.d_type) {
    case DT_UNKNOWN:
      return FileKind::unknown;
    case DT_REG:
      return FileKind::regular;
    case DT_DIR:
      return FileKind::directory;
    case DT_LNK:
      return FileKind::symlink;
    default:
      return FileKind::other;
  }
}

}  // namespace

std::optional<FileStatus> status_of_path(const std::string& path, Links links) {
  return status_in(AT_FDCWD, path, links);
}

bool may_write(const std::string& path) { return ::access(path.c_str(), W_OK) == 0; }

std::optional<Directory> Directory::open(const std::string& path) {
  File file = file_or_none(open_at(AT_FDCWD, path, O_RDONLY | O_DIRECTORY), path);
  if (!file) return std::nullopt;
  return Directory(std::move(file));
}

Directory Directory::make(const std::string& path) {
  if (auto existing = open(path)) return std::move(*existing);
  const std::string above = parent_path(path);
  if (above == path) fail(-ENOENT, "making directory", path);
  const Directory parent = make(above);
  make_in(AT_FDCWD, path);
  parent.sync();
  return open_existing(path);
}

Directory Directory::open_existing(const std::string& path) {
  return Directory(file_or_fail(open_at(AT_FDCWD, path, O_RDONLY | O_DIRECTORY), "opening", path));
}

Directory Directory::make_child(const std::string& name) const {
  constexpr int flags = O_RDONLY | O_DIRECTORY | O_NOFOLLOW;
  auto result = open_at(descriptor(), name, flags);
  if (result >= 0 && ::faccessat(static_cast<int>(result), ".", W_OK | X_OK, AT_EACCESS) != 0 &&
      errno == EACCES) {
    ::close(static_cast<int>(std::exchange(result, -EACCES)));
  }
  if (result == -ENOENT || result == -ENOTDIR || result == -ELOOP || result == -EACCES) {
    if (result != -ENOENT) remove(name);
    make_in(descriptor(), name);
    result = open_at(descriptor(), name, flags);
  }
  return Directory(file_or_fail(result, "opening", name));
}

File Directory::open_to_read(const std::string& name, Links links) const {
  const int flags = O_RDONLY | (links == Links::refuse ? O_NOFOLLOW : 0);
  const auto result = open_at(descriptor(), name, flags | O_NONBLOCK);
  // A file server holds a lease on it. Only regular files have those, and the wait for one is bounded.
  return file_or_none(result == -EWOULDBLOCK ? open_at(descriptor(), name, flags) : result, name);
}

File Directory::open_to_append(const std::string& name) const {
  return file_or_none(open_at(descriptor(), name, O_WRONLY | O_APPEND | O_NONBLOCK | O_NOFOLLOW), name);
}

File Directory::create(const std::string& name, Audience audience) const {
  const unsigned mode = audience == Audience::owner ? 0600 : 0666;
  return file_or_fail(open_at(descriptor(), name, O_WRONLY | O_CREAT | O_EXCL, mode), "creating", name);
}

std::optional<FileStatus> Directory::status(const std::string& name, Links links) const {
  return status_in(descriptor(), name, links);
}

void Directory::remove(const std::string& name) const {
  auto result = uninterrupted([&] { return system().remove(descriptor(), name.c_str(), 0); });
  // For a directory Linux says EISDIR, and POSIX says EPERM.
  if (result == -EISDIR ||
      (result == -EPERM && status(name, Links::refuse).value_or(FileStatus{}).kind == FileKind::directory)) {
    result = uninterrupted([&] { return system().remove(descriptor(), name.c_str(), AT_REMOVEDIR); });
  }
  if (result < 0 && result != -ENOENT) fail(result, "removing", name);
}

void Directory::rename(const std::string& name, const Directory& target, const std::string& new_name,
                       Existing existing) const {
  const auto how = existing == Existing::replace ? System::Rename::replace : System::Rename::keep_existing;
  const auto result = uninterrupted([&] {
    return system().rename(descriptor(), name.c_str(), target.descriptor(), new_name.c_str(), how);
  });
  if (result < 0) fail(result, "writing", new_name);
}

bool Directory::set_mtime(Instant mtime) const {
  return uninterrupted([&] { return system().set_mtime(descriptor(), mtime); }) == 0;
}

DirectoryReader::DirectoryReader(const Directory& directory)
    : stream_(nullptr, [](void* stream) { ::closedir(static_cast<DIR*>(stream)); }) {
  // Opened afresh, because a duplicate would share its position with the original.
  File file =
      file_or_fail(open_at(directory.descriptor(), ".", O_RDONLY | O_DIRECTORY), "listing", "a directory");
  stream_.reset(::fdopendir(file.descriptor()));
  if (!stream_) fail(-errno, "listing", "a directory");
  file.release();
}

std::optional<DirectoryReader::Item> DirectoryReader::next() {
  while (true) {
    const dirent* entry = nullptr;
    const auto result =
        uninterrupted([&] { return system().next_entry(static_cast<DIR*>(stream_.get()), entry); });
    if (result < 0) fail(result, "listing", "a directory");
    if (result == 0) return std::nullopt;
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") return Item{name, kind_of(*entry)};
  }
}

}  // namespace tk::os
