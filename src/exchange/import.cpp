#include "tk/exchange/import.hpp"

#include <map>
#include <set>

#include "tk/workflow/new_ids.hpp"

namespace tk::exchange {
namespace {

using store::Row;
using store::Transaction;
using ticket::Dialect;
using workflow::now;

// In the directory's dialect if that can hold the ticket, else in the one that holds anything:
// a priority 0 or a status `deferred` is kept rather than bent to fit.
std::string file_for(const Id& id, ticket::Draft draft, Dialect dialect,
                     const ticket::Vocabulary& vocabulary) {
  ticket::Summary& summary = draft.summary;
  const auto status = vocabulary.find(summary.status.word);
  if (status) summary.status = *status;
  const ticket::FileFormat& format = ticket::format_of(dialect);
  const bool fits = status && ticket::type_of(summary.type) != ticket::Type::other &&
                    summary.priority >= format.highest_priority &&
                    summary.priority <= ticket::lowest_priority;
  summary.dialect = fits || !format.strict ? dialect : Dialect::classic;
  if (summary.created.empty()) summary.created = ticket::time_text(now());
  if (!summary.is_finished()) summary.closed.clear();
  if (summary.is_finished() && summary.closed.empty() &&
      ticket::format_of(summary.dialect).records_closing_time)
    summary.closed = summary.created;
  return ticket::render(id, draft);
}

std::map<std::string, Id> ids_by_reference(Project& project, const store::Tickets& tickets) {
  project.store().look_at_every_file();
  std::map<std::string, Id> ids;
  for (const Row& row : tickets.select({.scope = store::Scope::all})) {
    if (const std::string_view reference = row.details().external_ref; !reference.empty())
      ids.emplace(page_address(reference), Id(row.id));
  }
  return ids;
}

class Importer {
 public:
  Importer(Project& project, Transaction& transaction, const std::vector<Record>& records)
      : project_(project), transaction_(transaction) {
    for (const Record& record : records) {
      if (record.bytes) exported_.insert(record.id);
    }
  }

  void add(const Record& record) {
    const std::string& reference = record.draft.summary.external_ref;
    if (record.known_by_reference) {
      if (!by_reference_) by_reference_ = ids_by_reference(project_, transaction_);
      if (const auto known = by_reference_->find(reference); known != by_reference_->end())
        return result_.skipped.push_back(known->second);
    }
    const Id id = id_for(record);
    if (!seen_.insert(id).second) throw invalid("duplicate id: " + id.text());
    if (record.known_by_reference) by_reference_->emplace(reference, id);
    if (transaction_.is_taken(id)) return result_.skipped.push_back(id);
    // It is a ticket already, elsewhere: a cache limit is no reason to lose it.
    transaction_.create(
        id, record.bytes ? *record.bytes : file_for(id, record.draft, dialect_, project_.vocabulary()),
        Transaction::Limits::waive);
    transaction_.set_archived(id, record.archived);
    result_.added.push_back(id);
  }

  ImportResult result() && { return std::move(result_); }

 private:
  // One that is taken is a ticket to skip.
  Id id_for(const Record& record) {
    if (record.id.empty()) return new_ids_.unused();
    if (record.known_by_reference)
      return new_ids_.rival_of(Id(record.id)) ? new_ids_.unused() : Id(record.id);
    // An export gives back the files that there were, with whatever names they had beside each other.
    Id id(record.id);
    if (!record.bytes && !transaction_.is_taken(id)) workflow::checked_id(record.id);
    const auto rival = new_ids_.rival_of(id);
    if (rival && rival != record.id && !(record.bytes && exported_.contains(*rival)))
      throw workflow::id_taken(id);
    return id;
  }

  Project& project_;
  Transaction& transaction_;
  Dialect dialect_ = project_.conduct().dialect;
  std::optional<std::map<std::string, Id>> by_reference_;
  workflow::NewIds new_ids_{project_, transaction_};
  std::set<std::string> exported_;
  std::set<Id> seen_;
  ImportResult result_;
};

}  // namespace

ImportResult import_records(Project& project, const std::vector<Record>& records) {
  ImportResult result;
  project.transact([&](Transaction& transaction) {
    Importer importer(project, transaction, records);
    for (const Record& record : records) {
      try {
        importer.add(record);
      } catch (const Error& error) {
        throw error.kind() == Error::Kind::io ? error : bad_record(error, record.line);
      }
    }
    result = std::move(importer).result();
  });
  return result;
}

}  // namespace tk::exchange
