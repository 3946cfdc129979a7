#include "tk/cache/row.hpp"

#include <limits>

#include "tk/ticket/id.hpp"
#include "tk/ticket/keys.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::cache {
namespace {

bool has_custom_status(const ticket::Summary& summary) {
  return summary.status.stage == ticket::Stage::other || summary.status.word != name_of(summary.status.stage);
}

bool has_other_ids(const ticket::Summary& summary) {
  return !summary.written_id.empty() || !summary.former_ids.empty();
}

bool has_dates(const ticket::Summary& summary) {
  return !summary.due.empty() || !summary.defer.empty() || !summary.unclear_due.empty() ||
         !summary.unclear_defer.empty();
}

void put_words(std::string& record, const std::vector<std::string>& words) {
  if (words.empty()) return record.push_back('\0');
  std::string list;
  for (const std::string& word : words) put_string(list, word);
  put_string(record, list);
}

}  // namespace

ticket::Summary Row::summary() const {
  const Details all = details();
  ticket::Summary summary{};
  summary.dialect = dialect();
  summary.status = {std::string(all.status), stage()};
  summary.priority = priority();
  for (const ticket::Key key : ticket::listed_keys) {
    const auto& from = ticket::spec_of<Details>(key);
    const auto& to = ticket::spec_of<ticket::Summary>(key);
    if (from.text != nullptr) summary.*to.text = all.*from.text;
    if (from.list == nullptr) continue;
    for (const std::string_view word : all.*from.list) (summary.*to.list).emplace_back(word);
  }
  summary.written_id = all.written_id;
  summary.unclear_due = all.unclear_due;
  summary.unclear_defer = all.unclear_defer;
  return summary;
}

std::vector<std::string_view> Row::references(Relation relation) const {
  if (relation == Relation::parent)
    return entry->has(Flag::has_parent) ? std::vector{brief().parent} : std::vector<std::string_view>();
  Words words = brief().blockers;
  if (relation == Relation::link) words = details().links;
  if (relation == Relation::former_id)
    words = entry->has(Flag::has_other_ids) ? details().former_ids : Words();
  return {words.begin(), Words::end()};
}

bool Row::refers_to(Relation relation, std::string_view target) const {
  const std::vector<std::string_view> all = references(relation);
  return std::any_of(all.begin(), all.end(),
                     [&](std::string_view one) { return ticket::same_but_for_case(one, target); });
}

Entry make_entry(std::string_view id, const ticket::Summary& summary, const os::FileStatus& status,
                 bool racy) {
  Entry entry{};
  entry.name = file_name_of(id);
  entry.mtime = status.stamp.mtime.time_since_epoch().count();
  entry.stage = summary.status.stage;
  entry.priority = summary.priority;
  entry.type = ticket::type_of(summary.type);
  entry.fingerprint = fingerprint_of(status);
  const auto raise = [&](Flag flag, bool holds) {
    if (holds) entry.flags |= static_cast<std::uint8_t>(flag);
  };
  raise(Flag::classic, summary.dialect == ticket::Dialect::classic);
  raise(Flag::racy, racy);
  raise(Flag::custom_status, has_custom_status(summary));
  raise(Flag::has_parent, !summary.parent.empty());
  raise(Flag::has_blockers, !summary.blockers.empty());
  raise(Flag::has_links, !summary.links.empty());
  raise(Flag::has_other_ids, has_other_ids(summary));
  raise(Flag::has_dates, has_dates(summary));
  return entry;
}

std::string make_record(const ticket::Summary& summary) {
  std::string record;
  record.reserve(256);
  put_string(record, summary.title);
  put_string(record, has_custom_status(summary) ? std::string_view(summary.status.word) : "");
  put_string(record, summary.parent);
  put_words(record, summary.blockers);
  put_string(record,
             ticket::type_of(summary.type) == ticket::Type::other ? std::string_view(summary.type) : "");
  for (const std::string* text :
       {&summary.created, &summary.closed, &summary.assignee, &summary.external_ref})
    put_string(record, *text);
  put_words(record, summary.tags);
  put_words(record, summary.links);
  if (has_other_ids(summary)) {
    put_string(record, summary.written_id);
    put_words(record, summary.former_ids);
  }
  if (has_dates(summary)) {
    put_string(record, summary.due);
    put_string(record, summary.defer);
    put_string(record, summary.unclear_due);
    put_string(record, summary.unclear_defer);
  }
  return record;
}

OwnedRow::OwnedRow(const Row& row)
    : memory_(std::make_shared<std::string>(
          std::string(bytes_of(*row.entry)).append(row.id).append(row.record))) {
  std::string_view rest = *memory_;
  entry = &take<Entry>(rest);
  id = rest.substr(0, row.id.size());
  record = rest.substr(row.id.size());
}

std::optional<Error> limit_passed(const Row& row) {
  constexpr std::size_t most = 255;
  const auto over = [](std::string cause) { return refused(std::move(cause)).during("caching ticket"); };
  if (row.id.size() + ticket::extension.size() > sizeof(FileName))
    return over(text_of("filename too long (max 32 chars): {}", row.id) + std::string(ticket::extension));
  // No part of it can be longer than the whole.
  if (row.record.size() <= most) return std::nullopt;
  const Details all = row.details();
  for (const auto& [name, text] : {std::pair{"assignee", all.assignee},
                                   {"type", all.type},
                                   {"created", all.created},
                                   {"closed", all.closed}}) {
    if (text.size() > most) return over(text_of("{} too long (max 255 chars)", name));
  }
  if (row.references(Relation::blocker).size() > most) return over("too many blockers (max 255)");
  for (const std::string_view blocker : all.blockers) {
    if (blocker.size() > most) return over(text_of("blocker ID too long (max 255 chars): {}", blocker));
  }
  if (row.record.size() > std::numeric_limits<std::uint16_t>::max())
    return over("entry too large (max 65535 bytes)");
  return std::nullopt;
}

}  // namespace tk::cache
