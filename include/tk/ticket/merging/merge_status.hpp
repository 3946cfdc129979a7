#pragma once

#include "tk/ticket/merging/merge.hpp"

namespace tk::ticket {

/// What becomes of two statuses in different stages.
struct StatusOutcome {
  /// Nothing for a conflict.
  std::optional<Side> winner;
  /// The other side had made a decision of its own, which is lost.
  bool overrules = false;
};

/// Nothing if the stages are the same or unknown, and the status is a field like any other.
std::optional<StatusOutcome> merge_stages(const Versions<std::string>& words, const MergeRules& rules);

/// Whether both sides have started, or gone further with, a ticket that was not started before.
bool both_took(const Versions<std::string>& words, const Vocabulary& vocabulary);

}  // namespace tk::ticket
