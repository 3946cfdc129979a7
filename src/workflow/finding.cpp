#include "tk/workflow/finding.hpp"

#include "tk/os/format.hpp"
#include "tk/ticket/text.hpp"

namespace tk::workflow {

std::string Fix::command(const Flags& flags) const {
  // By kind, for those that run tk.
  constexpr std::array<std::string_view, 12> verbs{"edit",
                                                   "repair",
                                                   "unlink",
                                                   "undep",
                                                   "update --unset parent",
                                                   "update --unset closed",
                                                   "update --set closed=",
                                                   "reopen --force",
                                                   "ls --archived",
                                                   "init --git",
                                                   "resolve",
                                                   "status --force"};
  std::string words;
  for (const std::string& operand : operands) words.append(" ").append(ticket::shell_word(operand));
  if (kind == Kind::untrack) return text_of("git{} rm --cached --{}", flags.git, words);
  if (kind == Kind::compare) return "diff --" + words;
  const bool looks_like_flag = std::any_of(operands.begin(), operands.end(),
                                           [](const std::string& word) { return word.starts_with('-'); });
  return text_of("tk{} {}{}{}{}", flags.tk, verbs.at(static_cast<std::size_t>(kind)), time,
                 looks_like_flag ? " --" : "", words);
}

}  // namespace tk::workflow
