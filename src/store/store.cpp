#include "tk/store/store.hpp"

#include "tk/os/path.hpp"
#include "tk/os/threads.hpp"
#include "tk/store/sweep.hpp"
#include "tk/store/transaction.hpp"

// What the store offers. How the snapshot is kept fresh and saved is in refresh.cpp.
namespace tk::store {

Store::Store(std::string path, Options options, Observer& observer)
    : path_(std::move(path)), options_(std::move(options)), observer_(observer) {}

std::string Store::path_of(std::string_view id) const {
  return os::join_path(path_, std::string(id).append(ticket::extension));
}

bool Store::exists() {
  try {
    if (files_) return true;
    // By way of `.`, so that a directory we may list but not enter fails here.
    if (auto directory = os::Directory::open(path_ + "/."))
      files_.emplace(std::move(*directory), path_, options_.vocabulary);
    return files_.has_value();
  } catch (const Error& error) {
    throw error.during("reading ticket directory").with_hint(text_of("Check {}.", path_));
  }
}

void Store::close() {
  snapshot_ = {};
  phase_ = Phase::unloaded;
  cache_file_ = {};
  files_.reset();
  reported_cache_ = false;
}

void Store::adopt(std::optional<Workspace> workspace) {
  workspace_ = std::move(workspace);
  if (workspace_ && workspace_->is_exposed() && options_.hide_from_git) options_.hide_from_git();
}

void Store::with_lock(const std::function<void()>& use) {
  adopt(Workspace::acquire(*files_, observer_));
  writing_ = true;
  // Whatever was read before the lock may be out of date.
  phase_ = Phase::unloaded;
  const auto unlock = [&] {
    writing_ = false;
    workspace_.reset();
  };
  try {
    use();
  } catch (...) {
    phase_ = Phase::unloaded;
    unlock();
    throw;
  }
  unlock();
}

void Store::transact(const std::function<void(Transaction&)>& body) {
  if (!exists()) {
    // A rehearsal, so that a command that is refused leaves no directory behind.
    Transaction rehearsal(*this);
    body(rehearsal);
    if (!rehearsal.has_changes()) return;
    files_.emplace(os::Directory::make(path_), path_, options_.vocabulary);
  }
  with_lock([&] {
    Transaction transaction(*this);
    with_snapshot(Freshness::names, [] {});
    try {
      body(transaction);
    } catch (const Error&) {
      transaction.abandon();
      throw;
    }
    transaction.commit();
  });
}

Store::File Store::read_file(const ticket::Id& id) {
  File file{id, {}, {}};
  if (!exists()) return file;
  if (phase_ == Phase::unloaded) with_snapshot(Freshness::names, [] {});
  file.reading = files_->read(id.text(), TicketFiles::Extent::whole, file.bytes);
  const auto is_listed = [&](const Snapshot& snapshot) { return snapshot.has(id.text()); };
  if (file.reading.exists() && !query(Freshness::names, is_listed) && files_->is_misspelt(id.text()))
    file = {id, {}, {}};
  if (Archive* archive = file.reading.exists() ? nullptr : &snapshot_.archive();
      archive != nullptr && archive->find(id.text())) {
    file.reading = archive->files()->read(id.text(), TicketFiles::Extent::whole, file.bytes);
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
  // First, so that a sweep cannot put something newer under what we are about to read.
  with_snapshot(Freshness::names, [] {});
  auto file = attempt(ticket::Id::parse(usable_argument(typed).value_or("")));
  if (!file)
    file = attempt(
        query(Freshness::names, [&](const Snapshot& snapshot) { return snapshot.match(typed, purpose); }));
  if (!file) throw not_found(typed);
  if (file->archived) return std::move(*file);
  work_.add(file->reading);
  with_snapshot(Freshness::names, [&] {
    Findings findings;
    findings.add(*files_, file->id.text(), file->reading);
    absorb(std::move(findings));
    save_if_free();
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
    const TicketFiles& home = rows[at].is_archived() ? *snapshot_.archive().files() : *files_;
    if (const auto bytes = home.read_bytes(rows[at].id, buffers[thread])) use(at, *bytes);
    if (thread == 0 && at % 32 == 0) observer_.progress("reading tickets", at, rows.size());
  });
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

void Store::mend(std::span<const std::string_view> ids) {
  if (!exists()) return;
  with_lock([&] {
    with_snapshot(Freshness::names, [&] {
      absorb(reread(*files_, ids, work_));
      if (needs_saving()) save();
    });
  });
}

void Store::verify() {
  with_snapshot(Freshness::exact, [] {});
  if (!exists() || !needs_saving()) return;
  with_lock([&] {
    with_snapshot(Freshness::exact, [&] {
      if (needs_saving()) save();
    });
  });
}

void Store::rebuild() {
  if (!exists()) return;
  if (options_.cache_use == CacheUse::bypass)
    throw invalid("--rebuild-cache and --no-cache cannot be used together");
  with_lock([&] {
    reported_cache_ = true;
    load();  // Only for the stamp that it recorded, which the new one must differ from.
    start_over();
    sweep_directory();
    save();
  });
}

}  // namespace tk::store
