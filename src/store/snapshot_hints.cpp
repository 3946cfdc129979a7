// What a snapshot can say of a name that leads to no ticket.
#include "tk/os/format.hpp"
#include "tk/store/snapshot.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::store {
namespace {

using Paths = std::map<std::string, std::string, std::less<>>;

void add_tickets_below(const Source& source, Paths& paths) {
  for (const auto& folder : source.subfolders()) {
    for (const std::string& id : folder->ids()) {
      const TicketFile file = folder->read(id);
      if (!file.exists()) continue;
      std::vector<std::string> names =
          file.parsed ? file.parsed->summary.former_ids : std::vector<std::string>();
      if (file.parsed && ticket::is_slug_of(id, file.parsed->summary.written_id))
        names.push_back(file.parsed->summary.written_id);
      names.push_back(id);
      for (const std::string& name : names) paths.emplace(name, file.path);
    }
    add_tickets_below(*folder, paths);
  }
}

// `task-007` is `task-7`.
std::string without_padding(std::string_view id) {
  std::string plain;
  for (std::size_t at = 0; at < id.size(); ++at) {
    const bool pads = id[at] == '0' && at + 1 < id.size() && ticket::is_digit(id[at + 1]) &&
                      (plain.empty() || !ticket::is_digit(plain.back()));
    if (!pads) plain += ticket::lower(id[at]);
  }
  return plain;
}

}  // namespace

Paths Snapshot::misplaced() const {
  Paths paths;
  try {
    add_tickets_below(*source_, paths);
    add_tickets_below(archive().source(), paths);
  } catch (const Error& error) {
    if (error.code() != EACCES) throw;  // A folder that we may not read is not ours to judge.
  }
  std::erase_if(paths, [&](const auto& one) { return find_by_name(one.first).has_value(); });
  return paths;
}

Error Snapshot::unknown(std::string_view typed, std::string_view what) const {
  if (const Paths paths = misplaced(); paths.contains(ticket::trim(typed)))
    return not_found(typed, what)
        .with_hint(text_of("It is in {}, and tk reads only {} and its archive.",
                           paths.find(ticket::trim(typed))->second, source_->path()));
  for (const std::string_view id : ids(Scope::all)) {
    if (id != ticket::trim(typed) && without_padding(id) == without_padding(ticket::trim(typed)))
      return not_found(typed, what).with_hint(text_of("Did you mean {}?", id));
  }

  constexpr std::size_t most_shown = 5;
  std::string folded;
  ticket::fold_case(usable_argument(typed).value_or(""), folded);
  const std::vector<std::string> words = ticket::split(folded, ' ');
  std::vector<Row> rows = words.empty() ? std::vector<Row>() : select({});
  std::erase_if(rows, [&](const Row& row) {
    ticket::fold_case(row.brief().title, folded);
    return !std::all_of(words.begin(), words.end(),
                        [&](const std::string& word) { return ticket::contains(folded, word); });
  });
  if (rows.empty()) return not_found(typed, what);
  std::stable_partition(rows.begin(), rows.end(), [](const Row& row) { return !row.is_finished(); });
  std::string hint = "That is no ID, but it is in the title of:";
  for (const Row& row : std::span(rows).first(std::min(rows.size(), most_shown)))
    hint += text_of("\n  {}  {}", row.id, row.brief().title);
  if (rows.size() > most_shown) hint += text_of("\n  and {} more", rows.size() - most_shown);
  return not_found(typed, what).with_hint(hint);
}

}  // namespace tk::store
