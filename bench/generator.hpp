#pragma once

#include <cstddef>
#include <string>

namespace tk::bench {

/// The path of a project with `count` native tickets in its `.tickets`, under `$TMPDIR`. It is the
/// same on every machine, and is kept for the next run.
///
/// A ticket is about 1 kB. 60% are closed and 5% in progress; a quarter have blockers and a fifth
/// a parent, always among the 200 tickets before them.
std::string generated_project(std::size_t count);

}  // namespace tk::bench
