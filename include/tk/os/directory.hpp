#pragma once

#include <memory>
#include <optional>
#include <string>

#include "tk/os/file.hpp"

namespace tk::os {

enum class Links : std::uint8_t { follow, refuse };
enum class Existing : std::uint8_t { replace, keep };
/// Who may use a new file: whoever the umask allows, or its owner alone.
enum class Audience : std::uint8_t { usual, owner };

/// The status of `path`, or nothing if it does not exist.
std::optional<FileStatus> status_of_path(const std::string& path, Links links = Links::follow);

/// Whether this process may make files in a directory, as far as permissions and the mount can tell.
bool may_write(const std::string& path);

/// An open directory. Names are relative to it, so it can be moved while we work.
/// A missing name is an empty result where the return type allows one; other faults throw `Error`.
class Directory {
 public:
  static std::optional<Directory> open(const std::string& path);
  /// The same, but a missing one is an `Error`.
  static Directory open_existing(const std::string& path);
  /// Opens `path`, first making it and any missing parents, durably.
  static Directory make(const std::string& path);

  /// Opens the subdirectory `name`, making it if need be. A file, a symlink or an empty directory that
  /// we cannot write to is replaced.
  [[nodiscard]] Directory make_child(const std::string& name) const;

  /// Never waits for a FIFO or a device. A refused symlink is an `Error` with code ELOOP.
  [[nodiscard]] File open_to_read(const std::string& name, Links links) const;
  [[nodiscard]] File open_to_append(const std::string& name) const;
  /// A new file. An existing name is an `Error` with code EEXIST.
  [[nodiscard]] File create(const std::string& name, Audience audience = Audience::usual) const;

  [[nodiscard]] std::optional<FileStatus> status(const std::string& name, Links links) const;
  /// Removes a file, a symlink or an empty directory, if it is there.
  void remove(const std::string& name) const;
  /// Moves `name` into `target`. Keeping an existing file is an `Error` with code EEXIST.
  void rename(const std::string& name, const Directory& target, const std::string& new_name,
              Existing existing) const;

  [[nodiscard]] Stamp stamp() const { return file_.status().stamp; }
  /// False if not permitted: only the owner may do this.
  [[nodiscard]] bool set_mtime(Instant mtime) const;
  void sync() const { file_.sync(); }
  void flush() const { file_.flush(); }
  [[nodiscard]] int descriptor() const { return file_.descriptor(); }

 private:
  explicit Directory(File file) : file_(std::move(file)) {}

  File file_;
};

/// One pass over the names in a directory, in no order, without `.` and `..`.
class DirectoryReader {
 public:
  struct Item {
    std::string_view name;  ///< Valid until the next call.
    FileKind kind;          ///< `unknown` where the file system does not say.
  };

  explicit DirectoryReader(const Directory& directory);
  std::optional<Item> next();

 private:
  std::unique_ptr<void, void (*)(void*)> stream_;
};

}  // namespace tk::os
