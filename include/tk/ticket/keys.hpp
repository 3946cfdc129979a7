#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "tk/ticket/model.hpp"
#include "tk/ticket/value.hpp"

/// The one table of the keys that mean something to us. Reading, comparing, filtering and printing go by it.
namespace tk::ticket {

/// In the order of the table, which is that of a ticket's JSON object.
enum class Key : std::uint8_t {
  id,
  status,
  priority,
  type,
  title,
  blocked_by,
  created,
  parent,
  closed,
  assignee,
  tags,
  links,
  external_ref,
  due,
  defer,
  renamed_from,
  deps,
  schema_version,
  unknown,  ///< A key of the user's own.
};
inline constexpr std::size_t key_count = static_cast<std::size_t>(Key::unknown);

/// What a key's value is, and so which of its spellings are one value.
enum class Meaning : std::uint8_t {
  text,
  status,
  priority,
  type,
  time,       ///< When something happened.
  date,       ///< A day or time that is planned. Any other value under such a key is the user's own.
  reference,  ///< A ticket's ID.
  references,
  words,
  own,  ///< Whatever YAML makes of it.
};

/// When a ticket's JSON object has the key.
enum class Listed : std::uint8_t { always, if_set, never };

/// `Record` is `Summary`, or the cache's view of one, whose members have the same names.
template <typename Record>
struct KeySpec {
  /// As it is written in a file, and in JSON and `--field`. Either is read in any letter case.
  std::string_view name;
  std::string_view column;
  Meaning meaning;
  Listed listed;
  /// Where a record keeps it. The ID, status and priority have places of their own.
  decltype(Record::title) Record::*text = nullptr;
  decltype(Record::tags) Record::*list = nullptr;
};

template <typename Record>
inline constexpr std::array<KeySpec<Record>, key_count + 1> key_table{{
    {"id", "id", Meaning::text, Listed::always},
    {"status", "status", Meaning::status, Listed::always},
    {"priority", "priority", Meaning::priority, Listed::always},
    {"type", "type", Meaning::type, Listed::always, &Record::type},
    {"title", "title", Meaning::text, Listed::always, &Record::title},
    {"blocked-by", "blocked_by", Meaning::references, Listed::always, nullptr, &Record::blockers},
    {"created", "created", Meaning::time, Listed::always, &Record::created},
    {"parent", "parent", Meaning::reference, Listed::if_set, &Record::parent},
    {"closed", "closed", Meaning::time, Listed::if_set, &Record::closed},
    {"assignee", "assignee", Meaning::text, Listed::if_set, &Record::assignee},
    {"tags", "tags", Meaning::words, Listed::if_set, nullptr, &Record::tags},
    {"links", "links", Meaning::references, Listed::if_set, nullptr, &Record::links},
    {"external-ref", "external_ref", Meaning::text, Listed::if_set, &Record::external_ref},
    {"due", "due", Meaning::date, Listed::if_set, &Record::due},
    {"defer", "defer", Meaning::date, Listed::if_set, &Record::defer},
    {"renamed-from", "renamed_from", Meaning::words, Listed::if_set, nullptr, &Record::former_ids},
    {"deps", "blocked_by", Meaning::references, Listed::never, nullptr, &Record::blockers},
    {"schema_version", "schema_version", Meaning::text, Listed::never},
    {"", "", Meaning::own, Listed::never},
}};

template <typename Record = Summary>
constexpr const KeySpec<Record>& spec_of(Key key) {
  return key_table<Record>[static_cast<std::size_t>(key)];
}
constexpr std::string_view name_of(Key key) { return spec_of(key).name; }
constexpr Meaning meaning_of(Key key) { return spec_of(key).meaning; }
constexpr bool holds_list(Key key) { return spec_of(key).list != nullptr; }
constexpr bool holds_text(Key key) { return !holds_list(key) && key != Key::unknown; }

/// Whether a view of a ticket lists the key as it is. The others have places in its head or among its
/// relations.
constexpr bool is_fact(Key key) {
  const bool is_relation = meaning_of(key) == Meaning::reference || meaning_of(key) == Meaning::references;
  return key > Key::title && !is_relation && key != Key::schema_version;
}

Key key_of(std::string_view name);

/// The keys that a listing can show, in order.
inline constexpr auto listed_keys = [] {
  std::array<Key, static_cast<std::size_t>(Key::deps)> keys{};
  for (std::size_t at = 0; at < keys.size(); ++at) keys[at] = static_cast<Key>(at);
  return keys;
}();

/// Either is read in either dialect.
inline constexpr std::array blocker_keys{Key::blocked_by, Key::deps};

/// A status, type or priority in its usual spelling. Any other value is left as it is.
Value plain_value(Key key, Value value, const Vocabulary& vocabulary);
/// Whether two values of this key are equal, or just two spellings of one word, priority, time or date.
bool mean_the_same(Key key, const Value& a, const Value& b);

}  // namespace tk::ticket
