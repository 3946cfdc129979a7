#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tk/ticket/reading/frontmatter.hpp"
#include "tk/ticket/text/time.hpp"

namespace tk::exchange {

/// A Markdown file of another tracker, read as far as it can be. Keys are taken from it one by one.
class TaskFile {
 public:
  /// `path` is from the top of the tracker's folder.
  TaskFile(std::string path, std::string_view utf8, ticket::Time mtime);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] ticket::Time mtime() const { return mtime_; }
  [[nodiscard]] bool has_frontmatter() const { return has_frontmatter_; }
  /// The first comment of the frontmatter.
  [[nodiscard]] const std::string& comment() const { return comment_; }
  /// With any lines of the frontmatter that could not be read, as a block of code at its end.
  [[nodiscard]] std::string body() const;
  [[nodiscard]] bool has_unread_lines() const { return !unread_.empty(); }

  /// On one line. Empty if there is no such key.
  [[nodiscard]] std::string text(std::string_view name) const;
  std::string take_text(std::string_view name);
  /// Does nothing if there is no such key.
  void set_text(std::string_view name, const std::string& text);
  /// A single value counts as a list of one.
  std::vector<std::string> take_items(std::string_view name);

  struct Entry {
    std::string name;
    ticket::Value value;
    /// What follows the colon, with its line feed.
    std::string source;
  };
  /// Those that were not taken.
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }

 private:
  bool read_keys(std::string_view lines);

  std::string path_;
  ticket::Time mtime_;
  bool has_frontmatter_ = false;
  std::string comment_;
  std::string body_;
  std::string unread_;
  std::vector<Entry> entries_;
};

}  // namespace tk::exchange
