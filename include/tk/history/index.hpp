#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "tk/os/file.hpp"

namespace tk::history {

enum class IndexUse : std::uint8_t { none, read, update };

/// What has been learnt from git, kept in `tk-history` in git's directory. docs/cache.md draws the file.
///
/// Every fact is kept under a hash of all that it depends on, and so none goes stale. One that is missing or
/// damaged is simply asked of git again, which is why nothing here fails or takes a lock.
class Index {
 public:
  /// A hash of what a fact is about, and of all else that it depends on.
  enum class Key : std::uint64_t {};
  static Key key_of(std::uint64_t scope, std::string_view subject);

  /// A fact that will soon be of no use is dropped by a rewrite, unless that run has asked for it.
  enum class Life : std::uint8_t { long_lived, fleeting };

  /// Facts that were learnt under another `view` of the objects are not found.
  Index(std::string git_directory, IndexUse use, std::uint64_t view = 0);

  /// What these two return lasts as long as the index.
  std::optional<std::string_view> find(Key key);
  std::string_view add(Key key, std::string_view fact, Life life = Life::long_lived);
  /// Writes what was added, if it may and can.
  void save() noexcept;

 private:
  void load();
  [[nodiscard]] Key in_view(Key key) const { return Key{static_cast<std::uint64_t>(key) ^ view_}; }
  [[nodiscard]] std::string_view folded_record(Key key) const;
  [[nodiscard]] std::string folded() const;

  std::string git_directory_;
  IndexUse use_;
  std::uint64_t view_;
  os::Mapping mapping_;
  /// The table of offsets, and where the tail begins. Both are empty unless the file can be used.
  std::string_view table_;
  std::size_t tail_at_ = 0;
  bool takes_appends_ = false;
  /// The records of the tail, the fleeting ones that were asked for, and those that were added.
  std::unordered_map<Key, std::string_view> recent_;
  std::deque<std::string> added_;
  std::size_t saved_ = 0;
};

}  // namespace tk::history
