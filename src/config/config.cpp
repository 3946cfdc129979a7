#include "tk/config/config.hpp"

#include <cmath>
#include <utility>

#include "tk/config/json_reader.hpp"
#include "tk/os/directory.hpp"
#include "tk/os/environment.hpp"
#include "tk/os/error.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/id.hpp"
#include "tk/ticket/text/encoding.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::config {
namespace {

using ticket::same_word;

std::string text_setting(std::string_view key, const JsonValue& value) {
  if (!value.IsString()) throw invalid(text_of("{} must be a string", key));
  std::string text(ticket::trim(string_of(value)));
  if (std::any_of(text.begin(), text.end(), ticket::is_control))
    throw invalid(text_of("{} cannot hold control characters", key));
  return text;
}

std::string path_setting(const std::string& text, const std::string& base) {
  std::string as_written = os::join_path(base, text);
  if ((text.starts_with('~') || ticket::contains(text, "\\")) && os::status_of_path(as_written))
    return as_written;
  return os::join_path(base, with_home(ticket::replace_all(text, "\\", "/")));
}

std::chrono::seconds seconds_setting(const JsonValue& value) {
  if (value.IsString() && same_word(ticket::trim(string_of(value)), "never")) return never;
  constexpr double longest = 1e9;
  double seconds = value.IsNumber() ? value.GetDouble() : -1;
  if (value.IsString()) seconds = ticket::to_number<int>(ticket::trim(string_of(value))).value_or(-1);
  if (seconds < 0 || seconds != std::floor(seconds))
    throw invalid(R"(verify_after must be a whole number of seconds, 0 or more, or "never")");
  return std::chrono::seconds(static_cast<std::int64_t>(std::min(seconds, longest)));
}

bool switch_setting(std::string_view key, const JsonValue& value) {
  if (value.IsBool()) return value.GetBool();
  const std::string word = value.IsString() ? ticket::lowered(ticket::trim(string_of(value))) : "";
  if (word == "true" || word == "on") return true;
  if (word == "false" || word == "off") return false;
  throw invalid(text_of("{} must be true or false", key));
}

// A list, or its items between commas.
std::vector<std::string> list_setting(std::string_view key, const JsonValue& value) {
  if (value.IsString()) return ticket::split(text_setting(key, value), ',');
  if (!value.IsArray()) throw invalid(text_of("{} must be a list of words", key));
  std::vector<std::string> words;
  for (const auto& word : value.GetArray()) words.push_back(text_setting(text_of("a word in {}", key), word));
  std::erase(words, "");
  return words;
}

std::set<Condition> conditions_setting(std::string_view key, const JsonValue& value) {
  std::set<Condition> conditions;
  for (const std::string& word : list_setting(key, value)) {
    const auto* found = std::find(condition_names.begin(), condition_names.end(), ticket::lowered(word));
    if (found == condition_names.end())
      throw invalid(text_of("{} has no condition {}", key, word),
                    ticket::suggest(word, {condition_names.begin(), condition_names.end()}));
    conditions.insert(static_cast<Condition>(found - condition_names.begin()));
  }
  return conditions;
}

void add_status(const std::string& word, ticket::Stage stage, ticket::Vocabulary& vocabulary) {
  if (word.empty() || ticket::contains(word, ","))
    throw invalid("a word in statuses cannot be empty or hold a comma");
  const auto known = vocabulary.find(word);
  const bool taken =
      known && (known->word == name_of(known->stage) || ticket::includes(vocabulary.extra(), *known));
  if (taken && known->stage != stage) throw invalid(text_of("statuses puts {} in two stages", word));
  if (!taken) vocabulary.add({word, stage});
}

void read_statuses(const JsonValue& value, ticket::Vocabulary& vocabulary) {
  if (!value.IsObject()) throw invalid(R"(statuses must be an object such as {"in_progress": ["review"]})");
  vocabulary.forget_statuses();
  for (const auto& member : value.GetObject()) {
    const std::string name = string_of(member.name);
    const auto stage = ticket::Vocabulary().find(name);
    if (!stage || stage->word != name_of(stage->stage))
      throw invalid(text_of("statuses has no stage {} (use open, in_progress or closed)", name));
    if (!member.value.IsArray()) throw invalid(text_of("statuses.{} must be a list of words", name));
    for (const auto& word : member.value.GetArray())
      add_status(text_setting("a word in statuses", word), stage->stage, vocabulary);
  }
}

void read_types(const JsonValue& value, ticket::Vocabulary& vocabulary) {
  const std::vector<std::string> words = list_setting("types", value);
  if (ticket::contains(ticket::join(words, ""), ",")) throw invalid("a word in types cannot hold a comma");
  vocabulary.set_types(words);
}

void read_setting(std::string_view key, const JsonValue& value, const std::string& base, Origin origin,
                  Config& config) {
  if (same_word(key, "ticket_dir")) {
    if (const std::string path = text_setting(key, value); !path.empty())
      config.ticket_dir = path_setting(path, base);
  } else if (same_word(key, "editor")) {
    config.editor = text_setting(key, value);
    if (origin == Origin::user) config.trusted_editor = config.editor;
  } else if (same_word(key, "dialect")) {
    config.dialect = ticket::dialect_of(text_setting(key, value));
    if (!config.dialect) throw invalid("dialect must be native or classic");
  } else if (same_word(key, "rules")) {
    config.rules = switch_setting(key, value);
  } else if (same_word(key, "id_prefix")) {
    config.id_prefix = text_setting(key, value);
    if (!config.id_prefix.empty()) check_id_prefix(config.id_prefix);
  } else if (same_word(key, "verify_after")) {
    config.verify_after = seconds_setting(value);
  } else if (same_word(key, "remote") && value.IsString()) {
    config.remote = text_setting(key, value);
  } else if (same_word(key, "remote_timeout")) {
    constexpr int a_day = 86'400;
    if (!value.IsInt() || value.GetInt() < 1 || value.GetInt() > a_day)
      throw invalid("remote_timeout must be a whole number of seconds, from 1 to 86400");
    config.remote_timeout = std::chrono::seconds(value.GetInt());
  } else if (same_word(key, "queue_order")) {
    config.queue_order = list_setting(key, value);
  } else if (same_word(key, "inherit_blockers")) {
    config.inherit_blockers = switch_setting(key, value);
  } else if (same_word(key, "close_requires")) {
    config.close_requires = conditions_setting(key, value);
  } else if (same_word(key, "statuses")) {
    read_statuses(value, config.vocabulary);
  } else if (same_word(key, "types")) {
    read_types(value, config.vocabulary);
  } else if (key.find_first_of("$/#_") != 0) {  // Such keys are comments, or for an editor.
    config.unknown_keys.push_back(
        {std::string(key),
         ticket::nearest_to(key, {"ticket_dir", "editor", "dialect", "rules", "id_prefix", "verify_after",
                                  "remote", "remote_timeout", "statuses", "types", "queue_order",
                                  "inherit_blockers", "close_requires"})});
  }
}

// For a file in an unknown code page, whose comments do no harm. A folder that is there already stays in use.
bool would_be_garbled(const Config& before, const Config& after, const std::string& base) {
  const auto is_new = [](std::string_view old, std::string_view text) {
    return old != text && !ticket::is_all_ascii(text);
  };
  const std::string_view folder =
      std::string_view(after.ticket_dir).substr(after.ticket_dir.starts_with(base) ? base.size() : 0);
  return (before.ticket_dir != after.ticket_dir && is_new("", folder) &&
          !os::status_of_path(after.ticket_dir)) ||
         is_new(before.id_prefix, after.id_prefix) ||
         is_new(ticket::join(before.vocabulary.types(), " "), ticket::join(after.vocabulary.types(), " ")) ||
         is_new(ticket::join(before.vocabulary.words(), " "), ticket::join(after.vocabulary.words(), " "));
}

}  // namespace

