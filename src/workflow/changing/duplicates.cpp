#include <algorithm>

#include "tk/os/format.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/workflow/changing/references.hpp"
#include "tk/workflow/changing/transitions.hpp"
#include "tk/workflow/reading/listing.hpp"

namespace tk::workflow {
namespace {

// Signs within a word or of its own, as in `v1.2` and `C++`, tell titles apart.
std::vector<std::string> words_of(std::string_view title) {
  constexpr std::string_view punctuation = ".,;:!?\"'`()[]-";
  std::string folded;
  ticket::fold_case(title, folded);
  std::vector<std::string> words = ticket::split(folded, ' ');
  for (std::string& word : words)
    word.erase(word.find_last_not_of(punctuation) + 1).erase(0, word.find_first_not_of(punctuation));
  std::erase(words, "");
  return words;
}

// Tells nearly all titles apart, without taking them apart.
unsigned sum_of_letters(std::string_view title) {
  unsigned sum = 0;
  for (const char c : title)
    sum += ticket::is_letter(c) || ticket::is_digit(c) ? static_cast<unsigned>(ticket::lower(c)) : 0U;
  return sum;
}

}  // namespace

std::vector<Row> twins_of(const Tickets& tickets, const Row& row) {
  const std::vector<std::string> words = words_of(row.brief().title);
  const unsigned sum = sum_of_letters(ticket::join(words, ""));
  std::vector<Row> rows = unfinished_rows(tickets);
  std::erase_if(rows, [&](const Row& other) {
    const std::string_view title = other.brief().title;
    return (sum_of_letters(title) != sum && ticket::is_all_ascii(title)) || other.id == row.id ||
           words_of(title) != words;
  });
  return rows;
}

void close_as_duplicate(Project& project, Transaction& transaction, const Id& id, const Id& other,
                        Rules rules, std::string_view reason) {
  if (id == other) throw refused("ticket cannot be a duplicate of itself");
  std::vector<std::string> moved;
  for (const Row& row : transaction.referrers(Relation::blocker, id.text(), Scope::live)) {
    if (row.is_finished()) continue;
    const Id waiting(row.id);
    if (waiting != other) add_blocker(project, transaction, waiting, other);
    if (waiting != other) moved.push_back(waiting.text());
    for (const std::string& reference :
         transaction.references_to(id.text(), transaction.get(waiting), Relation::blocker))
      remove_blocker(project, transaction, waiting, reference);
  }
  link_all(transaction, {id, other});
  ticket::Status given_up{"wontfix", ticket::Stage::closed};
  if (project.vocabulary().find(given_up.word) != given_up) given_up.word = name_of(given_up.stage);
  set_status(project, transaction, id, given_up, rules,
             ticket::trim(text_of("Duplicate of {}\n\n{}", other.text(), reason)));
  if (transaction.get(other).is_finished()) project.notify({Notice::Kind::original_finished, other.text()});
  if (!moved.empty())
    project.notify({Notice::Kind::blockers_moved, other.text(), {ticket::join(moved, ", ")}, moved.size()});
}

}  // namespace tk::workflow
