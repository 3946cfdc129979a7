#include "tk/ticket/format.hpp"

#include "tk/ticket/text.hpp"

namespace tk::ticket {
namespace {

constexpr std::array native_required{Key::id, Key::status, Key::type, Key::priority, Key::created};
constexpr std::array native_layout{Key::id,     Key::schema_version, Key::assignee,     Key::blocked_by,
                                   Key::closed, Key::created,        Key::external_ref, Key::links,
                                   Key::parent, Key::priority,       Key::status,       Key::tags,
                                   Key::type};
constexpr std::array native_kept{Key::blocked_by};

constexpr std::array classic_required{Key::status};
constexpr std::array classic_layout{Key::id,       Key::status,       Key::closed, Key::deps,
                                    Key::links,    Key::created,      Key::type,   Key::priority,
                                    Key::assignee, Key::external_ref, Key::parent, Key::tags};
constexpr std::array classic_kept{Key::deps, Key::links};

constexpr FileFormat native_format{
    .required = native_required,
    .layout = native_layout,
    .kept_when_empty = native_kept,
    .blocker_key = Key::blocked_by,
    .highest_priority = 1,
    .strict = true,
    .keeps_title_indent = false,
    .records_closing_time = true,
    .ends_with_blank_line = false,
    .value_place = Place::value,
    .item_place = Place::list_item,
};

constexpr FileFormat classic_format{
    .required = classic_required,
    .layout = classic_layout,
    .kept_when_empty = classic_kept,
    .blocker_key = Key::deps,
    .highest_priority = 0,
    .strict = false,
    .keeps_title_indent = true,
    .records_closing_time = false,
    .ends_with_blank_line = true,
    .value_place = Place::bare_value,
    .item_place = Place::bare_item,
};

// The size and the two end letters, in either case, tell the keys apart.
constexpr std::size_t cell_of(std::string_view name) {
  return name.size() % 16 * 32 + static_cast<std::size_t>(name.front() + name.back()) % 32;
}

constexpr std::array<Key, 512> keys_by_cell = [] {
  std::array<Key, 512> keys{};
  keys.fill(Key::unknown);
  for (std::size_t at = 0; at < key_names.size(); ++at)
    keys.at(cell_of(key_names.at(at))) = static_cast<Key>(at);
  return keys;
}();
static_assert(std::count(keys_by_cell.begin(), keys_by_cell.end(), Key::unknown) ==
              keys_by_cell.size() - key_names.size());

}  // namespace

Key key_of(std::string_view name) {
  if (name.empty()) return Key::unknown;
  const Key key = keys_by_cell[cell_of(name)];
  return key != Key::unknown && (name_of(key) == name || same_word(name_of(key), name)) ? key : Key::unknown;
}

const FileFormat& format_of(Dialect dialect) {
  return dialect == Dialect::native ? native_format : classic_format;
}

}  // namespace tk::ticket
