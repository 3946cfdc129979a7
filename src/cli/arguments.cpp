#include "tk/cli/arguments.hpp"

#include "tk/cli/commands.hpp"
#include "tk/os/error.hpp"
#include "tk/ticket/text.hpp"

namespace tk::cli {
namespace {

Error empty_value(const Option& option) {
  return invalid(text_of("empty value not allowed: {}", option.name));
}

}  // namespace

std::vector<const Option*> options_of(const Command* command) {
  std::vector<const Option*> options =
      command != nullptr ? command->own_options() : std::vector<const Option*>();
  options.insert(options.end(), global::options.begin(), global::options.end());
  return options;
}

const Option* find_option(Options options, std::string_view word) {
  for (const Option* option : options) {
    if (word == option->name || (word.size() == 2 && word[0] == '-' && word[1] == option->letter))
      return option;
  }
  return nullptr;
}

Invocation split_invocation(std::span<const std::string_view> words) {
  Invocation invocation;
  std::size_t at = 0;
  while (at < words.size() && !invocation.name) {
    const std::string_view word = words[at++];
    if (word.starts_with('-')) {
      invocation.before.push_back(word);
      const Option* option = find_option(global::options, word);
      if (option != nullptr && !option->value.empty() && at < words.size())
        invocation.before.push_back(words[at++]);
    } else if (word == super_command.name && at < words.size() && !words[at].starts_with('-')) {
      invocation.built_in_only = true;
    } else {
      invocation.name = word;
    }
  }
  if (!invocation.name) return invocation;
  if (at < words.size())
    invocation.command = find_command(std::string(*invocation.name).append(" ").append(words[at]));
  if (invocation.command != nullptr) {
    ++at;
  } else {
    invocation.command = find_command(*invocation.name);
  }
  invocation.after.assign(words.begin() + static_cast<std::ptrdiff_t>(at), words.end());
  return invocation;
}

std::optional<std::string> Arguments::value(const Option& option) const {
  const auto found =
      std::find_if(given_.rbegin(), given_.rend(), [&](const auto& one) { return one.first == &option; });
  return found == given_.rend() ? std::nullopt : std::optional(found->second);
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

void Arguments::check_exclusive(std::initializer_list<const Option*> options) const {
  WordList given;
  for (const Option* option : options) {
    if (has(*option)) given.push_back(option->name);
  }
  if (given.size() > 1) throw invalid(ticket::join(given, " and ") + " are mutually exclusive");
}

const std::string& Arguments::operand(std::size_t position, std::string_view what) const {
  if (position >= operands_.size()) throw invalid(text_of("{} is required", what));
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
