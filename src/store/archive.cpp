#include "tk/store/archive.hpp"

#include <algorithm>

namespace tk::store {

Archive::Archive(const Source& live) : source_(live.archive()) {
  if (!source_) source_ = std::make_unique<Source>();
  ids_ = source_->ids();
  std::sort(ids_.begin(), ids_.end(), cache::comes_before);
}

std::optional<cache::Row> Archive::find(std::string_view id) {
  if (catalog_) return catalog_->index.find(id);
  const auto name = std::lower_bound(ids_.begin(), ids_.end(), id, cache::comes_before);
  if (name == ids_.end() || *name != id) return std::nullopt;
  const auto [known, is_new] = read_alone_.try_emplace(*name);
  if (is_new) {
    std::string bytes;
    const Reading reading = source_->read(id, Source::Extent::to_title, bytes);
    if (reading.exists()) known->second = row_for(id, reading, true);
  }
  return known->second;
}

}  // namespace tk::store
