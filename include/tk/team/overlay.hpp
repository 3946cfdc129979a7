#pragma once

#include <map>
#include <memory>
#include <set>

#include "tk/store/source.hpp"

namespace tk::team {

/// Tickets that stand in place of some of a directory's files, or beside them.
struct Overlay {
  struct File {
    std::string bytes;
    bool archived;
    /// When the last of its places was, which stands for its mtime.
    os::Instant changed;
    store::UnmergedWork work;
  };

  std::map<std::string, File, std::less<>> files;
  /// The IDs of the directory's files that they stand for.
  std::set<std::string, std::less<>> replaced;
};

/// The directory need not exist.
std::shared_ptr<const store::Source> tickets_under(std::shared_ptr<const Overlay> overlay,
                                                   const std::string& directory,
                                                   const ticket::Vocabulary& vocabulary);

}  // namespace tk::team
