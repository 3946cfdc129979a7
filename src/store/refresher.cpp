#include "tk/store/refresher.hpp"

#include "tk/os/clock.hpp"
#include "tk/os/path.hpp"

namespace tk::store {
namespace {

// Entries depend on how files are read as well as on the files.
std::uint64_t settings_of(const ticket::Vocabulary& vocabulary) {
  std::string settings;
  for (const ticket::Status& status : vocabulary.extra()) {
    cache::put_string(settings, status.word);
    settings += static_cast<char>(status.stage);
  }
  for (const std::string& type : vocabulary.extra_types()) cache::put_string(settings, "type " + type);
  return cache::checksum(settings, ticket::parser_revision);
}

}  // namespace

void Refresher::with_snapshot(Need need, const std::function<void()>& use) {
  try {
    refresh(need);
    return use();
  } catch (const Error& error) {
    if (!writing_) workspace_.reset();
    if (error.kind() != Error::Kind::corrupt) throw;
    report_unusable_cache(error);
  }
  start_over();
  refresh(need);
  use();
}

void Refresher::adopt(std::optional<Workspace> workspace) {
  if (workspace && workspace->is_exposed() && options_.hide_from_git) options_.hide_from_git();
  workspace_ = std::move(workspace);
}

void Refresher::ask_for_report() {
  if (options_.cache_use == CacheUse::trust) report_ = ask_watcher(files_.directory());
}

bool Refresher::with_lock(const std::function<void()>& use, Patience patience) {
  // Before the lock, so that a stalled watcher holds up no other writer.
  ask_for_report();
  adopt(patience == Patience::wait ? Workspace::acquire(files_, observer_) : Workspace::try_acquire(files_));
  if (!workspace_) return false;
  // Its word does not cover what was edited while we waited.
  if (report_ && workspace_->was_waited_for()) ask_for_report();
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
  return true;
}

void Refresher::refresh(Need need) {
  if (phase_ == Phase::unloaded && !writing_) ask_for_report();
  if (phase_ == Phase::unloaded) load();
  if (phase_ == Phase::stale && !workspace_ && options_.cache_use != CacheUse::bypass) {
    adopt(Workspace::try_acquire(files_));
    // Whoever held the lock before us may have done the work.
    if (workspace_ && !cache_file_.is_unchanged(files_.directory())) load();
  }
  if (phase_ == Phase::fresh && !wants_sweep(need)) {
    std::vector<std::string> ids = snapshot_.index().loose_ids();
    if (report_) ids.insert(ids.end(), report_->exceptions.begin(), report_->exceptions.end());
    if (!ids.empty()) absorb(reread(files_, ids, effort_.work));
    phase_ = Phase::complete;
    effort_.route = std::max(effort_.route, Route::warm);
  } else if (phase_ == Phase::swept || (phase_ == Phase::complete && !wants_sweep(need))) {
    return;
  }
  // Asked again, because the loose files count towards the dialect.
  if (phase_ != Phase::complete || wants_sweep(need)) {
    if (may_skip_listing(need)) {
      sweep_known_files();
    } else {
      sweep_directory();
    }
  }
  if (!writing_) save_if_free();
}

void Refresher::load() {
  start_over();
  if (options_.cache_use == CacheUse::bypass) return;
  std::optional<cache::Index> index;
  try {
    index = cache_file_.load(files_.directory());
  } catch (const Error& error) {
    report_unusable_cache(error);
  }
  if (!index) return;
  const bool fresh = keeper_.adopt(files_.directory(), index->seal());
  // Its entries were read in another way, but the keeper had to learn its stamp, which the next must differ
  // from.
  if (index->settings() != settings_of(options_.vocabulary)) return;
  swept_at_ = index->seal().swept_at;
  has_every_name_ = index->seal().has_every_name;
  snapshot_ = Snapshot(files_, {std::move(*index), {}}, &observer_);
  has_cache_ = true;
  if (fresh) phase_ = Phase::fresh;
}

void Refresher::start_over() {
  snapshot_ = Snapshot(files_, {}, &observer_);
  has_every_name_ = false;
  has_cache_ = false;
  phase_ = Phase::stale;
}

void Refresher::report_unusable_cache(const Error& error) {
  if (reported_cache_) return;
  reported_cache_ = true;
  observer_.warn(Error(error.kind(), error.cause() + ", rebuilding").during("loading cache"));
}

void Refresher::sweep_with(const FileVisitor& visitor) {
  sweep_directory(visitor);
  if (!writing_) save_if_free();
}

void Refresher::sweep_directory(const FileVisitor& visitor) {
  if (phase_ == Phase::stale) {
    keeper_.give_up();
    if (workspace_ && options_.cache_use != CacheUse::bypass) keeper_.begin_scan(files_.directory());
  }
  const Route route = has_cache_ ? Route::reconcile : Route::cold;
  effort_.route = std::max(effort_.route, options_.cache_use == CacheUse::bypass ? Route::bypass : route);
  swept_at_ = os::now();
  Readings readings = sweep(files_, snapshot_.index(), effort_.work, observer_, visitor);
  const bool has_other_files = readings.has_other_files();
  absorb(std::move(readings));
  has_every_name_ = !has_other_files;
  phase_ = Phase::swept;
}

// Whoever asks to be sure does not rely on the directory's stamp.
bool Refresher::may_skip_listing(Need need) const {
  return has_every_name_ && phase_ != Phase::stale && need != Need::certainty &&
         options_.cache_use != CacheUse::verify;
}

void Refresher::sweep_known_files() {
  effort_.route = std::max(effort_.route, Route::reconcile);
  swept_at_ = os::now();
  absorb(sweep_known(files_, snapshot_.index(), keeper_.stamp(), effort_.work, observer_));
  phase_ = Phase::swept;
}

void Refresher::absorb(Readings readings) {
  // A file that has stopped being a ticket may still be there.
  for (const cache::Change& change : readings.changes()) {
    if (change.state == cache::FileState::removed && snapshot_.has(change.row.id)) has_every_name_ = false;
  }
  for (const Error& over_limit : snapshot_.absorb(std::move(readings))) {
    if (options_.cache_use != CacheUse::bypass) observer_.warn(over_limit);
  }
}

std::optional<std::chrono::seconds> Refresher::verify_after(Need need) const {
  return options_.verify_after ? options_.verify_after(snapshot_.live().index.census(), need) : std::nullopt;
}

bool Refresher::wants_sweep(Need need) const {
  if (report_) return report_->all_in_doubt;
  if (need == Need::certainty || options_.cache_use == CacheUse::verify) return true;
  const auto limit = need == Need::names ? std::nullopt : verify_after(need);
  if (!limit) return false;
  const os::Instant now = os::now();
  // After the clock has stepped back, the age of the last sweep is unknown.
  return now < swept_at_ || now - *limit >= swept_at_;
}

bool Refresher::doubts_empty_answer(Need need) const {
  return phase_ != Phase::swept && !report_ && verify_after(need);
}

bool Refresher::needs_saving() const {
  if (options_.cache_use == CacheUse::bypass) return false;
  const cache::Index& index = snapshot_.live().index;
  if (!has_cache_ || index.has_unsaved_changes()) return true;
  if (!keeper_.is_proven()) return false;
  if (!index.seal().proven || index.seal().directory != keeper_.stamp()) return true;
  if (index.seal().has_every_name != has_every_name_) return true;
  // The time of a sweep that found nothing matters only if the next may be put off.
  return swept_at_ != index.seal().swept_at &&
         verify_after(Need::contents).value_or(std::chrono::seconds(0)).count() > 0;
}

void Refresher::save() {
  // A listing that runs beside git is the likeliest to meet another change, so after a sweep we
  // look once more. Not after a large cold build: it would take half as long again, and its rename
  // replaces nothing and is over in microseconds.
  const auto still_true = [&] {
    if (phase_ != Phase::swept || writing_ || (!has_cache_ && snapshot_.index().slot_count() > 1000))
      return true;
    Work uncounted;
    return snapshot_.live().agrees_with(sweep(files_, snapshot_.index(), uncounted, observer_));
  };
  try {
    const cache::Seal seal{.swept_at = swept_at_, .has_every_name = has_every_name_};
    cache_file_.save(files_.directory(), *workspace_, snapshot_.index(), keeper_,
                     settings_of(options_.vocabulary), seal, still_true);
    has_cache_ = true;
  } catch (const Error& error) {
    throw error.kind() == Error::Kind::corrupt ? error : error.during("updating cache");
  }
}

void Refresher::save_if_free() {
  try {
    if (needs_saving() && !workspace_ && keeper_.is_proven()) {
      adopt(Workspace::try_acquire(files_));
      // If someone has written since we looked, what we know is not worth their cache.
      if (workspace_ && !cache_file_.is_unchanged(files_.directory())) workspace_.reset();
    }
    if (workspace_ && needs_saving()) save();
  } catch (const Error& error) {
    // The answer does not depend on the save, unless that ran into damage.
    if (error.kind() == Error::Kind::corrupt) throw;
  }
  if (!writing_) workspace_.reset();
}

void Refresher::rebuild() {
  reported_cache_ = true;
  load();  // Only for the stamp that it recorded, which the new one must differ from.
  start_over();
  sweep_directory();
  save();
}

void Refresher::write(std::span<const Write> writes) {
  publish(files_, *workspace_, writes, options_.cache_use == CacheUse::bypass ? nullptr : &keeper_,
          observer_);
  Readings written;
  for (const Write& write : writes) {
    if (write.to == Folder::live || write.from == Folder::live)
      written.add(files_, write.id->text(), write.to == Folder::live ? *write.reading : Reading{});
  }
  snapshot_.forget_archive();
  save_after_write(std::move(written));
}

void Refresher::save_after_write(Readings written) {
  try {
    // After damage the second call has no readings left, and needs none: it has just read the files.
    with_snapshot(Need::names, [&] {
      absorb(std::exchange(written, {}));
      if (needs_saving()) save();
    });
  } catch (const Error& writing) {
    try {
      // The tickets have changed and the cache has not, so none is better than this one.
      files_.directory().remove(cache_name);
    } catch (const Error& deleting) {
      const std::string hint = text_of(
          "The ticket was saved, but the cache is now stale.\n  cache write: {}\n  cache delete: {}\n\n"
          "To fix, manually delete the cache file:\n  rm {}\n\nIt will be rebuilt on the next command.",
          writing.cause(), deleting.cause(), os::join_path(files_.path(), cache_name));
      observer_.failure(
          Error(Error::Kind::io, "write failed: " + writing.cause(), hint).during("updating cache"));
    }
  }
}

}  // namespace tk::store
