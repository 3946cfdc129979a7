#include <map>
#include <set>

#include "tk/exchange/records.hpp"
#include "tk/ticket/merging/identity.hpp"
#include "tk/workflow/changing/create.hpp"
#include "tk/workflow/changing/rename.hpp"
#include "tk/workflow/reading/graph.hpp"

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
  const bool fits = status && vocabulary.find_type(summary.type) &&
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
  project.store().prepare(store::Need::certainty);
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
      : project_(project), transaction_(transaction), records_(records) {
    for (const Record& record : records) {
      if (record.bytes) {
        exported_.insert(record.id);
      } else {
        titled_.emplace(ticket::trim(record.draft.summary.title), &record);
      }
    }
  }

  ImportResult run() && {
    // Chosen IDs come first, so that no new one can take theirs.
    for_each([&](const Record& record) {
      if (!record.id.empty()) name(record);
    });
    for_each([&](const Record& record) {
      if (record.id.empty()) name(record);
    });
    for_each([&](const Record& record) { note_if_stranger(record); });
    for_each([&](const Record& record) { add(record); });
    for_each([&](const Record& record) { block_others(record); });
    // A plan is new work, and can be mended. What comes from a tracker is kept as it was.
    if (may_have_cycles_) check_no_cycles();
    return std::move(result_);
  }

 private:
  void for_each(const std::function<void(const Record&)>& step) const {
    for (const Record& record : records_) {
      try {
        step(record);
      } catch (const Error& error) {
        if (error.kind() == Error::Kind::io) throw;
        throw bad_record(record.known_by_reference ? in_issue(error, record.id.substr(3)) : error,
                         record.line);
      }
    }
  }

  void name(const Record& record) {
    const std::string& reference = record.draft.summary.external_ref;
    if (record.known_by_reference) {
      if (!by_reference_) by_reference_ = ids_by_reference(project_, transaction_);
      if (const auto known = by_reference_->find(reference); known != by_reference_->end())
        return static_cast<void>(ids_.emplace(&record, known->second));
    }
    const Id id = id_for(record);
    if (!seen_.insert(id).second) throw invalid("duplicate id: " + id.text());
    if (record.known_by_reference) by_reference_->emplace(reference, id);
    ids_.emplace(&record, id);
  }

  // The ID of a plan's record may be that of a ticket which has nothing to do with it.
  void note_if_stranger(const Record& record) {
    const auto row = record.is_of_a_plan ? transaction_.find_valid(record.id) : std::nullopt;
    const ticket::Summary& summary = record.draft.summary;
    if (!row || row->brief().title == ticket::trim(summary.title) ||
        (!summary.created.empty() && ticket::is_same_creation(row->details().created, summary.created)))
      return;
    strangers_.emplace(record.id,
                       text_of("{} is a ticket with another title: {}", record.id, row->brief().title));
    result_.doubts.push_back(text_of("line {}: {}", record.line, strangers_.at(record.id)));
  }

  // An older tk cannot follow a former ID. An exported file that has one may be another ticket.
  std::string present_id(const std::string& reference) const {
    const auto heir = transaction_.find_valid(reference);
    const bool is_former =
        heir && heir->id != reference && heir->refers_to(store::Relation::former_id, reference);
    return is_former && !exported_.contains(reference) ? std::string(heir->id) : reference;
  }

  // The ID that a reference means, if it names a record or a ticket. An ID wins over a title.
  std::optional<std::string> target_of(const Record& record, const std::string& reference) {
    if (record.known_by_reference)
      return by_reference_->contains(reference) ? std::optional(by_reference_->at(reference).text())
                                                : std::nullopt;
    std::vector<const Record*> named;
    for (auto [one, end] = titled_.equal_range(ticket::trim(reference)); one != end; ++one) {
      if (one->second != &record) named.push_back(one->second);
    }
    const auto id = Id::parse(reference);
    const bool is_id = (id && seen_.contains(*id)) || transaction_.find(reference);
    if (!is_id && named.empty()) return std::nullopt;
    if (!is_id && named.size() > 1)
      throw invalid(text_of("ambiguous title, which {} records have: {}", named.size(), reference));

    const std::string target = is_id ? present_id(reference) : ids_.at(named.front()).text();
    if (strangers_.contains(target))
      throw invalid(text_of("it names the record {}, but {}; change that record's id, or leave it out",
                            target, strangers_.at(target)));
    may_have_cycles_ = may_have_cycles_ || !is_id;
    return target;
  }

  // A record with an ID of its own may name tickets that come later.
  void resolve(const Record& record, std::string& reference) {
    if (reference.empty()) return;
    if (const auto target = target_of(record, reference)) {
      reference = *target;
    } else if (record.id.empty()) {
      throw invalid("no ticket has this ID, and no other record this title: " + reference);
    } else {
      std::string doubt =
          text_of("{} names {}, which is neither a ticket nor another record", record.id, reference);
      if (told_.insert(doubt).second) result_.doubts.push_back(std::move(doubt));
    }
  }

  void resolve_addresses(const Record& record, ticket::Draft& draft) {
    if (const std::string address = std::exchange(draft.summary.parent, {}); !address.empty()) {
      draft.summary.parent = target_of(record, address).value_or("");
      if (draft.summary.parent.empty())
        draft.own_lines += ticket::own_line("parent_url", {ticket::Value::Kind::text, address});
      if (draft.summary.parent.empty()) ++result_.foreign_parents;
    }
    std::vector<std::string> foreign;
    for (const std::string& address : std::exchange(draft.summary.blockers, {})) {
      const auto target = target_of(record, address);
      ticket::add_once(target ? draft.summary.blockers : foreign, target.value_or(address));
    }
    if (foreign.empty()) return;
    draft.own_lines += ticket::own_line("blocked_by_url", {ticket::Value::Kind::list, "", foreign});
    if (!is_finished(record))
      result_.doubts.push_back(
          text_of("{} does not wait for what is not here, which is kept as blocked_by_url: {}",
                  ids_.at(&record).text(), ticket::join(foreign, ", ")));
  }

  // What names nothing is kept as a key of the user's own.
  void grant_wishes(const Record& record, ticket::Draft& draft) {
    std::map<std::string, std::vector<std::string>> left;
    for (const auto& [key, names, is_reversed] : record.wishes) {
      for (const std::string& name : names) {
        const auto target = target_of(record, name);
        if (target)
          ticket::add_once(is_reversed ? blocked_by_record_[&record] : draft.summary.blockers, *target);
        if (!target) left[ticket::can_be_own_key(key) ? key : "missing_references"].push_back(name);
        if (!target)
          result_.doubts.push_back(
              text_of("line {}: {} names no ticket or other record, so it holds nothing up: {}", record.line,
                      key, name));
        may_have_cycles_ = may_have_cycles_ || target;
      }
    }
    for (const auto& [key, names] : left)
      draft.own_lines += ticket::own_line(key, {ticket::Value::Kind::list, "", names});
  }

  ticket::Draft resolved_draft(const Record& record) {
    ticket::Draft draft = record.draft;
    if (draft.summary.created.empty() && made_at_.contains(&record))
      draft.summary.created = ticket::time_text(made_at_.at(&record));
    for (const std::string& name : record.blocks) {
      if (const auto target = target_of(record, name)) blocked_by_record_[&record].push_back(*target);
    }
    if (record.known_by_reference) {
      resolve_addresses(record, draft);
      return draft;
    }

    resolve(record, draft.summary.parent);
    for (std::vector<std::string>* list : {&draft.summary.blockers, &draft.summary.links}) {
      for (std::string& reference : *list) resolve(record, reference);
      ticket::drop_repeats(*list);
    }
    grant_wishes(record, draft);
    for (const std::string& date : {draft.summary.due, draft.summary.defer}) {
      if (!date.empty() && !ticket::read_time(date).time)
        result_.doubts.push_back(
            text_of("{} has a date that is not clearly one, so lists ignore it: {}", record.id, date));
    }
    return draft;
  }

  bool is_renamed_here(const Record& record) const {
    const auto heir = record.known_by_reference ? std::nullopt : transaction_.find_valid(record.id);
    if (!heir || !heir->refers_to(store::Relation::former_id, record.id) ||
        exported_.contains(std::string(heir->id)))
      return false;
    return !record.bytes || kinship(ticket::identity_of(*record.bytes, record.id),
                                    ticket::identity_of(transaction_.read(Id(heir->id)).bytes, heir->id)) ==
                                ticket::Kinship::renamed;
  }

  // A record that is skipped changes no ticket, but those that are new still wait for it.
  void note_later_steps(const Record& record) {
    if (strangers_.contains(record.id)) return;
    std::vector<std::string> names = record.blocks;
    for (const auto& wish : record.wishes) {
      if (wish.is_reversed) names.insert(names.end(), wish.names.begin(), wish.names.end());
    }
    for (const std::string& name : names) {
      if (const auto target = target_of(record, name)) blocked_if_new_[&record].push_back(*target);
    }
  }

  void add(const Record& record) {
    const Id& id = ids_.at(&record);
    if (transaction_.is_taken(id) || is_renamed_here(record)) {
      note_later_steps(record);
      return result_.skipped.push_back(id);
    }
    if (!record.id.empty()) workflow::free_former_id(project_, transaction_, id);
    // It is a ticket already, elsewhere: a cache limit is no reason to lose it.
    transaction_.create(
        id,
        record.bytes ? *record.bytes : file_for(id, resolved_draft(record), dialect_, project_.vocabulary()),
        Transaction::Limits::waive);
    transaction_.set_archived(id, record.archived);
    if (!record.bytes && transaction_.get(id).dialect() != dialect_) ++result_.made_classic;
    result_.added.push_back(id);
    added_.insert(id);
  }

  void block_others(const Record& record) {
    const std::string blocker = present_id(ids_.at(&record).text());
    std::vector<std::string> names = blocked_by_record_[&record];
    for (const std::string& name : blocked_if_new_[&record]) {
      const auto id = Id::parse(name);
      if (!id || !added_.contains(*id)) continue;
      names.push_back(name);
      may_have_cycles_ = may_have_cycles_ || record.is_of_a_plan;
    }
    for (const std::string& name : names) {
      if (const auto row = transaction_.find_valid(name)) {
        transaction_.edit(Id(row->id), [&](ticket::Editor& editor) { editor.add_blockers({blocker}); });
      } else {
        result_.doubts.push_back(
            text_of("{} is invalid, so it does not wait for {}. Mend it, and run `tk block {} {}`", name,
                    blocker, ticket::shell_word(name), ticket::shell_word(blocker)));
      }
    }
  }

  void check_no_cycles() const {
    std::vector<Row> rows;
    rows.reserve(result_.added.size());
    for (const Id& id : result_.added) rows.push_back(transaction_.get(id));
    for (const store::Relation relation : {store::Relation::blocker, store::Relation::parent}) {
      auto cycles = workflow::Graph::reached_from(transaction_, rows, relation).cycles();
      std::erase_if(cycles, [&](const std::vector<Row>& cycle) {
        return std::none_of(cycle.begin(), cycle.end(),
                            [&](const Row& row) { return seen_.contains(Id(row.id)); });
      });
      if (cycles.empty()) continue;
      std::string titles;
      for (const Row& row : cycles.front()) titles += text_of("{} -> ", row.brief().title);
      throw invalid(text_of("cycle detected: {}{}", titles, cycles.front().front().brief().title),
                    "Nothing was imported.");
    }
  }

  Id unused(const Record& record) {
    while (true) {
      const auto made = new_ids_.unused(ticket::read_time(record.draft.summary.created).time);
      if (seen_.contains(made.id)) continue;
      made_at_[&record] = made.time;
      return made.id;
    }
  }

  // One that is taken is a ticket to skip.
  Id id_for(const Record& record) {
    if (record.id.empty()) return unused(record);
    if (record.known_by_reference) return new_ids_.rival_of(Id(record.id)) ? unused(record) : Id(record.id);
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
  const std::vector<Record>& records_;
  Dialect dialect_ = project_.policy().dialect;
  std::optional<std::map<std::string, Id>> by_reference_;
  workflow::NewIds new_ids_{project_, transaction_};
  std::set<std::string> exported_;
  std::set<std::string> told_;
  std::set<Id> seen_;
  std::set<Id> added_;
  std::map<const Record*, Id> ids_;
  std::map<const Record*, ticket::Time> made_at_;
  std::multimap<std::string_view, const Record*> titled_;
  /// By the ID of a record, why the ticket of that ID is not it.
  std::map<std::string, std::string> strangers_;
  /// The tickets that are to wait for a record which has been added.
  std::map<const Record*, std::vector<std::string>> blocked_by_record_;
  /// The same for one that was skipped.
  std::map<const Record*, std::vector<std::string>> blocked_if_new_;
  bool may_have_cycles_ = false;
  ImportResult result_;
};

}  // namespace

ImportResult import_records(Project& project, const std::vector<Record>& records) {
  ImportResult result;
  project.transact([&](Transaction& transaction) { result = Importer(project, transaction, records).run(); });
  return result;
}

}  // namespace tk::exchange
