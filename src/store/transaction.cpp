#include "tk/store/transaction.hpp"

#include <set>

#include "tk/os/path.hpp"
#include "tk/store/publish.hpp"
#include "tk/ticket/text.hpp"

namespace tk::store {
namespace {

using ticket::Id;

std::optional<Error> limit_for(const Id& id, const ticket::Summary& summary) {
  return cache::limit_passed(id.text(), summary, cache::make_record(summary));
}

}  // namespace

void Transaction::run(Store& store, Refresher& refresher, const std::function<void(Transaction&)>& body) {
  Transaction transaction(store, &refresher);
  refresher.with_snapshot(Freshness::names, [] {});
  try {
    body(transaction);
  } catch (const Error&) {
    transaction.abandon();
    throw;
  }
  transaction.commit();
}

Transaction::File& Transaction::file(const Id& id) {
  if (const auto known = files_.find(id); known != files_.end()) return known->second;
  File file;
  if (refresher_ != nullptr) {
    Store::File read = store_.read_file(id);
    file.reading = std::move(read.reading);
    file.bytes = std::move(read.bytes);
    file.archived = read.archived;
    if (file.reading.exists()) file.shelf = file.archived ? Shelf::archive : Shelf::live;
    // A file that can't be read may say anything, so no rule can be checked against it.
    if (file.reading.fault && file.reading.fault->kind() == Error::Kind::io) throw Error(*file.reading.fault);
    unshared_.add(store_.files(), id.text(), file.archived ? Reading{} : file.reading);
  }
  return files_.emplace(id, std::move(file)).first->second;
}

void Transaction::share_readings() {
  if (refresher_ != nullptr)
    refresher_->with_snapshot(Freshness::names, [&] { refresher_->absorb(std::exchange(unshared_, {})); });
}

std::optional<Id> Transaction::match(std::string_view typed, Purpose purpose) {
  const auto text = usable_argument(typed);
  if (!text) return std::nullopt;
  if (auto whole = Id::parse(*text); whole && file(*whole).reading.exists()) return whole;
  auto id = query(Freshness::names, [&](const Snapshot& snapshot) { return snapshot.match(*text, purpose); });
  return id && file(*id).reading.exists() ? id : std::nullopt;
}

Id Transaction::resolve(std::string_view typed, std::string_view what) {
  auto id = match(typed);
  if (!id) throw not_found_with_hint(typed, what);
  return std::move(*id);
}

Id Transaction::resolve_after(std::string_view first, std::string_view typed) {
  auto id = match(typed, {.writes = true, .after = first});
  if (!id) throw not_found_with_hint(typed, "ticket");
  return std::move(*id);
}

std::vector<Id> Transaction::resolve_all(const std::vector<std::string>& typed) {
  std::vector<Id> ids;
  ids.reserve(typed.size());
  for (const std::string& one : typed)
    ids.push_back(ids.empty() ? resolve(one) : resolve_after(ids.front().text(), one));
  return ids;
}

Error Transaction::not_found_with_hint(std::string_view typed, std::string_view what) {
  Error error = not_found(typed, what);
  try {
    const auto similar = match(typed, {});
    return similar ? error.with_hint(text_of("If you mean {}, type its whole ID.", similar->text())) : error;
  } catch (const Error&) {
    return error;  // It is a part of several.
  }
}

std::optional<Id> Transaction::follow(std::string_view reference) {
  auto id = Id::parse(reference);
  if (!id || file(*id).reading.exists()) return id;
  id = query(Freshness::names, [&](const Snapshot& snapshot) {
    const auto found = snapshot.follow(reference);
    return found ? Id::parse(snapshot.row_of(*found).id) : std::nullopt;
  });
  return id && file(*id).reading.exists() ? id : std::nullopt;
}

std::vector<std::string> Transaction::leading_to(const Id& id, std::vector<std::string> references) {
  std::erase_if(references, [&](const std::string& reference) {
    if (reference == id.text()) return false;
    const bool is_alike =
        ticket::same_but_for_case(reference, id.text()) || ticket::is_slug_of(id.text(), reference);
    return !is_alike || follow(reference) != id;
  });
  return references;
}

bool Transaction::is_taken(const Id& id) {
  if (const auto known = files_.find(id); known != files_.end() && known->second.staged) return true;
  const auto is_there = [&](const std::string& name) {
    return store_.files().directory().status(name, os::Links::refuse).has_value();
  };
  return refresher_ != nullptr &&
         (is_there(id.file_name()) || is_there(os::join_path(archive_name, id.file_name())));
}

const ticket::Summary* Transaction::find(std::string_view reference) {
  const auto id = follow(reference);
  if (!id) return nullptr;
  const auto& parsed = file(*id).reading.parsed;
  return parsed ? &parsed->summary : nullptr;
}

const ticket::Summary& Transaction::get(const Id& id) {
  const Reading& reading = file(id).reading;
  if (!reading.parsed) throw reading.fault.value_or(not_found(id.text()));
  return reading.parsed->summary;
}

const std::string& Transaction::bytes(const Id& id) { return file(id).bytes; }

std::vector<Id> Transaction::referrers(Relation relation, const Id& target, Freshness freshness) {
  const auto look_up = [&](const Snapshot& snapshot) {
    std::vector<Id> ids;
    for (const Row& row : snapshot.referrers(relation, target.text())) ids.emplace_back(row.id);
    return ids;
  };
  std::vector<Id> ids = query(freshness, look_up);
  std::erase_if(ids, [&](const Id& id) {
    const ticket::Summary* summary = find(id.text());
    if (summary == nullptr) return true;
    if (relation == Relation::parent) return leading_to(target, {summary->parent}).empty();
    return leading_to(target, relation == Relation::blocker ? summary->blockers : summary->links).empty();
  });
  return ids;
}

ticket::Parsed Transaction::validated(const Id& id, std::string_view bytes) const {
  auto parsed = ticket::parse(bytes, id.text(), store_.vocabulary());
  if (!parsed) throw invalid("no frontmatter found");
  return std::move(*parsed);
}

void Transaction::stage(const Id& id, std::optional<ticket::Parsed> parsed, std::string bytes) {
  File& staged = files_[id];
  staged.reading.parsed = std::move(parsed);
  staged.reading.fault.reset();
  staged.bytes = std::move(bytes);
  staged.rewritten = staged.reading.parsed.has_value();
  if (!staged.staged) staged_.push_back(id);
  staged.staged = true;
}

void Transaction::mend(const Id& id, const std::function<void(ticket::Editor&)>& change) {
  std::optional<ticket::Editor> editor;
  try {
    editor.emplace(bytes(id));
  } catch (const Error&) {
    throw Error(*file(id).reading.fault);
  }
  change(*editor);
  std::string changed = editor->bytes();
  std::optional<ticket::Parsed> parsed;
  try {
    parsed = validated(id, changed);
  } catch (const Error& error) {
    throw error.during(file(id).reading.fault->context());
  }
  stage(id, std::move(parsed), std::move(changed));
}

void Transaction::edit(const Id& id, const std::function<void(ticket::Editor&)>& change) {
  if (file(id).reading.fault) return mend(id, change);
  const ticket::Summary& before = get(id);
  ticket::Editor editor(bytes(id));
  change(editor);
  std::string changed = editor.bytes();
  if (changed == bytes(id)) return;
  ticket::Parsed parsed = validated(id, changed);
  if (parsed.doubt && !file(id).reading.parsed->doubt) throw Error(*parsed.doubt);
  if (const auto limit = limit_for(id, parsed.summary); limit && !limit_for(id, before)) throw Error(*limit);
  stage(id, std::move(parsed), std::move(changed));
}

void Transaction::create(const Id& id, std::string bytes, Limits limits) {
  if (is_taken(id)) throw refused("ticket already exists: " + id.text());
  ticket::Parsed parsed = validated(id, bytes);
  if (const auto limit = limit_for(id, parsed.summary); limit && limits == Limits::enforce)
    throw Error(*limit);
  stage(id, std::move(parsed), std::move(bytes));
}

void Transaction::remove(const Id& id) {
  if (!exists(id.text())) throw not_found(id.text());
  if (const auto& parsed = file(id).reading.parsed) file(id).removed = parsed->summary;
  stage(id, std::nullopt, {});
}

void Transaction::set_archived(const Id& id, bool archived) {
  File& moved = file(id);
  if (moved.archived == archived) return;
  if (moved.reading.is_symlink)
    throw refused("the ticket is a symbolic link, which would break if it were moved");
  moved.archived = archived;
  if (!moved.staged) staged_.push_back(id);
  moved.staged = true;
}

std::vector<Affected> Transaction::affected() {
  std::vector<Affected> all;
  std::set<Id> seen;
  for (const std::vector<Id>* ids : {&mentioned_, &staged_}) {
    for (const Id& id : *ids) {
      if (!seen.insert(id).second) continue;
      const File& one = file(id);
      all.push_back({id, one.reading.parsed ? one.reading.parsed->summary : one.removed,
                     !one.reading.exists(), one.archived});
    }
  }
  return all;
}

void Transaction::abandon() {
  // What was learnt from the files is still worth keeping.
  share_readings();
  refresher_->with_snapshot(Freshness::names, [&] { refresher_->save_if_free(); });
}

void Transaction::commit() {
  if (!has_changes()) return abandon();
  share_readings();
  std::vector<Write> writes;
  writes.reserve(staged_.size());
  for (const Id& id : staged_) {
    File& staged = files_.at(id);
    const Shelf home = staged.archived ? Shelf::archive : Shelf::live;
    writes.push_back({&id, staged.rewritten ? std::optional<std::string_view>(staged.bytes) : std::nullopt,
                      staged.shelf, staged.reading.exists() ? home : Shelf::none, &staged.reading});
  }
  refresher_->write(writes);
}

}  // namespace tk::store
