#pragma once

#include <unordered_map>

#include "tk/store/catalog.hpp"

namespace tk::store {

/// The archived tickets. They have no cache: the folder is listed when this is made, and a file is read
/// when it is first asked for.
class Archive {
 public:
  /// `live` need have no archive.
  explicit Archive(const Source& live);

  [[nodiscard]] const Source& source() const { return *source_; }
  /// The names of its files, in order, whether or not they are tickets.
  [[nodiscard]] std::vector<std::string_view> ids() const { return {ids_.begin(), ids_.end()}; }
  /// The ticket of just this name, valid or not.
  std::optional<cache::Row> find(std::string_view id);
  const Catalog& catalog() { return catalog_ ? *catalog_ : catalog_.emplace(Catalog::of(*source_)); }

 private:
  std::unique_ptr<Source> source_;
  std::vector<std::string> ids_;
  /// The files that have been read alone. Nothing for those that are no tickets.
  std::unordered_map<std::string_view, std::optional<cache::OwnedRow>> read_alone_;
  std::optional<Catalog> catalog_;
};

}  // namespace tk::store
