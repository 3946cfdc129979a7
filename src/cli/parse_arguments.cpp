#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "tk/cli/arguments.hpp"
#include "tk/cli/hints.hpp"
#include "tk/os/error.hpp"
#include "tk/ticket/text/text.hpp"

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

using Places = std::vector<std::pair<const Option*, std::size_t>>;

/// Sorts words into flags and text, and shields the text.
class Shielder {
 public:
  /// With `titles_first`, `-all is broken` is text, rather than `-a` and its value.
  Shielder(Options options, bool ends_in_text, bool titles_first)
      : options_(options), ends_in_text_(ends_in_text), titles_first_(titles_first) {}

  std::vector<std::string> run(const WordList& words) {
    for (auto word = words.begin(); word != words.end(); ++word) {
      words_left_ = words.end() - word - 1;
      // Once prose has begun, all is prose, except for global flags after a single quoted text.
      if (ends_in_text_ && operands_ == 2 && !flags_ended_)
        flags_ended_ = !are_output_flags({word, words.end()});
      if (!flags_ended_ && *word == "--") {
        flags_ended_ = true;
      } else if (flags_ended_ || !is_flag(*word)) {
        add_text(*word);
        ++operands_;
      } else if (add_flag(*word)) {
        if (word + 1 == words.end()) throw invalid(text_of("{} needs a value", *word));
        add_text(*++word);
      }
    }
    return std::move(result_);
  }

  [[nodiscard]] std::size_t operands() const { return operands_; }
  /// Each flag, and how many operands stand before it.
  [[nodiscard]] const Places& places() const { return places_; }

 private:
  static bool are_output_flags(std::span<const std::string_view> words) {
    for (std::size_t at = 0; at < words.size(); ++at) {
      if (words[at] == global::color.name && at + 2 <= words.size()) {
        ++at;
      } else if (words[at] != changes::json.name && words[at] != global::verify.name &&
                 words[at] != global::no_cache.name && !words[at].starts_with("--color=")) {
        return false;
      }
    }
    return true;
  }

  [[nodiscard]] bool is_flag(std::string_view word) const {
    if (word.size() < 2 || word[0] != '-' || ticket::is_digit(word[1])) return false;
    const bool is_long = word[1] == '-';
    const std::string_view name = word.substr(0, is_long ? word.find('=') : 2);
    const Option* option = find_option(options_, name);
    // In a note or a title, these were text before they were flags.
    if (option == &global::remote && (ends_in_text_ ? operands_ > 0 : ticket::contains(word, " ")))
      return false;
    if (option == &global::recursive && ends_in_text_ && operands_ > 0) return false;
    // As the start of longer prose, `--json` was text before it was a flag.
    if (ends_in_text_ && operands_ == 1 && option == &changes::json && words_left_ > 1) return false;
    if (ends_in_text_ && operands_ > 0 && (option == nullptr || (!is_long && word != name))) return false;
    if (std::none_of(word.begin(), word.end(), ticket::is_space)) return true;
    return option != nullptr && !option->value.empty() &&
           (is_long || word[2] == '=' || (!titles_first_ && !ticket::is_space(word[2])));
  }

  void add_text(std::string_view text) { result_.push_back(std::string(1, shield).append(text)); }

  // True if the next word is its value.
  bool add_flag(std::string_view word) {
    const std::size_t equals = word.find('=');
    const Option* option = find_option(options_, word.substr(0, equals));
    const bool takes_value = option != nullptr && !option->value.empty();
    places_.emplace_back(option != nullptr ? option : find_option(options_, word.substr(0, 2)), operands_);
    result_.emplace_back(takes_value ? option->name : word);
    if (takes_value && equals != std::string_view::npos) add_text(word.substr(equals + 1));
    return takes_value && equals == std::string_view::npos;
  }

