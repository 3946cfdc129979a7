#include "tk/ticket/merging/merge.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::ticket {

std::optional<StatusOutcome> merge_stages(const Versions<std::string>& words, const MergeRules& rules) {
  const auto base = rules.vocabulary.find(words.base);
  const auto ours = rules.vocabulary.find(words.ours);
  const auto theirs = rules.vocabulary.find(words.theirs);
  if (!ours || !theirs || ours->stage == theirs->stage) return std::nullopt;

  Side winner = ours->stage > theirs->stage ? Side::ours : Side::theirs;
  if (ours == base) winner = Side::theirs;
  if (theirs == base) winner = Side::ours;
  const Status& won = winner == Side::ours ? *ours : *theirs;
  const Status& lost = winner == Side::ours ? *theirs : *ours;
  // The loser went back on purpose, as by a reopening, and that is not ours to overrule.
  if (base && lost.stage < base->stage) return StatusOutcome{};

  // A squash or a cherry-pick brings a change without moving the base, so only history shows it was undone.
  const std::vector<Stage> entered =
      rules.stages_entered ? rules.stages_entered(other_than(winner)) : std::vector<Stage>();
  const auto had_it = [&](Stage stage) {
    return stage == won.stage || (stage == Stage::closed && won.stage > lost.stage);
  };
  if (std::any_of(entered.begin(), entered.end(), had_it)) return StatusOutcome{};
  return StatusOutcome{winner, base != lost || !entered.empty()};
}

bool both_took(const Versions<std::string>& words, const Vocabulary& vocabulary) {
  const auto is_taken = [&](const std::string& word) {
    return vocabulary.find(word).value_or(Status{}).stage != Stage::open;
  };
  return !is_taken(words.base) && is_taken(words.ours) && is_taken(words.theirs);
}

}  // namespace tk::ticket
