#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "tk/store/tickets.hpp"

namespace tk::store {

/// Higher is better.
using Scores = std::unordered_map<const cache::Entry*, double>;

/// The words of a search, ready to be looked for in any letter case.
class Search {
 public:
  /// Each of `texts` is split at white space. Throws if that leaves no word.
  explicit Search(const std::vector<std::string>& texts);

  /// Those of `rows` whose file holds every word. The files are read in parallel.
  [[nodiscard]] std::vector<Row> among(const Tickets& tickets, const std::vector<Row>& rows) const;

  /// The same, with how well each matches: by the number of words in its title, and then by BM25.
  [[nodiscard]] std::vector<Row> among(const Tickets& tickets, const std::vector<Row>& rows,
                                       Scores& scores) const;
  /// The line of a file that holds the most words; of equals, the first one of the body.
  [[nodiscard]] std::string best_line(std::string_view bytes) const;

  /// Whether text that `ticket::fold_case` has made holds every word.
  [[nodiscard]] bool is_in(std::string_view folded) const;

 private:
  [[nodiscard]] bool matches(std::string_view bytes) const;

  std::vector<std::string> words_;
};

}  // namespace tk::store