void check_id_prefix(std::string_view prefix) {
  if (!ticket::is_well_formed_id(prefix) || prefix.starts_with('-'))
    throw invalid("id_prefix must be letters, digits, `_`, `-` and `.`, and not start with the last two");
}

std::string with_home(std::string_view path) {
  const std::string_view first = path.substr(0, path.find('/'));
  const auto home =
      first == "~" || first == "$HOME" || first == "${HOME}" ? os::variable("HOME") : std::nullopt;
  return home ? std::string(*home).append(path.substr(first.size())) : std::string(path);
}

void read_config(std::string_view bytes, const std::string& base, Origin origin, Config& config) {
  try {
    const Config before = config;
    JsonDocument document;
    // The line feed ends a comment on the last line, which RapidJSON 1.1 would refuse.
    parse_json(ticket::decode_to_utf8(bytes) + '\n', JsonStyle::relaxed, 1, document);
    if (document.IsNull()) return;
    if (!document.IsObject()) throw invalid("expected a JSON object");
    for (const auto& member : std::as_const(document).GetObject()) {
      if (!member.value.IsNull())
        read_setting(ticket::trim(string_of(member.name)), member.value, base, origin, config);
    }
    if (const auto doubt = ticket::unknown_code_page(bytes); doubt && would_be_garbled(before, config, base))
      throw invalid(doubt->cause(), doubt->hint());
  } catch (const Error& error) {
    throw invalid("invalid config file: " + error.cause(), error.hint());
  }
}

}  // namespace tk::config
