#include "tk/cache/change.hpp"

#include <algorithm>

namespace tk::cache {

void put_change(std::string& out, const Change& change) {
  const bool cached = change.state == FileState::cached;
  out.append(bytes_of(
      ChangeHead{cached ? *change.row.entry : Entry{}, change.state, change.replaced, change.position}));
  put_string(out, change.row.id);
  put_string(out, cached ? change.row.record : "");
}

void take_changes(std::string_view bytes, std::vector<Change>& changes) {
  while (!bytes.empty()) {
    const auto& head = take<ChangeHead>(bytes);
    const Change change{{&head.entry, take_string(bytes), take_string(bytes)},
                        head.position,
                        head.state,
                        head.replaced,
                        true};
    if (change.state > FileState::oversized || change.replaced > Replaced::classic) fail_damaged();
    if (change.is_listed() != (change.state == FileState::cached)) fail_damaged();
    changes.push_back(change);
  }
}

void Batch::put(std::string_view id, FileState state, const Entry& entry, std::string_view record) {
  // A chunk never grows past its capacity, so what points into it stays valid.
  const std::size_t size = sizeof entry + id.size() + record.size();
  if (chunks_.empty() || chunks_.back().capacity() - chunks_.back().size() < size) {
    chunks_.emplace_back().reserve(std::max(size, std::min<std::size_t>(changes_.size() * 256, 65536)));
  }
  std::string& chunk = chunks_.back();
  const auto keep = [&](std::string_view bytes) {
    return std::string_view(chunk.append(bytes)).substr(chunk.size() - bytes.size());
  };
  std::string_view kept_entry = keep(bytes_of(entry));
  changes_.push_back({.row = {&take<Entry>(kept_entry), keep(id), keep(record)}, .state = state});
}

void Batch::append(Batch later) {
  chunks_.splice(chunks_.end(), later.chunks_);
  if (changes_.empty() && changes_.capacity() < later.changes_.size()) return changes_.swap(later.changes_);
  changes_.insert(changes_.end(), later.changes_.begin(), later.changes_.end());
}

}  // namespace tk::cache
