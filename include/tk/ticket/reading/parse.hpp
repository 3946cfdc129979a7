#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "tk/os/error.hpp"
#include "tk/ticket/model.hpp"

namespace tk::ticket {

/// Raise this when the same bytes would be read or cached differently, so that old caches are rebuilt.
inline constexpr std::uint32_t parser_revision = 9;

/// How much of a file is read first. A listing looks for an unknown code page only this far, or to
/// the title if that is further, so that the rest can stay unread.
inline constexpr std::size_t first_part_size = 1024;

struct Parsed {
  Summary summary;
  /// A value we could not be sure of, with its line. The ticket is still usable.
  std::optional<Error> doubt;
};

/// Reads the whole file of ticket `id`. Nothing if it is Markdown but not a ticket; throws, naming
/// the cause, if it is a damaged one.
std::optional<Parsed> parse(std::string_view bytes, std::string_view id, const Vocabulary& vocabulary);

/// Reads the start of a file. Gives what `parse` would if that much settles it, else nothing.
std::optional<Parsed> parse_start(std::string_view bytes, std::string_view id, const Vocabulary& vocabulary);

/// Throws if a file of this size is over the limit.
void check_file_size(std::uint64_t size);

}  // namespace tk::ticket