  Options options_;
  bool ends_in_text_;
  bool titles_first_;
  std::vector<std::string> result_;
  Places places_;
  std::size_t operands_ = 0;
  std::ptrdiff_t words_left_ = 0;
  bool flags_ended_ = false;
};

std::vector<std::string> shielded(const WordList& words, Options options, const Operands& operands,
                                  Places& places) {
  Shielder shielder(options, operands.end_in_text, false);
  std::vector<std::string> result = shielder.run(words);
  // With no operand left, a word that was read as a flag and its value is more likely the title.
  if (shielder.operands() == 0 && operands.most > 0) {
    shielder = Shielder(options, operands.end_in_text, true);
    result = shielder.run(words);
  }
  places = shielder.places();
  return result;
}

// Declaring a flag costs CLI11 half a kilobyte, so it is told only of those that the words could mean.
bool could_be_meant(const Option& option, const std::vector<std::string>& words) {
  return std::any_of(words.begin(), words.end(), [&](const std::string& word) {
    if (!word.starts_with("--"))
      return word.starts_with('-') && option.letter != 0 && word.find(option.letter) != std::string::npos;
    return word.starts_with(option.name) || (!option.alias.empty() && word.starts_with(option.alias));
  });
}

std::string help_hint(const Command* command) {
  return text_of("See `tk help{}{}`.", command != nullptr ? " " : "",
                 command != nullptr ? command->name : "");
}

Error unknown_flag(std::string_view word, Options options, const Command* command) {
  const std::string_view name = word.substr(0, word.find('='));
  if (command != nullptr && find_option(global::revision_options, name) != nullptr)
    return invalid(
        text_of("{} is only for commands that read, and {} works on the files", name, command->name));
  std::vector<std::string> names;
  for (const Option* option : options) names.emplace_back(option->name);
  std::string nearest = command != nullptr ? hint_for_flag(*command, name) : "";
  if (nearest.empty()) nearest = ticket::did_you_mean(name, names);
  return invalid(text_of("unknown flag: {}", name), nearest.empty() ? help_hint(command) : nearest);
}

}  // namespace

Arguments::Arguments(const Command* command, const WordList& words) : command_(command) {
  const std::vector<const Option*> options = options_of(command);
  std::vector<std::string> input =
      shielded(words, options, command != nullptr ? command->operands : Operands{}, places_);
  CLI::App app;
  app.set_help_flag();
  app.allow_extras();
  app.allow_windows_style_options(false);
  std::vector<std::pair<const Option*, const CLI::Option*>> declared;
  for (const Option* option : options) {
    if (!could_be_meant(*option, input)) continue;
    std::string names(option->name);
    if (option->letter != 0) names.append(",-").push_back(option->letter);
    if (!option->alias.empty()) names.append(",").append(option->alias);
    CLI::Option* one =
        option->value.empty() ? app.add_flag(names)->disable_flag_override() : app.add_option(names);
    declared.emplace_back(option, one->multi_option_policy(CLI::MultiOptionPolicy::TakeAll));
  }
  try {
    // CLI11 takes its words from the back.
    std::reverse(input.begin(), input.end());
    app.parse(input);
  } catch (const CLI::ParseError& error) {
    throw invalid(text_of("bad flag: {}", error.what()), help_hint(command));
  }
  for (const auto& [option, parsed] : declared) {
    for (const std::string& text : parsed->results()) given_.emplace_back(option, unshielded(text));
  }
  for (const std::string& word : app.remaining()) {
    if (!word.starts_with(shield)) throw unknown_flag(word, options, command);
    operands_.push_back(unshielded(word));
  }
  const std::size_t most = command != nullptr ? command->operands.most : 0;
  if (operands_.size() <= most) return;
  const std::string hint = command != nullptr ? hint_for_extra_word(*command, operands_[most]) : "";
  throw invalid("unexpected argument: " + operands_[most], hint.empty() ? help_hint(command) : hint);
}

}  // namespace tk::cli
