#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tk/cache/row.hpp"
#include "tk/store/unmerged_work.hpp"
#include "tk/ticket/id.hpp"
#include "tk/ticket/reading/parse.hpp"

namespace tk::store {

inline constexpr const char* archive_name = "archive";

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

cache::Entry entry_for(std::string_view id, const Reading& reading, bool archived);
cache::OwnedRow row_for(std::string_view id, const Reading& reading, bool archived);

/// One ticket's file, read whole. It need be neither valid nor there.
struct TicketFile : Reading {
  cache::OwnedRow row;
  std::string path;
  std::string bytes;

  [[nodiscard]] ticket::Id id() const { return ticket::Id(row.id); }
};

/// A folder of tickets, wherever it is kept. It lists names and reads bytes. This one has none.
class Source {
 public:
  enum class Extent : std::uint8_t { to_title, whole };
  using Task = std::function<void(std::size_t at, std::size_t thread)>;

  /// `path` is the folder as messages name it.
  explicit Source(std::string path = {}, ticket::Vocabulary vocabulary = {})
      : path_(std::move(path)), vocabulary_(std::move(vocabulary)) {}
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  /// The names of the files that could be tickets, in no order.
  [[nodiscard]] virtual std::vector<std::string> ids() const { return {}; }
  /// Leaves the bytes of a file, unparsed, in `buffer`. Nothing if it is gone.
  virtual std::optional<os::FileStatus> read_bytes(std::string_view /*id*/, std::string& /*buffer*/) const {
    return std::nullopt;
  }
  /// Calls `task` for each of these files, on as many threads as suits reading them.
  virtual void for_each(std::span<const std::string> ids, const Task& task) const;
  /// Whether a file that opens under this name is really named in another letter case, as it can
  /// be on macOS. It may list the folder, so ask only about names that were not expected to open.
  [[nodiscard]] virtual bool is_misspelt(std::string_view /*id*/) const { return false; }

  /// Null unless the ticket, live or archived, has work from elsewhere merged in.
  [[nodiscard]] virtual const UnmergedWork* unmerged(std::string_view /*id*/) const { return nullptr; }

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string path_of(std::string_view id) const;
  [[nodiscard]] const ticket::Vocabulary& vocabulary() const { return vocabulary_; }

  /// The folder's archive. Null if it has none.
  [[nodiscard]] std::unique_ptr<Source> archive() const;
  [[nodiscard]] bool is_archive() const { return is_archive_; }

  /// The folders in it that are not hidden, other than its archive. Links are not followed.
  [[nodiscard]] std::vector<std::unique_ptr<Source>> subfolders() const;

  /// Reads and parses a file, leaving what was read in `bytes`. What is wrong with the file itself is the
  /// reading's `fault`, and is not thrown.
  Reading read(std::string_view id, Extent extent, std::string& bytes) const;
  [[nodiscard]] TicketFile read(std::string_view id) const;

 protected:
  [[nodiscard]] virtual std::vector<std::string> folder_names() const { return {}; }
  /// Null if there is no folder of that name.
  [[nodiscard]] virtual std::unique_ptr<Source> subfolder(const std::string& /*name*/) const {
    return nullptr;
  }
  virtual void read_into(std::string_view id, Extent extent, std::string& bytes, Reading& reading) const;

 private:
  std::string path_;
  ticket::Vocabulary vocabulary_;
  bool is_archive_ = false;
};

/// The file of a ticket in `live`, or else in its `archive`, which may be null.
TicketFile read_from_either(const Source& live, const Source* archive, std::string_view id);

}  // namespace tk::store
