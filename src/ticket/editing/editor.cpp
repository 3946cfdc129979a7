#include "tk/ticket/editing/editor.hpp"

#include <set>

#include "tk/ticket/editing/list_shape.hpp"
#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/text/markdown.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::ticket {
namespace {

Frontmatter required_frontmatter(std::string_view text) {
  auto frontmatter = read_frontmatter(text);
  if (!frontmatter) throw invalid("no frontmatter found");
  return std::move(*frontmatter);
}

std::vector<std::pair<std::string_view, Value>> fields_other_than(const Frontmatter& frontmatter,
                                                                  std::string_view name) {
  std::vector<std::pair<std::string_view, Value>> others;
  for (const Field& field : frontmatter.fields) {
    if (!field.is_named(name)) others.emplace_back(field.name, field.value);
  }
  return others;
}

// `Open` becomes `Closed` and `OPEN` becomes `CLOSED`, so that reopening restores the file.
std::string in_case_of(std::string_view model, std::string word) {
  if (model.empty() || !is_upper(model.front())) return word;
  const bool capitals = std::none_of(model.begin(), model.end(), is_lower);
  for (std::size_t at = 0; at < word.size(); ++at) {
    if (capitals || at == 0 || word[at - 1] == '_') word[at] = upper(word[at]);
  }
  return word;
}

std::set<std::string_view> runs_beyond_ascii(std::string_view text) {
  std::set<std::string_view> runs;
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    for (end = begin; end < text.size() && !is_ascii(text[end]);) ++end;
    if (end > begin) runs.insert(text.substr(begin, end - begin));
  }
  return runs;
}

Error cannot_keep_style(std::string_view name) {
  return refused(text_of("{} cannot be changed without losing how it is written", name),
                 "Edit the file by hand.");
}

