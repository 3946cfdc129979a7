#pragma once

#include <cstddef>
#include <string>

#include "tk/ticket/model.hpp"

namespace tk::bench {

/// The path of a project with `count` tickets in its `.tickets`, under `$TMPDIR`. It is the
/// same on every machine, and is kept for the next run.
///
/// A ticket is about 1 kB. Some 65% are closed and 5% in progress; a fifth have a parent and
/// a quarter of the rest have blockers, always among the 200 tickets before them.
std::string generated_project(std::size_t count, ticket::Dialect dialect = ticket::Dialect::native);

}  // namespace tk::bench
