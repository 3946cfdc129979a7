#include "tk/ticket/format.hpp"

namespace tk::ticket {
namespace {

constexpr std::array native_required{Key::id, Key::status, Key::type, Key::priority, Key::created};
constexpr std::array native_layout{
    Key::id,          Key::schema_version, Key::assignee, Key::blocked_by, Key::closed,
    Key::created,     Key::external_ref,   Key::links,    Key::parent,     Key::priority,
    Key::status,      Key::tags,           Key::type,     Key::due,        Key::defer,
    Key::renamed_from};
constexpr std::array native_kept{Key::blocked_by};

constexpr std::array classic_required{Key::status};
constexpr std::array classic_layout{Key::id,       Key::status,       Key::closed,      Key::deps,
                                    Key::links,    Key::created,      Key::type,        Key::priority,
                                    Key::assignee, Key::external_ref, Key::parent,      Key::tags,
                                    Key::due,      Key::defer,        Key::renamed_from};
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
    .value_place = Position::value,
    .item_place = Position::list_item,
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
    .value_place = Position::bare_value,
    .item_place = Position::bare_item,
};

}  // namespace

const FileFormat& format_of(Dialect dialect) {
  return dialect == Dialect::native ? native_format : classic_format;
}

}  // namespace tk::ticket
