#pragma once

#include <map>

#include "tk/store/snapshot.hpp"

namespace tk::test {

/// The bytes of each ticket, by `ID` or by `archive/ID`.
using Files = std::map<std::string, std::string, std::less<>>;

class MemorySource final : public store::Source {
 public:
  explicit MemorySource(Files files) : files_(std::move(files)) {}

  [[nodiscard]] std::vector<std::string> ids() const override {
    std::vector<std::string> ids;
    for (const auto& [id, bytes] : files_) {
      if (id.find('/') == std::string::npos) ids.push_back(id);
    }
    return ids;
  }

  std::optional<os::FileStatus> read_bytes(std::string_view id, std::string& buffer) const override {
    const auto file = files_.find(id);
    if (file == files_.end()) return std::nullopt;
    buffer = file->second;
    return os::FileStatus{os::FileKind::regular, {}, buffer.size()};
  }

 private:
  [[nodiscard]] std::unique_ptr<Source> subfolder(const std::string& name) const override {
    Files files;
    for (const auto& [id, bytes] : files_) {
      if (id.starts_with(name + '/')) files.emplace(id.substr(name.size() + 1), bytes);
    }
    return std::make_unique<MemorySource>(std::move(files));
  }

  Files files_;
};

/// A set of tickets with no directory behind it.
struct InMemory {
  explicit InMemory(Files files) : source(std::move(files)), tickets(source, store::Catalog::of(source)) {}

  [[nodiscard]] store::Row row(std::string_view id) const { return tickets.find(id).value(); }

  MemorySource source;
  store::Snapshot tickets;
};

}  // namespace tk::test
