#pragma once

#include <optional>
#include <string>

#include "tk/os/directory.hpp"
#include "tk/os/error.hpp"
#include "tk/ticket/parse.hpp"

namespace tk::store {

/// What came of reading one file. With neither `parsed` nor `fault`, there is no ticket of that name.
struct Reading {
  std::optional<ticket::Parsed> parsed;
  /// Why it is not usable. The context names the file.
  std::optional<Error> fault;
  os::FileStatus status;
  bool is_symlink = false;
  /// It changed so recently that it could change again and keep this status.
  bool racy = false;

  [[nodiscard]] bool exists() const { return parsed || fault; }
};

/// Counts of ticket files, for `TK_TRACE`.
struct Work {
  std::size_t statted = 0;
  std::size_t parsed = 0;

  void add(const Reading& reading) {
    statted += reading.exists() ? 1U : 0U;
    parsed += reading.exists() ? 1U : 0U;
  }
};

/// Reads the ticket files of one directory. Threads may share it. Nothing here can block on a
/// file that is not a regular one.
class TicketFiles {
 public:
  enum class Extent : std::uint8_t { to_title, whole };

  /// `path` is the directory as messages name it. `vocabulary` must outlive this.
  TicketFiles(os::Directory directory, std::string path, const ticket::Vocabulary& vocabulary);

  [[nodiscard]] const os::Directory& directory() const { return directory_; }
  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string path_of(std::string_view id) const;
  /// Nothing if there is no directory of that name.
  [[nodiscard]] std::optional<TicketFiles> subdirectory(const std::string& name) const;

  /// Reads and parses a file, leaving what was read in `bytes`. Throws only for want of
  /// descriptors: any other trouble is the reading's `fault`.
  Reading read(std::string_view id, Extent extent, std::string& bytes) const;

  /// Whether a file that opens under this name is really named in another letter case, as it can
  /// be on macOS. It lists the directory, so ask only about names that were not expected to open.
  [[nodiscard]] bool is_misspelt(std::string_view id) const;

  /// Leaves the bytes of a file, unparsed, in `buffer`. Nothing if it is gone.
  std::optional<os::FileStatus> read_bytes(std::string_view id, std::string& buffer) const;

 private:
  void read_into(std::string_view id, Extent extent, std::string& bytes, Reading& reading) const;

  os::Directory directory_;
  std::string path_;
  const ticket::Vocabulary* vocabulary_;
};

}  // namespace tk::store
