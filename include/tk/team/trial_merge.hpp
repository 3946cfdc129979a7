#pragma once

#include <string>
#include <vector>

#include "tk/store/source.hpp"
#include "tk/ticket/merging/merge.hpp"

namespace tk::team {

/// A merge of one ticket that always ends in a file which can be read, and writes none.

/// A ticket's file and where it lies. It is false where there is none.
struct Placed {
  std::string id{};
  std::string bytes{};
  bool archived = false;

  static Placed of(store::TicketFile file) {
    return file.exists() ? Placed{std::string(file.row.id), std::move(file.bytes), file.row.is_archived()}
                         : Placed{};
  }
  explicit operator bool() const { return !id.empty(); }
  bool operator==(const Placed&) const = default;
};

struct Trial {
  Placed result;
  /// The fields on which a real merge would stop. `id` is also for two tickets of one name, and `file` for
  /// what cannot be merged by field.
  std::vector<std::string> conflicts{};
};

/// Both sides must be there. Where they conflict, the result has the value of `favoured`.
Trial try_merge(const ticket::Versions<Placed>& versions, ticket::MergeRules rules, ticket::Side favoured);

/// Gives these fields of a merged file the values that `earlier` has.
void restore_fields(Placed& merged, const Placed& earlier, const std::vector<std::string>& fields);

}  // namespace tk::team
