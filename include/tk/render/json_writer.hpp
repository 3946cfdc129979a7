#pragma once

#include <array>
#include <span>
#include <string_view>

#include "tk/cache/row.hpp"
#include "tk/render/output.hpp"
#include "tk/workflow/project.hpp"

/// Writing JSON.
namespace tk::render {

/// A quoted, escaped string. On a terminal it is all ASCII, so that it holds no control character.
void put_json(Output& out, std::string_view text);

/// `put_item` writes one item.
template <typename Range, typename PutItem>
void put_json_array(Output& out, const Range& items, const PutItem& put_item) {
  out.put('[');
  bool first = true;
  for (const auto& item : items) {
    if (!first) out.put(',');
    first = false;
    put_item(item);
  }
  out.put(']');
}

template <typename Range>
void put_json_array(Output& out, const Range& texts) {
  put_json_array(out, texts, [&](std::string_view text) { put_json(out, text); });
}

/// Writes the braces, commas and keys of one object. Call `close` after the last member.
class JsonObject {
 public:
  explicit JsonObject(Output& out) : out_(out) { out_.put('{'); }
  /// Goes on with an object that is open and has members.
  static JsonObject resume(Output& out) { return {out, false}; }

  /// The caller writes the value next.
  Output& key(std::string_view name);
  JsonObject& text(std::string_view name, std::string_view value);
  /// Empty text is `null`.
  JsonObject& text_or_null(std::string_view name, std::string_view value);
  /// Among several projects, `project` with this name. Otherwise nothing.
  JsonObject& project(std::string_view name) { return name.empty() ? *this : text("project", name); }
  JsonObject& number(std::string_view name, std::size_t value);
  JsonObject& flag(std::string_view name, bool value);
  void close() { out_.put('}'); }

 private:
  JsonObject(Output& out, bool empty) : out_(out), empty_(empty) {}

  Output& out_;
  bool empty_ = true;
};

/// A ticket's object, without its closing brace, so that members can be added. `project` is its name among
/// several.
void put_open_object(Output& out, const cache::Row& row, std::string_view project = {});
/// The same with what the project knows of it: its name, and the work that is not merged.
void put_open_object(Output& out, const cache::Row& row, const workflow::Project& project);
/// Adds the fields of that work, if there is any, to an open object.
void put_unmerged(Output& out, const store::UnmergedWork* work);

/// An array of the rows' IDs.
template <typename Rows>
void put_ids(Output& out, const Rows& rows) {
  put_json_array(out, rows, [&](const cache::Row& row) { put_json(out, row.id); });
}

}  // namespace tk::render
