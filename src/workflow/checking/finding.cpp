#include "tk/workflow/checking/finding.hpp"

#include "tk/os/format.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::workflow {

namespace {

std::string_view verb_of(Fix::Kind kind) {
  using Kind = Fix::Kind;
  switch (kind) {
    case Kind::edit:
      return "edit";
    case Kind::repair:
      return "repair";
    case Kind::unlink:
      return "unlink";
    case Kind::undep:
      return "undep";
    case Kind::unset_parent:
      return "update --unset parent";
    case Kind::unset_closed:
      return "update --unset closed";
    case Kind::set_closed:
      return "update --set closed=";
    case Kind::reopen:
      return "reopen --force";
    case Kind::list_archive:
      return "ls --archived";
    case Kind::register_driver:
      return "init --git";
    case Kind::resolve:
      return "resolve";
    case Kind::resolve_in_jj:
      return R"(resolve --tool tk --config 'merge-tools.tk.merge-args=["merge-driver","--path=$path","--output=$output","$base","$left","$right"]')";
    case Kind::set_status:
      return "status --force";
    case Kind::rename:
      return "rename";
    case Kind::untrack:
      return "rm --cached";
    case Kind::move:
      return "mv -n";
    case Kind::compare:
      break;
  }
  return "diff";
}

}  // namespace

std::string Fix::command(const Flags& flags) const {
  std::string words;
  for (const std::string& operand : operands) words.append(" ").append(ticket::shell_word(operand));
  if (kind == Kind::untrack) return text_of("git{} {} --{}", flags.git, verb_of(kind), words);
  // jj takes a pattern of its own, in which a path is quoted once more.
  if (kind == Kind::resolve_in_jj) {
    const std::string path =
        ticket::replace_all(ticket::replace_all(operands.front(), "\\", "\\\\"), "\"", "\\\"");
    return text_of("jj {} {}", verb_of(kind), ticket::shell_word("file:\"" + path + '"'));
  }
  if (kind == Kind::compare || kind == Kind::move) return text_of("{} --{}", verb_of(kind), words);
  const bool looks_like_flag = std::any_of(operands.begin(), operands.end(),
                                           [](const std::string& word) { return word.starts_with('-'); });
  return text_of("tk{} {}{}{}{}", flags.tk, verb_of(kind), time, looks_like_flag ? " --" : "", words);
}

}  // namespace tk::workflow
