#include "tk/cli/arguments.hpp"

#include "tk/cli/commands.hpp"
#include "tk/os/error.hpp"
#include "tk/ticket/text/encoding.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::cli {
namespace {

bool is_empty_value(const std::pair<const Option*, std::string>& given, Options options) {
  return !given.first->value.empty() && ticket::trim(given.second).empty() &&
         ticket::includes(options, given.first);
}

Error empty_value(const Option& option) {
  return invalid(text_of("empty value not allowed: {}", option.name));
}

}  // namespace

std::vector<const Option*> options_of(const Command* command) {
  std::vector<const Option*> options =
      command != nullptr ? command->own_options() : std::vector<const Option*>();
  options.insert(options.end(), global::options.begin(), global::options.end());
  if (command != nullptr && !command->only_reads())
    std::erase_if(options, [&](const Option* option) {
      return ticket::includes(global::revision_options, option) &&
             (option != &global::everywhere || command->shows_unmerged != ShowsUnmerged::always);
    });
  return options;
}

const Option* find_option(Options options, std::string_view word) {
  for (const Option* option : options) {
    const bool is_letter = word.size() == 2 && word[0] == '-' && word[1] == option->letter;
    if (word == option->name || is_letter || (!word.empty() && word == option->alias)) return option;
  }
  return nullptr;
}

Invocation split_invocation(std::span<const std::string_view> words) {
  Invocation invocation;
  // The place of the next word that is neither a flag nor a global flag's value.
  const auto next_name = [&](std::size_t at) {
    for (; at < words.size() && words[at].starts_with('-'); ++at) {
      const Option* option = find_option(global::options, words[at]);
      if (option != nullptr && !option->value.empty()) ++at;
    }
    return std::min(at, words.size());
  };
  const auto copy = [&](std::size_t begin, std::size_t end, WordList& list) {
    list.insert(list.end(), words.data() + begin, words.data() + end);
  };
  std::size_t name = next_name(0);
  copy(0, name, invocation.before);
  if (name == words.size()) return invocation;
  std::size_t second = next_name(name + 1);
  if (words[name] == super_command.name && second < words.size()) {
    invocation.built_in_only = true;
    copy(name + 1, second, invocation.before);
    name = std::exchange(second, next_name(second + 1));
  }
  invocation.name = words[name];
  copy(name + 1, second, invocation.after);
  if (second < words.size())
    invocation.command = find_command(std::string(words[name]).append(" ").append(words[second]));
  copy(invocation.command != nullptr ? second + 1 : second, words.size(), invocation.after);
  if (invocation.command == nullptr) invocation.command = find_command(words[name]);
  return invocation;
}

bool Arguments::has(const Option& option) const {
  return std::any_of(given_.begin(), given_.end(), [&](const auto& one) { return one.first == &option; });
}

std::optional<std::string> Arguments::value(const Option& option) const {
  const std::vector<std::string> all = values(option);
  if (all.empty()) return std::nullopt;
  if (std::count(all.begin(), all.end(), all.back()) != std::ssize(all)) overridden_.insert(option.name);
  return all.back();
}

std::vector<std::string> Arguments::filled_values(const Option& option) const {
  if (has_empty(std::array{&option})) throw empty_value(option);
  return values(option);
}

std::optional<std::string> Arguments::filled(const Option& option) const {
  auto text = value(option);
  if (text && ticket::trim(*text).empty()) throw empty_value(option);
  return text;
}

std::vector<std::string> Arguments::values(const Option& option) const {
  std::vector<std::string> all;
  for (const auto& [which, text] : given_) {
    if (which == &option) all.push_back(text);
  }
  return all;
}

std::vector<std::string> Arguments::items(const Option& option) const {
  std::vector<std::string> all;
  for (const std::string& text : values(option)) {
    const std::vector<std::string> some = ticket::split(text, ',');
    if (some.empty()) throw empty_value(option);
    all.insert(all.end(), some.begin(), some.end());
  }
  return all;
}

std::vector<std::pair<std::string, std::string>> Arguments::pairs(const Option& option) const {
  std::vector<std::pair<std::string, std::string>> all;
  for (const std::string& text : values(option)) {
    const std::size_t equals = text.find('=');
    const std::string_view key = ticket::trim(std::string_view(text).substr(0, equals));
    if (equals == std::string::npos || key.empty())
      throw invalid(text_of("{} needs KEY=VALUE: {}", option.name, text));
    all.emplace_back(key, text.substr(equals + 1));
  }
  return all;
}

std::optional<std::size_t> Arguments::choice(const Option& option) const {
  const auto text = value(option);
  return text ? std::optional(choose(option.name, *text, option.choices)) : std::nullopt;
}

std::optional<std::size_t> Arguments::count(const Option& option) const {
  const auto text = value(option);
  if (!text) return std::nullopt;
  const auto number = ticket::to_number<std::int64_t>(ticket::trim(*text));
  if (!number) throw invalid(text_of("{} must be a whole number: {}", option.name, *text));
  if (*number < 0) throw invalid(text_of("{} must be non-negative", option.name));
  return static_cast<std::size_t>(*number);
}

bool Arguments::has_empty(Options options) const {
  return std::any_of(given_.begin(), given_.end(),
                     [&](const auto& one) { return is_empty_value(one, options); });
}

std::vector<std::size_t> Arguments::places(const Option& option) const {
  std::vector<std::size_t> all;
  for (const auto& [which, place] : places_) {
    if (which == &option) all.push_back(place);
  }
  // One that is in a cluster, as in `-Rr TEXT`, is taken to stand last.
  all.resize(values(option).size(), operands_.size());
  return all;
}

void Arguments::drop_empty(Options options) {
  std::erase_if(given_, [&](const auto& one) { return is_empty_value(one, options); });
}

void Arguments::check_encoding() const {
  const auto check = [](const std::string& text) {
    if (const auto fault = ticket::unknown_code_page(text))
      throw invalid(fault->cause_without_line(), "Give arguments in UTF-8.");
  };
  for (const auto& [option, text] : given_) {
    if (option->completes != Completes::file && option->completes != Completes::directory) check(text);
  }
  for (const std::string& text : operands_) check(text);
}

void Arguments::check_exclusive(std::initializer_list<const Option*> options) const {
  WordList given;
  for (const Option* option : options) {
    if (has(*option)) given.push_back(option->name);
  }
  if (given.size() > 1) throw invalid(ticket::join(given, " and ") + " are mutually exclusive");
}

const std::string& Arguments::operand(std::size_t position, std::string_view what) const {
  if (position >= operands_.size())
    throw invalid(text_of("{} is required", what),
                  command_ != nullptr ? text_of("For example: {}", command_->example) : "");
  return operands_[position];
}

std::size_t choose(std::string_view what, std::string_view word, std::string_view choices) {
  const std::vector<std::string> words = ticket::split(choices, '|');
  for (std::size_t at = 0; at < words.size(); ++at) {
    if (ticket::same_word(words[at], word)) return at;
  }
  throw invalid(text_of("invalid {}: {}", what, word), ticket::suggest(word, words));
}

}  // namespace tk::cli
