#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/reading/frontmatter.hpp"
#include "tk/ticket/text/encoding.hpp"
#include "tk/ticket/text/time.hpp"

namespace tk::ticket {

/// Changes a ticket file's bytes, touching only what each change must. Key order, comments,
/// quoting, list style, line endings and encoding all stay.
///
/// A line break in a one-line value is refused. So is a change that would alter another field,
/// as one to an anchored value could.
class Editor {
 public:
  /// Throws if the frontmatter cannot be read.
  explicit Editor(std::string_view bytes);
  Editor(const Editor&) = delete;
  Editor& operator=(const Editor&) = delete;
  ~Editor() = default;

  /// Throws if the file is in an unknown code page, and a change has brought in text that is not ASCII.
  [[nodiscard]] std::string bytes() const;
  [[nodiscard]] std::string_view text() const { return document_.text; }
  [[nodiscard]] const Frontmatter& frontmatter() const { return frontmatter_; }
  [[nodiscard]] std::string_view body() const { return text().substr(frontmatter_.body); }
  [[nodiscard]] Dialect dialect() const;
  [[nodiscard]] const FileFormat& format() const { return format_of(dialect()); }

  void set(std::string_view name, std::string_view value, Position place = Position::value);
  /// Sets a value, or removes its key if the value is empty.
  void set(Key key, std::string_view value);
  void unset(std::string_view name);
  /// Also sets or removes `closed:`, as the move and the file's dialect require.
  void set_status(const Status& from, const Status& to, Time now);

  /// Those that are there already, or are not there, make no difference.
  void add_items(std::string_view name, const std::vector<std::string>& items);
  void remove_items(std::string_view name, const std::vector<std::string>& items);
  /// Keeps its place, unless the list has `item` already.
  void replace_item(std::string_view name, const std::string& old, const std::string& item);
  /// Adds and removes items until the list has just these.
  void set_items(std::string_view name, const std::vector<std::string>& items);
  /// Under whichever blocker key the file uses.
  void add_blockers(const std::vector<std::string>& ids);
  void remove_blockers(const std::vector<std::string>& ids);

  void set_title(std::string_view title);
  void set_body(std::string_view body);
  /// The same, but the title and the notes stay unless `body` has its own.
  void replace_body(std::string_view body);
  void set_section(Section section, std::string_view content);
  /// Ticks or clears boxes of the task lists, which are numbered from 1. Returns their texts.
  std::vector<std::string> set_boxes(const std::vector<std::size_t>& numbers, bool done);
  void add_note(std::string_view note, Time now);

 private:
  [[nodiscard]] std::string_view line_ending() const;
  [[nodiscard]] std::string with_line_endings(std::string_view text) const;
  [[nodiscard]] std::vector<std::string> items_of(std::string_view name) const;
  [[nodiscard]] std::string title() const;
  [[nodiscard]] Position item_place(std::string_view name) const;
  void adopt(std::string text);
  void adopt_change(std::string text, std::string_view name);
  void add_field(std::string_view name, std::string_view source);
  /// Makes the list `items`: by `splice`, which keeps its style, or failing that in brackets.
  void change_list(std::string_view name, const std::vector<std::string>& items,
                   const std::function<std::string(std::string_view, const Field&)>& splice);

  Document document_;
  Frontmatter frontmatter_;
  /// The file as it was, if it is in an unknown code page.
  std::string undecoded_;
};

/// Throws unless `value` fits on one line. `what` names it in the message.
void check_one_line(std::string_view what, std::string_view value);

/// `text` without the frontmatter that it starts with, if it does.
std::string_view without_frontmatter(std::string_view text);

}  // namespace tk::ticket
