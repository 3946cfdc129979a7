#pragma once

#include "tk/config/location.hpp"
#include "tk/git/tree.hpp"

namespace tk::team {

/// A project as a commit or the index has it.
struct Revision {
  config::Location location;
  std::shared_ptr<git::Objects> objects;
  std::shared_ptr<git::Tree> tree;

  /// Null if it has no ticket directory.
  [[nodiscard]] std::shared_ptr<const store::Source> tickets() const;
};

/// The repository that keeps the tickets which are in use here. Throws if there is none.
git::Checkout repository_in_use(const config::Overrides& overrides);

/// What to do about a config that cannot be read. A change that mends one should not be stopped by it.
enum class BadConfig : std::uint8_t { fail, use_todays };

/// Finds the tickets and their config as a checkout of `commit` would, or with none a checkout of the index.
Revision revision_of(const config::Overrides& overrides, const std::optional<std::string>& commit,
                     BadConfig bad_config = BadConfig::fail);

Error not_in_a_repository();

}  // namespace tk::team
