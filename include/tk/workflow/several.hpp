#pragma once

#include <span>
#include <vector>

#include "tk/workflow/reading/listing.hpp"
#include "tk/workflow/reading/overview.hpp"

namespace tk::workflow {

/// One answer from those of several projects.

/// What to ask each, for a page of the whole.
ListRequest request_for_each(ListRequest request);

struct ListingOf {
  Project* project;
  const Listing* listing;
};

struct Merged {
  Listing listing;
  /// Where each of its rows came from.
  std::vector<RowAt> places;
};

/// `request` is that for the whole. With no order in it, each project's rows stay in their own: those of `ls`
/// follow one another, and the others are interleaved. The format is native unless all are classic.
Merged merged(std::span<const ListingOf> parts, const ListRequest& request);

/// The next row is always the most urgent, or the last closed, of those that are first in their lists.
std::vector<RowAt> interleaved(std::span<const std::span<const Row>> lists);

/// Each lane interleaved.
Board merged(std::span<const Board* const> boards);

}  // namespace tk::workflow
