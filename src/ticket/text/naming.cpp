#include "tk/ticket/text/naming.hpp"

#include <algorithm>

#include "tk/ticket/id.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::ticket {
namespace {

bool is_ordinary(std::string_view word) {
  return std::all_of(word.begin(), word.end(), is_letter) ||
         word.find_first_not_of("0123456789.") == std::string_view::npos;
}

bool is_marked(std::string_view before, std::string_view after, Passage passage) {
  constexpr std::string_view noun = "ticket ";
  const bool follows_noun =
      before.size() >= noun.size() && same_but_for_case(before.substr(before.size() - noun.size()), noun);
  const bool is_bracketed =
      (before.ends_with('(') && after.starts_with(')')) || (before.ends_with('[') && after.starts_with(']'));
  return before.ends_with('#') || follows_noun || after.starts_with(extension) ||
         (is_bracketed && passage == Passage::message);
}

}  // namespace

std::vector<std::string_view> naming_words_in(std::string_view text, Passage passage) {
  std::vector<std::string_view> words = id_words_in(text);
  std::erase_if(words, [&](std::string_view word) {
    const auto at = static_cast<std::size_t>(word.data() - text.data());
    return is_ordinary(word) && !is_marked(text.substr(0, at), text.substr(at + word.size()), passage);
  });
  return words;
}

bool names_ticket(std::string_view text, std::string_view id, Passage passage) {
  return contains(text, id) &&
         (id_words_in(id) != std::vector{id} || includes(naming_words_in(text, passage), id));
}

bool branch_names_ticket(std::string_view branch, std::string_view id) {
  const std::string_view last = branch.substr(branch.rfind('/') + 1);
  if (is_ordinary(id)) return last == id || (is_digit(id.front()) && is_slug_of(last, id));
  const auto parts_words = [](char c) { return c == '/' || c == '-' || c == '_'; };
  for (std::size_t at = branch.find(id); at != std::string_view::npos; at = branch.find(id, at + 1)) {
    if ((at == 0 || parts_words(branch[at - 1])) &&
        (at + id.size() == branch.size() || parts_words(branch[at + id.size()])))
      return true;
  }
  return false;
}

bool names_path(std::string_view text, std::string_view path, bool is_folder) {
  const auto goes_on = [](char c) { return is_letter(c) || is_digit(c) || c == '-' || c == '_'; };
  for (std::size_t at = text.find(path); !path.empty() && at != std::string_view::npos;
       at = text.find(path, at + 1)) {
    std::string_view before = text.substr(0, at);
    if (before.ends_with('/')) before = before.substr(0, before.find_last_not_of("./") + 1);
    std::string_view after = text.substr(at + path.size());
    if (is_folder && !contains(path, "/") && !after.starts_with('/')) continue;
    if (after.starts_with('.')) after.remove_prefix(1);
    if ((before.empty() || (!goes_on(before.back()) && before.back() != '.')) &&
        (after.empty() || !goes_on(after.front())))
      return true;
  }
  return false;
}

}  // namespace tk::ticket
