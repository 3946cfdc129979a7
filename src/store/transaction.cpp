#include "tk/store/transaction.hpp"

#include "tk/store/publish.hpp"

namespace tk::store {
namespace {

using ticket::Id;

std::optional<Error> limit_for(const Id& id, const ticket::Summary& summary) {
  return cache::limit_passed(id.text(), summary, cache::make_record(summary));
}

}  // namespace

Transaction::File& Transaction::file(const Id& id) {
  if (const auto known = files_.find(id); known != files_.end()) return known->second;
  File file;
  if (store_.files_) {
    file.reading = store_.files_->read(id.text(), TicketFiles::Extent::whole, file.bytes);
    file.on_disk = file.reading.exists();
    // A file that can't be read may say anything, so no rule can be checked against it.
    if (file.reading.fault && file.reading.fault->kind() == Error::Kind::io) throw Error(*file.reading.fault);
    unshared_.add(*store_.files_, id.text(), file.reading);
    store_.work_.add(file.reading);
  }
  return files_.emplace(id, std::move(file)).first->second;
}

void Transaction::share_readings() {
  store_.with_snapshot(Freshness::names, [&] { store_.absorb(std::exchange(unshared_, {})); });
}

std::optional<Id> Transaction::match(std::string_view typed, Purpose purpose) {
  const auto text = usable_argument(typed);
  if (!text) return std::nullopt;
  if (exists(*text)) return Id(*text);
  auto id = query(Freshness::names, [&](const Snapshot& snapshot) { return snapshot.match(*text, purpose); });
  return id && exists(id->text()) ? id : std::nullopt;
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

Error Transaction::not_found_with_hint(std::string_view typed, std::string_view what) {
  Error error = not_found(typed, what);
  try {
    const auto similar = match(typed, {});
    return similar ? error.with_hint(text_of("If you mean {}, type its whole ID.", similar->text())) : error;
  } catch (const Error&) {
    return error;  // It is a part of several.
  }
}

bool Transaction::exists(std::string_view reference) {
  const auto id = Id::parse(reference);
  return id && file(*id).reading.exists();
}

bool Transaction::is_taken(const Id& id) {
  if (const auto known = files_.find(id); known != files_.end() && known->second.staged) return true;
  return store_.files_ && store_.files_->directory().status(id.file_name(), os::Links::refuse);
}

const ticket::Summary* Transaction::find(std::string_view reference) {
  const auto id = Id::parse(reference);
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
    for (const Row& row : snapshot.index().referrers(relation, target.text())) ids.emplace_back(row.id);
    return ids;
  };
  std::vector<Id> ids = query(freshness, look_up);
  std::erase_if(ids, [&](const Id& id) {
    const ticket::Summary* summary = find(id.text());
    if (summary == nullptr) return true;
    if (relation == Relation::parent) return summary->parent != target.text();
    const auto& list = relation == Relation::blocker ? summary->blockers : summary->links;
    return std::find(list.begin(), list.end(), target.text()) == list.end();
  });
  return ids;
}

ticket::Parsed Transaction::validated(const Id& id, std::string_view bytes) const {
  auto parsed = ticket::parse(bytes, id.text(), store_.options_.vocabulary);
  if (!parsed) throw invalid("no frontmatter found");
  return std::move(*parsed);
}

void Transaction::stage(const Id& id, std::optional<ticket::Parsed> parsed, std::string bytes) {
  File& staged = files_[id];
  staged.reading.parsed = std::move(parsed);
  staged.reading.fault.reset();
  staged.bytes = std::move(bytes);
  if (!std::exchange(staged.staged, true)) staged_.push_back(id);
}

void Transaction::edit(const Id& id, const std::function<void(ticket::Editor&)>& change) {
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
  stage(id, std::nullopt, {});
}

void Transaction::abandon() {
  // What was learnt from the files is still worth keeping.
  share_readings();
  store_.with_snapshot(Freshness::names, [&] { store_.save_if_free(); });
}

void Transaction::commit() {
  if (!has_changes()) return abandon();
  share_readings();
  std::vector<Write> writes;
  writes.reserve(staged_.size());
  for (const Id& id : staged_) {
    File& staged = files_.at(id);
    writes.push_back({&id,
                      staged.reading.parsed ? std::optional<std::string_view>(staged.bytes) : std::nullopt,
                      staged.on_disk, &staged.reading});
  }
  publish(*store_.files_, *store_.workspace_, writes,
          store_.options_.cache_use == CacheUse::bypass ? nullptr : &store_.keeper_, store_.observer_);
  for (const Write& write : writes) unshared_.add(*store_.files_, write.id->text(), *write.reading);
  store_.save_after_write(std::exchange(unshared_, {}));
}

}  // namespace tk::store
