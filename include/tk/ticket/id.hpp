#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tk/ticket/text/time.hpp"

namespace tk::ticket {

inline constexpr std::string_view extension = ".md";

/// A ticket's name. Holding one proves that `file_name()` is a visible file directly inside the
/// ticket directory, and printable.
class Id {
 public:
  static std::optional<Id> parse(std::string_view text);
  /// For text that has been checked before, such as a listed row's. Throws if it is not an ID.
  explicit Id(std::string_view text);

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] std::string file_name() const { return text_ + std::string(extension); }

  bool operator==(const Id&) const = default;
  bool operator<(const Id& other) const { return text_ < other.text_; }

 private:
  std::string text_;
};

/// Whether `text` could be an `Id`.
bool is_usable_id(std::string_view text);
/// Whether a reference looks like an ID that a tool made, rather than like prose or debris.
bool is_well_formed_id(std::string_view text);
inline constexpr std::string_view slug_separators = "-_ ";
/// Whether a file's name is `id` with more words after it, as in `ID-some-slug`.
constexpr bool is_slug_of(std::string_view name, std::string_view id) {
  return !id.empty() && name.size() > id.size() && name.starts_with(id) &&
         slug_separators.find(name[id.size()]) != std::string_view::npos;
}
/// Whether a file of this name is looked at: it ends in `.md` and is not hidden.
bool is_ticket_name(std::string_view file_name);
constexpr std::string_view without_extension(std::string_view file_name) {
  return file_name.substr(0, file_name.size() - extension.size());
}

/// The words of a text that could be whole IDs of ASCII. `gh-1` is not named by `gh-12` or `gh-1.2`.
std::vector<std::string_view> id_words_in(std::string_view text);

/// Whether `id` is one of those words. One that is not such a word is looked for as it is.
bool names_id(std::string_view text, std::string_view id);

/// 7 base32 digits for the second and 4 for its fraction, so that IDs sort by creation.
Id time_ordered_id(Time time);
/// Whether it has the shape of those, or of the Go `tk`'s, which have no fraction.
bool is_time_ordered(std::string_view id);

/// The prefix for a project folder: `my-project` gives `mp`, and `kernel` gives `ker`.
std::string prefix_for(std::string_view folder_name);

}  // namespace tk::ticket
