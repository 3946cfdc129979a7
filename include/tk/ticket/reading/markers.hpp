#pragma once

#include "tk/ticket/merging/merge.hpp"

namespace tk::ticket {

/// A file with conflict markers, taken apart. What stands outside the markers is in every version.
struct Unmarked {
  Versions<std::string> versions;
  /// Every conflict showed its base. Where one did not, the base has no lines in its place.
  bool has_base = true;
};

/// Markers in a closed code fence are usually someone's example.
enum class InCode : std::uint8_t { example, conflict };

/// Nothing if there are no markers. Throws if they do not pair up.
std::optional<Unmarked> unmark(std::string_view bytes, InCode in_code);

/// A line of `file` that is in none of `originals`, and so was typed there, if `result` has lost any word of
/// it.
std::optional<std::string> lost_typing(std::string_view file, const std::vector<std::string_view>& originals,
                                       std::string_view result);

}  // namespace tk::ticket
