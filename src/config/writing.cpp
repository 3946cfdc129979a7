#include "tk/config/writing.hpp"

#include "tk/os/format.hpp"
#include "tk/ticket/text/encoding.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::config {
namespace {

std::string json_string(std::string_view text) {
  return '"' + ticket::replace_all(ticket::replace_all(text, "\\", "\\\\"), "\"", "\\\"") + '"';
}

// The first character from `at` on that is neither space nor part of a comment.
std::size_t next_token(std::string_view text, std::size_t at) {
  while (at < text.size()) {
    const std::string_view start = text.substr(at, 2);
    if (start == "//" || start == "/*") {
      const std::string_view closer = start == "//" ? "\n" : "*/";
      at = std::min(text.find(closer, at + 2), text.size()) + closer.size();
    } else if (ticket::is_space(text[at])) {
      ++at;
    } else {
      return at;
    }
  }
  return text.size();
}

}  // namespace

std::string starter_config(std::string_view id_prefix) {
  return text_of(R"({{
  // New IDs are this and four random characters.
  "id_prefix": {},
  // The format of new ticket files.
  "dialect": "native",
  // With true, a ticket must be started before it is closed, and a parent before its children.
  "rules": false,
  // Of equally urgent tickets, the one that was made first is ready first.
  "queue_order": "priority,sequence",
  // All that is below a blocked ticket waits too.
  "inherit_blockers": true,
  // What it takes to finish a ticket.
  // "close_requires": ["boxes", "children", "blockers", "reason"],
  // Every list notices files that were edited by hand.
  "verify_after": 0
}}
)",
                 json_string(id_prefix));
}

std::string with_key(std::string_view bytes, std::string_view key, std::string_view value) {
  ticket::Document document = ticket::decode(bytes);
  std::string& text = document.text;
  const std::string_view ending = ticket::contains(text, "\r\n") ? "\r\n" : "\n";
  const std::size_t brace = next_token(text, 0);
  if (brace == text.size() || text[brace] != '{') {
    text.resize(brace);
    text += text_of("{1}{{{0}}}{0}", ending, text.empty() || text.ends_with('\n') ? "" : ending);
  }
  const std::size_t inside = next_token(text, 0) + 1;
  const bool is_only = text[next_token(text, inside)] == '}';
  text.insert(inside,
              text_of("{}  {}: {}{}", ending, json_string(key), json_string(value), is_only ? "" : ","));
  return ticket::encode(document);
}

}  // namespace tk::config
