#pragma once

#include <span>
#include <string_view>

namespace tk::cli {

/// The whole program. `words` starts with the name it was started under. Returns the exit code.
int run(std::span<const std::string_view> words);

}  // namespace tk::cli
