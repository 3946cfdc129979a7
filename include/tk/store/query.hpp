#pragma once

#include <bitset>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "tk/cache/orders.hpp"
#include "tk/ticket/text/calendar.hpp"

namespace tk::store {

using cache::Relation;
using cache::Row;

/// Lists leave the archive out unless they are asked for it. What is said about one ticket takes it in.
enum class Scope : std::uint8_t { live, archive, all };

inline bool is_in(Scope scope, const Row& row) {
  return scope != (row.is_archived() ? Scope::live : Scope::archive);
}

/// What a row must be. Every part must hold; within a list, any one member will do.
struct Filter {
  std::vector<ticket::Stage> stages{};
  /// Words as written, so `closed` does not take in `done`.
  std::vector<std::string> statuses{};
  std::vector<ticket::Priority> priorities{};
  std::vector<std::string> types{};
  /// An empty one stands for those that have none.
  std::vector<std::string> assignees{};
  /// One tag from each group.
  std::vector<std::vector<std::string>> tag_groups{};
  /// The ways in which the parent is written.
  std::vector<std::string> parents{};
  bool roots = false;
  std::vector<std::string> excluded_types{};
  std::vector<std::string> excluded_tags{};
  Scope scope = Scope::live;
};

/// A filter, arranged so that most rows are turned away by their entry alone.
class Matcher {
 public:
  /// `filter` must outlive this.
  explicit Matcher(const Filter& filter);

  [[nodiscard]] bool may_match(const cache::Entry& entry) const {
    const unsigned status =
        (static_cast<unsigned>(entry.stage) & 3U) | (entry.has(cache::Flag::custom_status) ? 4U : 0U);
    return statuses_[status] && types_[static_cast<unsigned>(entry.type) & 7U] &&
           priorities_[static_cast<std::uint8_t>(entry.priority)] &&
           parents_[entry.has(cache::Flag::has_parent) ? 1 : 0];
  }
  /// Whether `may_match` is all there is to ask.
  [[nodiscard]] bool entry_decides() const { return entry_decides_; }
  [[nodiscard]] bool matches(const Row& row) const {
    return may_match(*row.entry) && (entry_decides_ || record_matches(row));
  }

 private:
  [[nodiscard]] bool record_matches(const Row& row) const;

  const Filter& filter_;
  std::bitset<8> statuses_;
  std::bitset<8> types_;
  std::bitset<256> priorities_;
  std::bitset<2> parents_;
  bool entry_decides_;
};

/// Names that are pasted from a page often have a no-break space, which counts as a space.
bool is_same_name(std::string_view a, std::string_view b);

inline constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

}  // namespace tk::store
