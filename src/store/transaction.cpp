#include "tk/store/transaction.hpp"

namespace tk::store {
namespace {

using ticket::Id;

std::optional<Error> limit_for(const Id& id, const ticket::Summary& summary) {
  const cache::Entry entry = cache::make_entry(id.text(), summary, {}, false);
  return cache::limit_passed({&entry, id.text(), cache::make_record(summary)});
}

}  // namespace

void Transaction::run(Store& store, Refresher& refresher, const std::function<void(Transaction&)>& body) {
  Transaction transaction(store, &refresher);
  refresher.with_snapshot(Need::names, [] {});
  try {
    body(transaction);
  } catch (const Error&) {
    transaction.save_readings();
    throw;
  }
  transaction.commit();
}

ticket::Parsed Transaction::validated(const Id& id, std::string_view bytes) const {
  auto parsed = ticket::parse(bytes, id.text(), store_.vocabulary());
  if (!parsed) throw invalid("no frontmatter found");
  return std::move(*parsed);
}

Transaction::File& Transaction::stage(const Id& id) {
  File& staged = files_[id];
  earlier_.emplace_back(id, staged);
  if (!std::exchange(staged.staged, true)) staged_.push_back(id);
  return staged;
}

void Transaction::undo_down_to(std::size_t count) {
  for (; earlier_.size() > count; earlier_.pop_back()) {
    auto& [id, before] = earlier_.back();
    if (!before.staged) staged_.pop_back();
    // The step may have handed this row out.
    kept_rows_.push_back(files_.at(id).now.row);
    files_.at(id) = std::move(before);
  }
}

void Transaction::all_or_nothing(const std::function<void()>& step) {
  const std::size_t count = earlier_.size();
  try {
    step();
  } catch (const Error&) {
    undo_down_to(count);
    throw;
  }
}

void Transaction::rehearse(const std::function<void()>& step) {
  const std::size_t count = earlier_.size();
  all_or_nothing(step);
  undo_down_to(count);
}

void Transaction::rewrite(const Id& id, ticket::Parsed parsed, std::string bytes) {
  File& staged = stage(id);
  TicketFile& now = staged.now;
  const auto references = [](const ticket::Summary& one) {
    return std::tie(one.parent, one.blockers, one.links);
  };
  // The cache cannot say whom these refer to, so `referrers` tries them all.
  if (!now.parsed || references(now.parsed->summary) != references(parsed.summary)) relinked_.insert(id);
  const bool archived = now.exists() && now.row.is_archived();
  now.parsed = std::move(parsed);
  now.fault.reset();
  now.bytes = std::move(bytes);
  now.row = row_for(id.text(), now, archived);
  staged.rewritten = true;
}

void Transaction::edit(const Id& id, const std::function<void(ticket::Editor&)>& change) {
  const TicketFile& before = read(id);
  if (!before.exists()) throw not_found(id.text());
  std::optional<ticket::Editor> editor;
  try {
    editor.emplace(before.bytes);
  } catch (const Error& error) {
    throw before.fault.value_or(error);
  }
  change(*editor);
  std::string changed = editor->bytes();
  if (before.parsed && changed == before.bytes) return;
  std::optional<ticket::Parsed> parsed;
  try {
    parsed = validated(id, changed);
  } catch (const Error& error) {
    throw before.fault ? error.during(before.fault->context()) : error;
  }
  // An invalid ticket may be mended into any valid one.
  if (before.parsed) {
    if (parsed->doubt && !before.parsed->doubt) throw Error(*parsed->doubt);
    if (const auto limit = limit_for(id, parsed->summary); limit && !limit_for(id, before.parsed->summary))
      throw Error(*limit);
  }
  rewrite(id, std::move(*parsed), std::move(changed));
}

void Transaction::create(const Id& id, std::string bytes, Limits limits) {
  if (is_taken(id)) throw refused("ticket already exists: " + id.text());
  ticket::Parsed parsed = validated(id, bytes);
  if (const auto limit = limit_for(id, parsed.summary); limit && limits == Limits::enforce)
    throw Error(*limit);
  rewrite(id, std::move(parsed), std::move(bytes));
}

void Transaction::create_like(const Id& model, const Id& id, std::string bytes) {
  const bool is_over_already = limit_for(model, get(model).summary()).has_value();
  create(id, std::move(bytes), is_over_already ? Limits::waive : Limits::enforce);
  files_.at(id).now.status = read(model).status;
  set_archived(id, read(model).row.is_archived());
}

void Transaction::restore(const Id& id, std::string bytes) {
  if (read(id).exists() && read(id).bytes == bytes) return;
  ticket::Parsed parsed = validated(id, bytes);
  rewrite(id, std::move(parsed), std::move(bytes));
}

void Transaction::remove(const Id& id) {
  if (!read(id).exists()) throw not_found(id.text());
  File& staged = stage(id);
  staged.now.parsed.reset();
  staged.now.fault.reset();
  staged.rewritten = false;
}

void Transaction::set_archived(const Id& id, bool archived) {
  if (read(id).row.is_archived() == archived) return;
  if (read(id).is_symlink) throw refused("the ticket is a symbolic link, which would break if it were moved");
  if (const Folder target = archived ? Folder::archive : Folder::live;
      file(id).folder != target && has_file(id, target))
    throw refused("a file of that name is there already");
  TicketFile& now = stage(id).now;
  now.row = row_for(id.text(), now, archived);
  relinked_.insert(id);
}

void Transaction::put_file(Folder folder, const Id& id, std::optional<std::string> bytes) {
  const bool is_there = read_file(folder, id).status.kind != os::FileKind::unknown;
  auto& [place, file] = *plain_files_.find({folder, id});
  if (bytes ? is_there && file.bytes == *bytes : !is_there) return;
  file.bytes = bytes.value_or("");
  file.parsed.reset();
  file.fault.reset();
  try {
    if (bytes) file.parsed = ticket::parse(file.bytes, id.text(), store_.vocabulary());
  } catch (const Error& error) {
    file.fault = error.during("parsing " + store_.files().path_of(id.text()));
  }
  file_writes_.push_back({&place.second, bytes ? std::optional<std::string_view>(file.bytes) : std::nullopt,
                          is_there ? folder : Folder::none, bytes ? folder : Folder::none, &file});
}

std::vector<Affected> Transaction::affected() const {
  std::map<Id, const TicketFile*> firsts;
  for (const auto& [id, before] : earlier_) firsts.emplace(id, &before.now);
  std::vector<Affected> all;
  std::set<Id> seen;
  for (const std::vector<Id>* ids : {&mentioned_, &staged_}) {
    for (const Id& id : *ids) {
      if (!seen.insert(id).second) continue;
      const TicketFile& now = read(id);
      const TicketFile& before = firsts.contains(id) ? *firsts.at(id) : now;
      all.push_back({now.row, folder_of(now), now.exists() ? now.bytes : "", before.row, folder_of(before),
                     before.bytes});
    }
  }
  return all;
}

void Transaction::save_readings() {
  // What was learnt from the files is still worth keeping.
  share_readings();
  refresher_->with_snapshot(Need::names, [&] { refresher_->save_if_free(); });
}

void Transaction::commit() {
  if (!has_changes()) return save_readings();
  share_readings();
  std::vector<Write> writes = file_writes_;
  for (const Id& id : staged_) {
    File& staged = files_.at(id);

    writes.push_back({&id,
                      staged.rewritten ? std::optional<std::string_view>(staged.now.bytes) : std::nullopt,
                      staged.folder, folder_of(staged.now), &staged.now});
  }
  refresher_->write(writes);
}

}  // namespace tk::store
