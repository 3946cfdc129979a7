#include "tk/ticket/model.hpp"

#include "tk/ticket/text/text.hpp"

namespace tk::ticket {
namespace {

constexpr std::array<std::string_view, 6> finished_words{"done",    "completed", "resolved",
                                                         "wontfix", "cancelled", "tombstone"};
constexpr std::array<std::string_view, 4> priority_words{"critical", "high", "medium", "low"};

template <typename Result, std::size_t Count>
std::optional<Result> position_in(const std::array<std::string_view, Count>& words, std::string_view word) {
  for (std::size_t at = 0; at < Count; ++at) {
    if (same_word(words[at], word)) return static_cast<Result>(at);
  }
  return std::nullopt;
}

}  // namespace

Type type_of(std::string_view word) { return position_in<Type>(type_names, word).value_or(Type::other); }

std::optional<Dialect> dialect_of(std::string_view word) { return position_in<Dialect>(dialect_names, word); }

std::optional<Priority> priority_of(std::string_view word) {
  if (word.starts_with('P') || word.starts_with('p')) word.remove_prefix(1);
  if (word.ends_with(".0")) word.remove_suffix(2);
  const auto number = to_number<Priority>(word);
  return number ? number : position_in<Priority>(priority_words, word);
}

std::optional<Status> Vocabulary::find(std::string_view word) const {
  if (const auto stage = position_in<Stage>(stage_names, word))
    return Status{std::string(name_of(*stage)), *stage};
  for (const Status& status : extra_) {
    if (same_word(status.word, word)) return status;
  }
  if (const auto at = position_in<std::size_t>(finished_words, word))
    return Status{std::string(finished_words[*at]), Stage::closed};
  return std::nullopt;
}

std::vector<std::string> Vocabulary::words() const {
  std::vector<std::string> words(stage_names.begin(), stage_names.end());
  for (const Status& status : extra_) add_once(words, status.word);
  for (const std::string_view word : finished_words) add_once(words, word);
  return words;
}

void Vocabulary::set_types(const std::vector<std::string>& words) {
  types_.clear();
  for (const std::string& word : words) {
    if (!find_type(word)) types_.push_back(word);
  }
}

std::optional<std::string> Vocabulary::find_type(std::string_view word) const {
  if (const Type type = type_of(word); type != Type::other) return std::string(name_of(type));
  const auto own = std::find_if(types_.begin(), types_.end(),
                                [&](const std::string& one) { return same_word(one, word); });
  return own == types_.end() ? std::nullopt : std::optional(*own);
}

std::vector<std::string> Vocabulary::types() const {
  std::vector<std::string> words(type_names.begin(), type_names.end());
  words.insert(words.end(), types_.begin(), types_.end());
  return words;
}

}  // namespace tk::ticket
