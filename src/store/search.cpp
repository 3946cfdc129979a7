#include "tk/store/search.hpp"

#include <cstring>

#include "tk/os/error.hpp"
#include "tk/ticket/encoding.hpp"
#include "tk/ticket/text.hpp"
#include "tk/ticket/unicode.hpp"

namespace tk::store {
namespace {

// std::string_view::find stops at every first letter; memmem skips ahead.
bool holds(std::string_view text, std::string_view word) {
  return ::memmem(text.data(), text.size(), word.data(), word.size()) != nullptr;
}

}  // namespace

Search::Search(const std::vector<std::string>& texts) {
  std::string folded;
  ticket::fold_case(ticket::join(texts, " "), folded);
  std::replace_if(folded.begin(), folded.end(), ticket::is_space, ' ');
  words_ = ticket::split(folded, ' ');
  if (words_.empty()) throw invalid("search text is required");
}

bool Search::matches(std::string_view bytes) const {
  thread_local std::string folded;
  std::string storage;
  ticket::fold_case(ticket::decode_lazily(bytes, storage), folded);
  return std::all_of(words_.begin(), words_.end(),
                     [&](const std::string& word) { return holds(folded, word); });
}

std::vector<Row> Search::among(const Tickets& tickets, const std::vector<Row>& rows) const {
  return tickets.where(rows, [&](const Row&, std::string_view bytes) { return matches(bytes); });
}

std::string Search::best_line(std::string_view bytes) const {
  const std::string text = ticket::decode_to_utf8(bytes);
  std::string folded;
  std::string_view best;
  std::ptrdiff_t best_score = 0;
  int fences = 0;
  for (ticket::Lines lines(text); lines.next();) {
    if (ticket::trim(lines.line()) == "---") ++fences;
    ticket::fold_case(lines.line(), folded);
    const auto count = std::count_if(words_.begin(), words_.end(),
                                     [&](const std::string& word) { return holds(folded, word); });
    const std::ptrdiff_t score = count == 0 ? 0 : count * 2 + (fences >= 2 ? 1 : 0);
    if (score <= best_score) continue;
    best = lines.line();
    best_score = score;
  }
  return std::string(ticket::trim(best));
}

}  // namespace tk::store
