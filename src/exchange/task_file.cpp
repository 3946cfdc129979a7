#include "tk/exchange/task_file.hpp"

#include "tk/os/format.hpp"
#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::exchange {

TaskFile::TaskFile(std::string path, std::string_view utf8, ticket::Time mtime)
    : path_(std::move(path)), mtime_(mtime), body_(ticket::replace_all(utf8, "\r\n", "\n")) {
  const std::string text(ticket::trim_start(body_));
  ticket::Lines lines(text);
  if (!lines.next() || ticket::trim_end(lines.line()) != "---") return;
  // Each key with the lines below it, up to the closing line or, if that was lost, a heading after a blank
  // line.
  std::vector<std::string> keys;
  std::size_t end = text.size();
  for (bool after_blank = false; lines.next(); after_blank = ticket::trim(lines.line()).empty()) {
    const std::string_view line = lines.line();
    const bool is_unclosed =
        after_blank && line.starts_with('#') && text.find("\n---", lines.begin()) == std::string::npos;
    if (ticket::trim_end(line) == "---" || is_unclosed) {
      end = is_unclosed ? lines.begin() : lines.end();
      break;
    }
    if (comment_.empty() && line.starts_with("# ")) comment_ = ticket::trim(line.substr(2));
    if (keys.empty() || (!line.empty() && line.find_first_of(" \t-]#") != 0)) keys.emplace_back();
    keys.back().append(line) += '\n';
  }
  has_frontmatter_ = true;
  body_ = text.substr(end);
  if (read_keys(ticket::join(keys, ""))) return;
  for (const std::string& key : keys) {
    if (!read_keys(key)) unread_ += key;
  }
}

// False, with nothing kept, if they cannot be read or give a known key another value.
bool TaskFile::read_keys(std::string_view lines) {
  const std::string text = text_of("---\n{}---\n", lines);
  try {
    const ticket::Frontmatter frontmatter = ticket::read_frontmatter(text).value();
    if (frontmatter.body < text.size()) return false;
    for (const ticket::Field& field : frontmatter.fields) {
      const auto known = std::find_if(entries_.begin(), entries_.end(),
                                      [&](const Entry& one) { return one.name == field.name; });
      if (known != entries_.end() && known->value != field.value) return false;
      if (known == entries_.end())
        entries_.push_back({std::string(field.name), field.value,
                            text.substr(field.after_colon, field.end - field.after_colon)});
    }
    return true;
  } catch (const Error&) {
    return false;
  }
}

std::string TaskFile::body() const {
  std::string text = body_.substr(std::min(body_.size(), body_.find_first_not_of('\n')));
  if (unread_.empty()) return text;
  return text_of("{}\n\nFrontmatter that could not be read:\n\n    {}", ticket::trim_end(text),
                 ticket::replace_all(ticket::trim_end(unread_), "\n", "\n    "));
}

std::string TaskFile::text(std::string_view name) const {
  const auto found =
      std::find_if(entries_.begin(), entries_.end(), [&](const Entry& one) { return one.name == name; });
  return found == entries_.end()
             ? ""
             : ticket::one_line(found->value.text + ticket::join(found->value.items, ", "));
}

std::string TaskFile::take_text(std::string_view name) {
  std::string value = text(name);
  std::erase_if(entries_, [&](const Entry& one) { return one.name == name; });
  return value;
}

void TaskFile::set_text(std::string_view name, const std::string& text) {
  for (Entry& entry : entries_) {
    if (entry.name == name && entry.value.kind == ticket::Value::Kind::text) entry.value.text = text;
  }
}

std::vector<std::string> TaskFile::take_items(std::string_view name) {
  std::vector<std::string> items;
  for (const Entry& entry : entries_) {
    if (entry.name != name) continue;
    // Under this key, anything that people write for a list is read as one.
    TaskFile as_list("", text_of("---\ntags:{}---\n", entry.source), {});
    items = as_list.entries_.empty() ? ticket::split(entry.value.text, ',')
                                     : as_list.entries_.front().value.items;
  }
  take_text(name);
  for (std::string& item : items) item = ticket::one_line(std::move(item));
  std::erase(items, "");
  ticket::drop_repeats(items);
  return items;
}

}  // namespace tk::exchange
