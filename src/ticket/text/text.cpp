#include "tk/ticket/text/text.hpp"

#include <unordered_set>

namespace tk::ticket {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      const std::size_t change = lower(a[i - 1]) == lower(b[j - 1]) ? 0 : 1;
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + change});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
    }
  }
  return cost[a.size()][b.size()];
}

std::string shell_word(std::string_view text) {
  const auto is_inert = [](char c) {
    return is_letter(c) || is_digit(c) || includes(std::string_view("-_./:,+@"), c);
  };
  if (!text.empty() && std::all_of(text.begin(), text.end(), is_inert)) return std::string(text);
  return "'" + replace_all(text, "'", "'\\''") + "'";
}

std::string nearest_to(std::string_view word, const std::vector<std::string>& choices) {
  const std::size_t letters = word.size() - std::min(word.size(), word.find_first_not_of('-'));
  if (letters == 0 || letters > 64) return {};
  const std::string* nearest = nullptr;
  std::size_t least = letters <= 3 ? 2 : 3;
  for (const std::string& choice : choices) {
    const bool shortened = letters >= 3 && contains(choice, word);
    const std::size_t distance = std::min(edit_distance(word, choice), shortened ? 2 : least);
    if (distance >= least) continue;
    least = distance;
    nearest = &choice;
  }
  return nearest != nullptr ? *nearest : "";
}

std::string did_you_mean(std::string_view word, const std::vector<std::string>& choices) {
  const std::string nearest = nearest_to(word, choices);
  return nearest.empty() ? "" : "Did you mean " + nearest + "?";
}

std::string suggest(std::string_view word, const std::vector<std::string>& choices) {
  const std::string nearest = did_you_mean(word, choices);
  return nearest.empty() ? "Use one of: " + join(choices, ", ") + "." : nearest;
}

std::vector<std::string> without(std::vector<std::string> list, const std::vector<std::string>& others) {
  const std::unordered_set<std::string_view> unwanted(others.begin(), others.end());
  std::erase_if(list, [&](const std::string& item) { return unwanted.contains(item); });
  return list;
}

void drop_repeats(std::vector<std::string>& list) {
  if (list.size() < 2) return;
  std::unordered_set<std::string> seen;
  std::erase_if(list, [&](const std::string& item) { return !seen.insert(item).second; });
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> pieces;
  while (!text.empty()) {
    const std::string_view piece = text.substr(0, text.find(separator));
    if (!trim(piece).empty()) pieces.emplace_back(trim(piece));
    text.remove_prefix(std::min(text.size(), piece.size() + 1));
  }
  return pieces;
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

std::string one_line(std::string text) {
  if (!has_line_break(text) && trim(text).size() == text.size()) return text;
  std::replace(text.begin(), text.end(), '\r', '\n');
  return join(split(text, '\n'), " ");
}

bool has_line_break(std::string_view text) {
  return text.find('\n') != std::string_view::npos || text.find('\r') != std::string_view::npos;
}

// Apple's libc++ has no from_chars for it, and strtod goes by the locale.
std::optional<double> to_decimal(std::string_view text) {
  const bool is_negative = text.starts_with('-');
  if (is_negative || text.starts_with('+')) text.remove_prefix(1);
  const std::size_t point = std::min(text.find('.'), text.size());
  double digits = 0;
  double scale = 1;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (at == point) continue;
    if (!is_digit(text[at])) return std::nullopt;
    digits = digits * 10 + (text[at] - '0');
    if (at > point) scale *= 10;
  }
  constexpr std::size_t most_digits = 300;
  if (text.empty() || text == "." || text.size() > most_digits) return std::nullopt;
  return (is_negative ? -digits : digits) / scale;
}

}  // namespace tk::ticket
