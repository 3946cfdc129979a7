#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tk/ticket/model.hpp"
#include "tk/ticket/text/time.hpp"

/// The one rule for whether two versions are of the same ticket.
namespace tk::ticket {

/// What tells one ticket from another. Each part is empty if the file does not give it.
struct Identity {
  /// The file's name, and what its `id:` says.
  std::string name;
  std::string written_id{};
  /// Its `renamed-from:`, oldest first.
  std::vector<std::string> former_ids{};
  std::optional<Time> created{};
  std::string title{};
  /// A hash of its text, without the title and notes.
  std::size_t description = 0;
};

/// Reads as much as it can of any file, so that a fault elsewhere in it does not hide whose it is. If `name`
/// is not known, `id:` stands in for it.
Identity identity_of(std::string_view bytes, std::string_view name = {});

/// The same from a summary, which has no description.
Identity identity_of(std::string_view name, const Summary& summary);

enum class Kinship : std::uint8_t {
  same,
  renamed,
  unclear,  ///< There are signs both ways, so a merge must not decide it alone.
  different,
};

/// Versions are of one ticket if they began under one ID, by their records, and were not created at different
/// times. Without a record, as after `git mv`, the one guess is that they share both a title and a creation
/// time.
Kinship kinship(const Identity& before, const Identity& after);
/// Whether two values of `created:` are one time, however each is spelt.
bool is_same_creation(std::string_view one, std::string_view other);

/// What became of one of several tickets.
struct Heir {
  /// Its place among the later ones.
  std::size_t at;
  Kinship kinship;
};
/// For each of `before`, the one of `after` that has the best claim to be it, if any has and no other has as
/// good a claim. Files that have only their name in common are paired too, as `different`.
std::vector<std::optional<Heir>> find_heirs(std::span<const Identity> before,
                                            std::span<const Identity> after);

}  // namespace tk::ticket
