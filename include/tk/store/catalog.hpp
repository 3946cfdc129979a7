#pragma once

#include <map>
#include <string>
#include <vector>

#include "tk/cache/index.hpp"
#include "tk/store/source.hpp"

namespace tk::store {

/// Something wrong with one file, to be told with every listing.
struct Problem {
  Error error;
  /// The ticket cannot be listed. Otherwise it is listed, with a value we are not sure of.
  bool fatal;
  std::string id{};
  std::string path{};
};

/// What was read from some files, on its way into a catalog. One for each thread.
class Readings {
 public:
  void add(const Source& source, std::string_view id, const Reading& reading);
  [[nodiscard]] const std::vector<cache::Change>& changes() const { return batch_.changes(); }
  /// Whether some file was there, but is no ticket.
  [[nodiscard]] bool has_other_files() const { return has_other_files_; }
  /// All of these, in order.
  static Readings joined(std::vector<Readings> parts);

 private:
  friend class Catalog;
  cache::Batch batch_;
  std::map<std::string, Problem, std::less<>> problems_;
  std::map<std::string, Error> over_limit_;
  bool has_other_files_ = false;
};

/// The rows of one source, and what is wrong with its files.
class Catalog {
 public:
  cache::Index index;
  /// By ID.
  std::map<std::string, Problem, std::less<>> problems;

  /// Reads every file.
  static Catalog of(const Source& source);

  /// Whether these readings would leave every listing as it is.
  [[nodiscard]] bool agrees_with(const Readings& readings) const;
  /// Returns the errors of the tickets that are newly over a cache limit.
  std::vector<Error> absorb(Readings readings);
};

}  // namespace tk::store
