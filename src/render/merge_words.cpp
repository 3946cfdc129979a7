#include "tk/render/merge_words.hpp"

#include "tk/ticket/text/text.hpp"

namespace tk::render {

std::string in_words(const ticket::Dropped& dropped) {
  const auto& [field, side, value, kept] = dropped;
  if (kept.empty()) return text_of("{}: dropped {} ({})", field, value, name_of(side));
  return text_of("{}: kept {} ({}) over {} ({})", field, kept, name_of(other_than(side)),
                 value.empty() ? "none" : value, name_of(side));
}

Error conflict_in(const ticket::Merged& merged, const std::string& id) {
  if (merged.clash == ticket::Clash::false_rename) {
    return {Error::Kind::conflict,
            "git took two different tickets for one that was renamed, and both are marked in the file",
            "`tk resolve` parts them."};
  }
  if (merged.clash == ticket::Clash::in_doubt) {
    return {Error::Kind::conflict, "these may be two different tickets, and both are marked in the file",
            "`tk resolve` looks at both branches to tell."};
  }
  if (merged.clash == ticket::Clash::two_names) {
    return {Error::Kind::conflict, "each side gave the ticket another ID",
            "`tk resolve` with --ours or --theirs keeps one, and has the other lead there."};
  }
  if (merged.clash == ticket::Clash::one_name) {
    return {Error::Kind::conflict, "two different tickets have this name",
            "`tk resolve` will drop neither. Abort the merge, `tk rename` yours, commit, and merge again."};
  }
  const std::string what = merged.disputed.empty() ? "the same lines" : ticket::join(merged.disputed, ", ");
  return {Error::Kind::conflict,
          text_of("the sides disagree on {}; the conflict is marked in the file", what),
          text_of("Edit it, or run `tk resolve {}` with --ours or --theirs.", ticket::shell_word(id))};
}

}  // namespace tk::render
