#include "tk/store/search.hpp"

#include <cmath>
#include <cstring>
#include <numeric>

#include "tk/os/error.hpp"
#include "tk/ticket/text/encoding.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::store {
namespace {

// std::string_view::find stops at every first letter; memmem skips ahead.
bool holds(std::string_view text, std::string_view word) {
  return ::memmem(text.data(), text.size(), word.data(), word.size()) != nullptr;
}

std::uint32_t occurrences(std::string_view text, std::string_view word) {
  std::uint32_t count = 0;
  while (const void* found = ::memmem(text.data(), text.size(), word.data(), word.size())) {
    text.remove_prefix(static_cast<std::size_t>(static_cast<const char*>(found) - text.data()) + word.size());
    ++count;
  }
  return count;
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
  return is_in(folded);
}

bool Search::is_in(std::string_view folded) const {
  return std::all_of(words_.begin(), words_.end(),
                     [&](const std::string& word) { return holds(folded, word); });
}

std::vector<Row> Search::among(const Tickets& tickets, const std::vector<Row>& rows) const {
  return tickets.where(rows, [&](const Row&, std::string_view bytes) { return matches(bytes); });
}

std::vector<Row> Search::among(const Tickets& tickets, const std::vector<Row>& rows, Scores& scores) const {
  const std::size_t width = words_.size();
  std::vector<std::uint32_t> counts(rows.size() * width);
  std::vector<double> lengths(rows.size());
  tickets.bytes(rows, [&](std::size_t at, std::string_view bytes) {
    thread_local std::string folded;
    std::string storage;
    ticket::fold_case(ticket::decode_lazily(bytes, storage), folded);
    lengths[at] = static_cast<double>(folded.size());
    for (std::size_t word = 0; word < width; ++word)
      counts[at * width + word] = occurrences(folded, words_[word]);
  });
  std::vector<double> holders(width);
  for (std::size_t at = 0; at < counts.size(); ++at) holders[at % width] += counts[at] > 0 ? 1 : 0;
  const auto total = static_cast<double>(rows.size());
  const double usual_length = std::accumulate(lengths.begin(), lengths.end(), 0.0) / std::max(total, 1.0);

  // BM25's usual constants, and more than it gives for any number of words.
  constexpr double k1 = 1.2;
  constexpr double b = 0.75;
  constexpr double for_the_title = 1e6;
  std::vector<Row> found;
  std::string title;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    const auto own = std::span(counts).subspan(at * width, width);
    if (ticket::includes(own, 0U)) continue;
    ticket::fold_case(rows[at].brief().title, title);
    double& score = scores[rows[at].entry] = 0;
    for (std::size_t word = 0; word < width; ++word) {
      const double rarity = std::log(1 + (total - holders[word] + 0.5) / (holders[word] + 0.5));
      score += rarity * own[word] * (k1 + 1) / (own[word] + k1 * (1 - b + b * lengths[at] / usual_length));
      if (holds(title, words_[word])) score += for_the_title;
    }
    found.push_back(rows[at]);
  }
  return found;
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