// The field's lines are read by themselves, since a repeat of its key may not have been changed yet.
bool reads_as(std::string_view lines, const std::vector<std::string>& items) {
  try {
    const std::string text = text_of("---\n{}---\n", lines);
    const Frontmatter frontmatter = required_frontmatter(text);
    return frontmatter.fields.size() == 1 &&
           frontmatter.fields.front().value == Value{Value::Kind::list, {}, items};
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

void check_one_line(std::string_view what, std::string_view value) {
  if (has_line_break(value)) throw invalid(text_of("{} cannot contain a line break", what));
}

std::string_view without_frontmatter(std::string_view text) {
  try {
    const auto frontmatter = read_frontmatter(text);
    return frontmatter && !frontmatter->fields.empty() ? text.substr(frontmatter->body) : text;
  } catch (const Error&) {
    return text;  // It starts with a rule.
  }
}

Editor::Editor(std::string_view bytes)
    : document_(decode(bytes)), frontmatter_(required_frontmatter(document_.text)) {
  if (unknown_code_page(bytes)) undecoded_ = bytes;
}

std::string Editor::bytes() const {
  std::string result = encode(document_);
  if (undecoded_.empty()) return result;
  // New text would be UTF-8 among bytes of another code page, and no reader could decode both.
  const std::set<std::string_view> before = runs_beyond_ascii(undecoded_);
  const std::set<std::string_view> after = runs_beyond_ascii(result);
  if (std::includes(before.begin(), before.end(), after.begin(), after.end())) return result;
  throw refused("the file's encoding is doubtful, so only ASCII text can be written to it",
                unknown_code_page(undecoded_)->hint());
}

Dialect Editor::dialect() const {
  const Field* version = frontmatter_.find(Key::schema_version);
  return version != nullptr && version->value.kind != Value::Kind::null ? Dialect::native : Dialect::classic;
}

std::string_view Editor::line_ending() const {
  return text().substr(0, frontmatter_.begin).ends_with("\r\n") ? "\r\n" : "\n";
}

std::string Editor::with_line_endings(std::string_view text) const {
  return replace_all(replace_all(to_utf8(text), "\r\n", "\n"), "\n", line_ending());
}

std::vector<std::string> Editor::items_of(std::string_view name) const {
  const Field* field = frontmatter_.find(name);
  return field != nullptr ? field->value.items : std::vector<std::string>();
}

Position Editor::item_place(std::string_view name) const {
  return key_of(name) == Key::unknown ? Position::list_item : format().item_place;
}

void Editor::adopt(std::string text) {
  document_.text = std::move(text);
  frontmatter_ = required_frontmatter(document_.text);
}

void Editor::adopt_change(std::string text, std::string_view name) {
  // Splices know only common styles, so the result is read back before it is trusted.
  if (fields_other_than(required_frontmatter(text), name) != fields_other_than(frontmatter_, name)) {
    throw refused(text_of("changing {} would change another field", name), "Edit the file by hand.");
  }
  adopt(std::move(text));
}

void Editor::add_field(std::string_view name, std::string_view source) {
  const Field* status = frontmatter_.find(Key::status);
  const std::size_t at = key_of(name) == Key::closed && status != nullptr ? status->end : frontmatter_.end;
  const std::string line = text_of("{}{}: {}{}", std::string(frontmatter_.indent, ' '),
                                   yaml_scalar(name, Position::value), source, line_ending());
  adopt_change(std::string(text()).insert(at, line), name);
}

void Editor::set(std::string_view name, std::string_view value, Position place) {
  check_one_line(name, value);
  if (frontmatter_.find(name) == nullptr) return add_field(name, yaml_scalar(value, place));
  std::string changed(text());
  // From the bottom up, so that the offsets of a repeated key's earlier lines stay true.
  for (auto field = frontmatter_.fields.rbegin(); field != frontmatter_.fields.rend(); ++field) {
    if (!field->is_named(name) || (field->value.kind == Value::Kind::text && field->value.text == value))
      continue;
    const char quote = quote_of(changed, *field);
    changed =
        with_value(changed, *field, quote != '\0' ? yaml_quoted(value, quote) : yaml_scalar(value, place));
  }
  const Frontmatter result = required_frontmatter(changed);
  const Field* written = result.find(name);
  if (written == nullptr || trim(written->value.text) != trim(to_utf8(value))) throw cannot_keep_style(name);
  adopt_change(std::move(changed), name);
}

void Editor::set(Key key, std::string_view value) {
  if (value.empty()) return unset(name_of(key));
  set(name_of(key), value, format().place_of(key));
}

void Editor::unset(std::string_view name) {
  std::string changed(text());
  for (auto field = frontmatter_.fields.rbegin(); field != frontmatter_.fields.rend(); ++field) {
    if (field->is_named(name)) changed.erase(field->begin, field->end - field->begin);
  }
  adopt_change(std::move(changed), name);
}

void Editor::set_status(const Status& from, const Status& to, Time now) {
  const Field* status = frontmatter_.find(Key::status);
  if (from != to) set(Key::status, in_case_of(status != nullptr ? status->value.text : "", to.word));
  const Field* closed = frontmatter_.find(Key::closed);
  const std::string_view source =
      closed != nullptr ? text().substr(closed->after_colon, closed->end - closed->after_colon) : "";
  // An empty `closed:` is filled in after two spaces, so that reopening knows to leave the key.
  const auto with_source = [&](std::string_view value) {
    return std::string(text()).replace(closed->after_colon, trim_end(source).size(), value);
  };
  if (to.stage == Stage::closed) {
    if (from.stage == Stage::closed || (!format().records_closing_time && closed == nullptr)) return;
    if (closed != nullptr && trim(source).empty() && format().records_closing_time)
      adopt_change(with_source("  " + time_text(now)), name_of(Key::closed));
    return set(Key::closed, time_text(now));
  }
  if (closed == nullptr || closed->value.kind == Value::Kind::null) return;
  if (contains(source, " #")) return adopt_change(with_value(text(), *closed, "null"), name_of(Key::closed));
  // A classic file has the key only if it came with it, and so must keep it to have it filled in again.
  if (source.starts_with("  ") || !format().records_closing_time)
    return adopt_change(with_source(""), name_of(Key::closed));
  unset(name_of(Key::closed));
}

void Editor::change_list(std::string_view name, const std::vector<std::string>& items,
                         const std::function<std::string(std::string_view, const Field&)>& splice) {
  std::string changed(text());
  for (std::size_t at = frontmatter_.fields.size(); at-- > 0;) {
    const Field& field = frontmatter_.fields[at];
    if (!field.is_named(name) || field.is_empty_repeat) continue;
    const std::size_t below = changed.size() - field.end;
    const auto is_right = [&](std::string_view whole) {
      return reads_as(whole.substr(field.begin, whole.size() - below - field.begin), items);
    };
    std::string in_style = splice(changed, field);
    if (is_right(in_style)) {
      changed = std::move(in_style);
      continue;
    }
    const std::string_view lines = trim(text().substr(field.begin, field.end - field.begin));
    changed = with_value(changed, field, yaml_list(items, item_place(name)));
    if (changed.size() - below - field.begin > max_frontmatter_size)
      throw invalid("frontmatter too large (max 64 KiB)");
    const bool loses_something = has_line_break(lines) && (field.as_typed || contains(lines, "#"));
    if (loses_something || !is_right(changed)) throw cannot_keep_style(name);
  }
  adopt_change(std::move(changed), name);
}

void Editor::add_items(std::string_view name, const std::vector<std::string>& items) {
  std::vector<std::string> all = items_of(name);
  std::vector<std::string> added;
  for (const std::string& item : items) {
    check_one_line(name, item);
    added.push_back(to_utf8(item));
  }
  drop_repeats(added);
  added = without(std::move(added), all);
  if (added.empty()) return;
  if (frontmatter_.find(name) == nullptr) return add_field(name, yaml_list(added, item_place(name)));
  all.insert(all.end(), added.begin(), added.end());
  change_list(name, all, [&](std::string_view text, const Field& field) {
    return with_items(text, field, added, item_place(name), line_ending());
  });
}

void Editor::remove_items(std::string_view name, const std::vector<std::string>& items) {
  const std::vector<std::string> before = items_of(name);
  const std::set<std::string_view> unwanted(items.begin(), items.end());
  std::vector<std::size_t> positions;
  for (std::size_t at = 0; at < before.size(); ++at) {
    if (unwanted.contains(before[at])) positions.push_back(at);
  }
  if (positions.empty()) return;
  change_list(name, without(before, items), [&](std::string_view text, const Field& field) {
    return without_items(text, field, positions);
  });
  if (positions.size() < before.size()) return;
  // A key that a new file would not have goes with its last item, unless a comment would go too.
  const Field& field = *frontmatter_.find(name);
  const bool optional =
      (field.key == Key::tags || field.key == Key::links) && !includes(format().kept_when_empty, field.key);
  if (optional && !contains(text().substr(field.begin, field.end - field.begin), "#")) unset(name);
}

void Editor::replace_item(std::string_view name, const std::string& old, const std::string& item) {
  std::vector<std::string> items = items_of(name);
  if (old == item || !includes(items, old)) return;
  if (includes(items, item)) return remove_items(name, {old});
  std::replace(items.begin(), items.end(), old, item);
  change_list(name, items, [&](std::string_view text, const Field& field) {
    return with_item_replaced(text, field, old, item, item_place(name));
  });
}

void Editor::set_items(std::string_view name, const std::vector<std::string>& items) {
  add_items(name, items);
  remove_items(name, without(items_of(name), items));
}

void Editor::add_blockers(const std::vector<std::string>& ids) {
  Key key = format().blocker_key;
  for (const Key other : blocker_keys) {
    if (frontmatter_.find(key) == nullptr && frontmatter_.find(other) != nullptr) key = other;
  }
  add_items(name_of(key), ids);
}

void Editor::remove_blockers(const std::vector<std::string>& ids) {
  for (const Key key : blocker_keys) remove_items(name_of(key), ids);
}

}  // namespace tk::ticket
