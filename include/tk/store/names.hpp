#pragma once

#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "tk/store/tickets.hpp"
#include "tk/ticket/text/naming.hpp"

namespace tk::store {

/// The names by which text can mean some tickets: each one's ID, with and without any slug, and the former
/// IDs that still lead to it.
class Names {
 public:
  Names(const Tickets& tickets, std::span<const Row> rows);

  [[nodiscard]] const std::vector<std::string>& all() const { return all_; }
  /// The IDs of those that `text` names, once each. They last as long as this does.
  [[nodiscard]] std::vector<std::string_view> in(std::string_view text, ticket::Passage passage) const;

 private:
  void add(std::string_view name, std::string_view id);

  std::vector<std::string> all_;
  std::unordered_map<std::string, std::string> ids_;
  /// Those that are not one word of ASCII.
  std::vector<std::string> phrases_;
};

}  // namespace tk::store
