#include "tk/store/store.hpp"

#include "tk/os/path.hpp"
#include "tk/os/threads.hpp"
#include "tk/store/sweep.hpp"
#include "tk/store/transaction.hpp"

namespace tk::store {

Store::Store(std::string path, Options options, Observer& observer)
    : path_(std::move(path)), options_(std::move(options)), observer_(observer) {}

std::string Store::path_of(std::string_view id) const {
  return os::join_path(path_, std::string(id).append(ticket::extension));
}

void Store::open(os::Directory directory) {
  files_.emplace(std::move(directory), path_, options_.vocabulary);
  refresher_.emplace(*files_, options_, observer_, effort_);
}

bool Store::exists() {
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
  met_an_edit_ = false;
  refresher_.reset();
  files_.reset();
}

void Store::transact(const std::function<void(Transaction&)>& body) {
  if (!exists()) {
    // A rehearsal, so that a command that is refused leaves no directory behind.
    Transaction rehearsal(*this, nullptr);
    body(rehearsal);
    if (!rehearsal.has_changes()) return;
    open(os::Directory::make(path_));
  }
  refresher_->with_lock([&] { Transaction::run(*this, *refresher_, body); });
}

Store::File Store::read_file(const ticket::Id& id) {
  File file{id, {}, {}};
  if (!exists()) return file;
  // First, so that a sweep cannot put something newer under what we are about to read.
  const bool is_listed =
      query(Freshness::names, [&](const Snapshot& snapshot) { return snapshot.has(id.text()); });
  file.reading = files_->read(id.text(), TicketFiles::Extent::whole, file.bytes);
  if (file.reading.exists() && !is_listed && files_->is_misspelt(id.text())) file = {id, {}, {}};
  effort_.work.add(file.reading);
  if (file.reading.exists()) return file;
  if (Archive& archive = refresher_->snapshot().archive(); archive.find(id.text())) {
    file.reading = archive.files()->read(id.text(), TicketFiles::Extent::whole, file.bytes);
    file.archived = true;
  }
  return file;
}

Store::File Store::read(std::string_view typed, Purpose purpose) {
  const auto attempt = [&](const std::optional<ticket::Id>& id) -> std::optional<File> {
    if (!id) return std::nullopt;
    File file = read_file(*id);
    if (!file.reading.exists()) return std::nullopt;
    return file;
  };
  auto file = attempt(ticket::Id::parse(usable_argument(typed).value_or("")));
  if (!file)
    file = attempt(
        query(Freshness::names, [&](const Snapshot& snapshot) { return snapshot.match(typed, purpose); }));
  if (!file) throw not_found(typed);
  if (file->archived) return std::move(*file);
  refresher_->with_snapshot(Freshness::names, [&] {
    Findings findings;
    findings.add(*files_, file->id.text(), file->reading);
    refresher_->absorb(std::move(findings));
    refresher_->save_if_free();
  });
  return std::move(*file);
}

void Store::look_at(std::string_view typed) {
  try {
    read(typed);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::missing) throw;
  }
}

void Store::read_each(std::span<const Row> rows,
                      const std::function<void(std::size_t, std::string_view)>& use) {
  std::array<std::string, os::pool_size> buffers;
  os::for_each_index(rows.size(), 64, [&](std::size_t at, std::size_t thread) {
    const TicketFiles& home = rows[at].is_archived() ? *refresher_->snapshot().archive().files() : *files_;
    if (const auto status = home.read_bytes(rows[at].id, buffers[thread])) {
      if (status->stamp.mtime.time_since_epoch().count() != rows[at].entry->mtime) met_an_edit_ = true;
      use(at, buffers[thread]);
    }
    if (thread == 0 && at % 32 == 0) observer_.progress("reading tickets", at, rows.size());
  });
}

void Store::read_all(const Look& look) {
  if (exists()) refresher_->with_snapshot(Freshness::names, [&] { refresher_->sweep_with(look); });
}

std::vector<Row> Store::rows_where(std::span<const Row> rows,
                                   const std::function<bool(const Row&, std::string_view)>& holds) {
  std::vector<std::uint8_t> held(rows.size());
  read_each(rows, [&](std::size_t at, std::string_view bytes) { held[at] = holds(rows[at], bytes) ? 1 : 0; });
  std::vector<Row> found;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    if (held[at] != 0) found.push_back(rows[at]);
  }
  return found;
}

bool Store::mend(std::span<const std::string_view> ids, Refresher::Patience patience) {
  const auto reread_and_save = [&] {
    refresher_->absorb(reread(*files_, ids, effort_.work));
    if (refresher_->needs_saving()) refresher_->save();
  };
  return !exists() || refresher_->with_lock(
                          [&] { refresher_->with_snapshot(Freshness::names, reread_and_save); }, patience);
}

void Store::verify() {
  if (!exists()) return;
  refresher_->with_snapshot(Freshness::exact, [] {});
  if (!refresher_->needs_saving()) return;
  refresher_->with_lock([&] {
    refresher_->with_snapshot(Freshness::exact, [&] {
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

}  // namespace tk::store
