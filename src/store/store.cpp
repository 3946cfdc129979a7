#include "tk/store/store.hpp"

#include "tk/store/sweep.hpp"
#include "tk/store/transaction.hpp"

namespace tk::store {

Store::Store(std::string path, Options options, Observer& observer)
    : path_(std::move(path)), options_(std::move(options)), observer_(observer), nothing_(path_) {}

void Store::open(os::Directory directory) {
  files_.emplace(std::move(directory), path_, options_.vocabulary);
  refresher_.emplace(*files_, options_, observer_, effort_);
}

const Snapshot& Store::fixed() {
  const Source& source = options_.source && *options_.source ? **options_.source : nothing_;
  return fixed_ ? *fixed_ : fixed_.emplace(source, Catalog::of(source));
}

bool Store::has_directory() {
  if (options_.source) return false;
  try {
    if (files_) return true;
    // By way of `.`, so that a directory we may list but not enter fails here.
    if (auto directory = os::Directory::open(path_ + "/.")) open(std::move(*directory));
    return files_.has_value();
  } catch (const Error& error) {
    throw error.during("reading ticket directory").with_hint(text_of("Check {}.", path_));
  }
}

void Store::close() {
  refresher_.reset();
  files_.reset();
}

void Store::show(std::optional<std::shared_ptr<const Source>> source) {
  close();
  fixed_.reset();
  options_.source = std::move(source);
}

void Store::transact(const std::function<void(Transaction&)>& body) {
  if (options_.source) throw refused("the tickets of a revision cannot be changed");
  if (!exists()) {
    // A rehearsal, so that a command that is refused leaves no directory behind.
    Transaction rehearsal(*this, nullptr);
    body(rehearsal);
    if (!rehearsal.has_changes()) return;
    open(os::Directory::make(path_));
  }
  refresher_->with_lock([&] { Transaction::run(*this, *refresher_, body); });
}

void Store::search(Need need, const std::function<bool()>& attempt) {
  const bool has_found = attempt();
  if (!refresher_) return;
  // `--where` and searches match on the files, and must not print rows that say otherwise.
  const bool has_met_an_edit = refresher_->snapshot().has_met_an_edit();
  // To be told that there is nothing is worth a look at the files.
  const bool may_have_missed = !has_found && refresher_->doubts_empty_answer(need);
  if (!has_met_an_edit && !may_have_missed) return;
  prepare(Need::certainty);
  attempt();
}

TicketFile Store::read_file(const ticket::Id& id) {
  TicketFile file = query(Need::names, [&](const Snapshot& snapshot) { return snapshot.read(id); });
  if (!file.row.is_archived()) effort_.work.add(file);
  return file;
}

TicketFile Store::read(std::string_view typed, Purpose purpose) {
  TicketFile file;
  if (const auto whole = ticket::Id::parse(usable_argument(typed).value_or(""))) file = read_file(*whole);
  if (const auto id = file.exists() ? std::nullopt : match(typed, purpose)) file = read_file(*id);
  if (!file.exists()) throw unknown(typed);
  if (file.row.is_archived() || !refresher_) return file;
  refresher_->with_snapshot(Need::names, [&] {
    Readings readings;
    readings.add(*files_, file.row.id, file);
    refresher_->absorb(std::move(readings));
    refresher_->save_if_free();
  });
  return file;
}

void Store::read_all(const FileVisitor& visitor) {
  if (has_directory())
    return refresher_->with_snapshot(Need::names, [&] { refresher_->sweep_with(visitor); });
  const std::vector<Row> rows = fixed().select({});
  fixed().bytes(rows, [&](std::size_t at, std::string_view bytes) { visitor(rows[at].id, bytes); });
}

bool Store::mend(std::span<const std::string> ids, Refresher::Patience patience) {
  const auto reread_and_save = [&] {
    refresher_->absorb(reread(*files_, ids, effort_.work));
    if (refresher_->needs_saving()) refresher_->save();
  };
  return !exists() ||
         refresher_->with_lock([&] { refresher_->with_snapshot(Need::names, reread_and_save); }, patience);
}

void Store::verify() {
  if (!exists()) return;
  refresher_->with_snapshot(Need::certainty, [] {});
  if (!refresher_->needs_saving()) return;
  refresher_->with_lock([&] {
    refresher_->with_snapshot(Need::certainty, [&] {
      if (refresher_->needs_saving()) refresher_->save();
    });
  });
}

void Store::rebuild() {
  if (!exists()) return;
  if (options_.cache_use == CacheUse::bypass)
    throw invalid("--rebuild-cache and --no-cache cannot be used together");
  refresher_->with_lock([&] { refresher_->rebuild(); });
}

std::vector<std::string> ids_in(const os::Burst& burst) {
  std::vector<std::string> ids;
  for (const std::string& name : burst.names) {
    if (ticket::is_ticket_name(name)) ids.emplace_back(ticket::without_extension(name));
  }
  return ids;
}

}  // namespace tk::store
