#pragma once

#include <chrono>
#include <cstdint>

namespace tk::os {

using Instant = std::chrono::time_point<std::chrono::system_clock, std::chrono::nanoseconds>;

enum class FileKind : std::uint8_t { unknown, regular, directory, symlink, other };

/// What changes when a file or directory does. Stamps are compared for equality, never order.
struct Stamp {
  Instant mtime;
  Instant ctime;
  std::uint64_t inode = 0;

  bool operator==(const Stamp&) const = default;
};

struct FileStatus {
  FileKind kind = FileKind::unknown;
  Stamp stamp;
  std::uint64_t size = 0;
  std::uint32_t mode = 0;
  std::uint32_t owner = 0;
  std::uint32_t group = 0;

  bool operator==(const FileStatus&) const = default;
};

}  // namespace tk::os
