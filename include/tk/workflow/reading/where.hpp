#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tk/workflow/project.hpp"

namespace tk::workflow {

/// A test of one field, as `--where` takes it.
struct Test {
  enum class Sign : std::uint8_t { unequal, at_most, at_least, equal, less, more };

  std::string key;
  Sign sign;
  /// With `equal` and `unequal`, an empty one stands for a key that is not set.
  std::string value;
};

/// Reads `points>=3`. Throws if it has no sign or no key.
Test test_from(std::string_view text);

/// Drops the rows that fail any of them. Throws for a test that no ticket could pass, unless its sign is `=`.
void keep_where(Project& project, const Tickets& tickets, const std::vector<Test>& tests,
                std::vector<Row>& rows);

}  // namespace tk::workflow
