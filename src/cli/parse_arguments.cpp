#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "tk/cli/arguments.hpp"
#include "tk/os/error.hpp"
#include "tk/ticket/text.hpp"

// The one file that knows CLI11.
namespace tk::cli {
namespace {

// CLI11 reads meaning into some text: `--tags=` takes the next word as its value, and a title such
// as `-h is broken` is a flag. So all that is text goes in behind this byte, which no argument can hold.
constexpr char shield = '\0';

std::string unshielded(std::string text) {
  if (text.starts_with(shield)) text.erase(0, 1);
  return text;
}

bool is_flag(std::string_view word, Options options, bool in_text) {
  if (word.size() < 2 || word[0] != '-' || ticket::is_digit(word[1])) return false;
  const bool is_long = word[1] == '-';
  const std::string_view name = word.substr(0, is_long ? word.find('=') : 2);
  const Option* option = find_option(options, name);
  if (in_text) return is_long && option != nullptr;
  const bool has_value_attached =
      option != nullptr && !option->value.empty() && word != name && !ticket::is_space(word[name.size()]);
  return has_value_attached || std::none_of(word.begin(), word.end(), ticket::is_space);
}

std::vector<std::string> shielded(const WordList& words, Options options, bool ends_in_text) {
  std::vector<std::string> result;
  bool flags_ended = false;
  bool expects_value = false;
  bool in_text = false;
  for (const std::string_view word : words) {
    if (!expects_value && !flags_ended && word == "--") {
      flags_ended = true;
    } else if (expects_value || flags_ended || !is_flag(word, options, in_text)) {
      result.push_back(std::string(1, shield).append(word));
      in_text = in_text || (ends_in_text && !expects_value);
      expects_value = false;
    } else {
      const Option* option = find_option(options, word);
      expects_value = option != nullptr && !option->value.empty();
      result.emplace_back(word);
      if (word.starts_with("--") && word.find('=') == word.size() - 1) result.back() += shield;
    }
  }
  if (expects_value) throw invalid(text_of("{} needs a value", words.back()));
  return result;
}

std::string help_hint(const Command* command) {
  return text_of("See `tk help{}{}`.", command != nullptr ? " " : "",
                 command != nullptr ? command->name : "");
}

Error unknown_flag(std::string_view word, Options options, const Command* command) {
  const std::string_view name = word.substr(0, word.find('='));
  std::vector<std::string> names;
  for (const Option* option : options) names.emplace_back(option->name);
  const std::string nearest = ticket::did_you_mean(name, names);
  return invalid(text_of("unknown flag: {}", name), nearest.empty() ? help_hint(command) : nearest);
}

}  // namespace

Arguments::Arguments(const Command* command, const WordList& words) {
  const std::vector<const Option*> options = options_of(command);
  std::vector<std::string> input =
      shielded(words, options, command != nullptr && command->operands.end_in_text);
  CLI::App app;
  app.set_help_flag();
  app.allow_extras();
  app.allow_windows_style_options(false);
  std::vector<const CLI::Option*> declared;
  for (const Option* option : options) {
    std::string names(option->name);
    if (option->letter != 0) names.append(",-").push_back(option->letter);
    CLI::Option* one =
        option->value.empty() ? app.add_flag(names)->disable_flag_override() : app.add_option(names);
    declared.push_back(one->multi_option_policy(CLI::MultiOptionPolicy::TakeAll));
  }
  try {
    std::reverse(input.begin(), input.end());
    app.parse(input);
  } catch (const CLI::ParseError& error) {
    throw invalid(text_of("bad flag: {}", error.what()), help_hint(command));
  }
  for (std::size_t at = 0; at < options.size(); ++at) {
    for (const std::string& text : declared[at]->results())
      given_.emplace_back(options[at], unshielded(text));
  }
  for (const std::string& word : app.remaining()) {
    if (!word.starts_with(shield)) throw unknown_flag(word, options, command);
    operands_.push_back(unshielded(word));
  }
  const std::size_t most = command != nullptr ? command->operands.most : 0;
  if (operands_.size() > most) throw invalid("unexpected argument: " + operands_[most], help_hint(command));
}

}  // namespace tk::cli
