#pragma once

#include <string>
#include <vector>

#include "tk/ticket/keys.hpp"
#include "tk/workflow/project.hpp"

namespace tk::workflow {

/// Something that can be asked of every ticket by name: one of our keys, one of the user's own, or a fact
/// that tk works out.
struct Field {
  enum class Kind : std::uint8_t { listed, own, project, path, updated, sequence, relevance };

  Kind kind;
  /// As JSON has it.
  std::string name;
  /// For a listed one.
  ticket::Key key = ticket::Key::unknown;

  bool operator==(const Field&) const = default;
};

/// A name that means nothing to us is a key of the user's own, and so is any after `fields.`.
Field field_named(std::string_view name);

/// Null unless the project sees everywhere, and this is one of the fields that it then has.
const store::UnmergedField* as_unmerged_field(const Project& project, const Field& field);

/// Where a project stands alone, `project` is a key like any other.
inline bool is_own_key(const Project& project, const Field& field) {
  return field.kind == Field::Kind::own || (field.kind == Field::Kind::project && project.name().empty());
}

/// Whether some ticket has this key as one of the user's own.
bool is_in_use(const Tickets& tickets, const std::string& key);

/// Throws for a key of the user's own that no ticket has, archived or not, and names the nearest. `flag` is
/// what it was given to.
void check_in_use(const Project& project, const Tickets& tickets, const Field& field, std::string_view flag);

/// The field that was given to `flag` for its values. Throws as `check_in_use` does, and for one that only
/// sorts.
Field field_with_values(const Project& project, const Tickets& tickets, std::string_view name,
                        std::string_view flag);

/// One for each row. It is null where the field is not set. Keys of the user's own cost a read of each file.
std::vector<ticket::Value> values_of(Project& project, const Tickets& tickets, const std::vector<Row>& rows,
                                     const Field& field);

}  // namespace tk::workflow
