#include "tk/cli/context.hpp"
#include "tk/ticket/text/text.hpp"

// The scripts are thin: they ask `tk __suggest` and hand its lines to the shell as data, so no
// title or ID is ever evaluated. They name the commands only for when that cannot be run.
namespace tk::cli {
namespace completion {
namespace {

constexpr std::string_view shells = "bash|zsh|fish";

constexpr std::string_view bash_script = R"script(# bash completion for tk
# For bash 3.2, which has no compopt.
_tk_paths() {
  local path
  while IFS= read -r path; do
    [[ -d $path ]] && path+=/
    [[ $path ]] && printf -v path %q "$path" && COMPREPLY+=("$path")
  done <<<"$(compgen "$1" -- "$2")"
}

_tk() {
  local word=${COMP_WORDS[COMP_CWORD]} words=() lines=() line i
  # bash splits --status=open in three.
  [[ $word == = ]] && word=
  for ((i = 1; i < COMP_CWORD; i++)); do
    [[ ${COMP_WORDS[i]} == = ]] || words+=("${COMP_WORDS[i]/#\~\//$HOME/}")
  done
  COMPREPLY=()
  if ! line=$("${COMP_WORDS[0]/#\~\//$HOME/}" __suggest --quoted -- "${words[@]}" "$word" 2>/dev/null); then
    ((COMP_CWORD == 1)) && COMPREPLY=($(compgen -W '@COMMANDS@' -- "$word"))
    return 0
  fi
  case $line in
    '') return 0 ;;
    /files) compopt -o default 2>/dev/null || _tk_paths -f "$word"; return 0 ;;
    /directories) compopt -o dirnames 2>/dev/null || _tk_paths -d "$word"; return 0 ;;
  esac
  while IFS= read -r line; do lines+=("$line"); done <<<"$line"
  for line in "${lines[@]}"; do
    # Descriptions are added only when the choices are being listed, not inserted.
    if [[ ${COMP_TYPE-} == 63 && ${#lines[@]} -gt 1 && -n ${line#*$'\t'} ]]; then
      printf -v line '%-16s %s' "${line%%$'\t'*}" "${line#*$'\t'}"
      line=${line:0:${COLUMNS:-80}-1}
    else
      line=${line%%$'\t'*}
      [[ $line == *[^[:alnum:]_.,-]* ]] && printf -v line %q "$line"
    fi
    COMPREPLY+=("$line")
  done
  # bash would put what they start with in place of the word, which may be from their middle.
  if ((${#lines[@]} > 1)) && [[ $word != *[\\\"\']* && ${lines[0]} != "$word"* ]]; then COMPREPLY+=(''); fi
}
complete -F _tk tk ticket
)script";

constexpr std::string_view zsh_script = R"script(#compdef tk ticket
_tk() {
  local answer line
  local -a choices before
  before=("${(@Q)words[2,CURRENT-1]}")
  if compset -P '--*='; then before+=("${IPREFIX%=}"); fi
  if ! answer=$(${~${(Q)words[1]}} __suggest -- "${(@)before/#\~\//$HOME/}" "${(Q)PREFIX}" 2>/dev/null); then
    (( CURRENT == 2 )) && compadd -- @COMMANDS@
    return
  fi
  case $answer in
    '') return 1 ;;
    /files) _files; return ;;
    /directories) _files -/; return ;;
  esac
  for line in "${(@f)answer}"; do
    line=${line//\\/\\\\}
    choices+=("${${line%%$'\t'*}//:/\\:}${${line#*$'\t'}:+:}${line#*$'\t'}")
  done
  if [[ $answer == "${(Q)PREFIX}"* ]]; then
    _describe tk choices
  else
    # They hold the word in their middle, so what they start with must not take its place.
    _describe tk choices -U && (( $#choices > 1 )) && compstate[insert]=menu
  fi
  return 0
}
(( $+functions[compdef] )) || { autoload -Uz compinit && compinit -i }
if [[ $funcstack[1] == _tk ]]; then _tk "$@"; else compdef _tk tk ticket; fi
)script";

constexpr std::string_view fish_script = R"script(# fish completion for tk
function __tk_complete
    set -l words (commandline -opc | string replace -r '^~/' "$HOME/")
    set -l word (commandline -ct)
    set -l lead (string match -r -- '^--[^=]+=' "$word")
    if test -n "$lead"
        set -a words (string trim -r -c = -- $lead)
        set word (string replace -- $lead '' "$word")
    end
    if not command -q -- $words[1]
        test (count $words) = 1; and printf '%s\n' @COMMANDS@
        return
    end
    set -l lines (command $words[1] __suggest -- $words[2..] "$word" 2>/dev/null)
    switch "$lines[1]"
        case /files
            set lines (__fish_complete_path "$word")
        case /directories
            set lines (__fish_complete_directories "$word")
    end
    string join \n -- "$lead"$lines
end
complete -c tk -c ticket -f -a '(__tk_complete)'
)script";

void run(Context& context) {
  constexpr std::array scripts{bash_script, zsh_script, fish_script};
  const std::string_view script =
      scripts.at(choose("shell", context.args().operand(0, "a shell (bash, zsh or fish)"), shells));
  WordList names;
  for (const Command* command : commands()) {
    if (command->group != Group::hidden && !ticket::contains(command->name, " "))
      names.push_back(command->name);
  }
  context.out().put(ticket::replace_all(script, "@COMMANDS@", ticket::join(names, " ")));
}

}  // namespace
}  // namespace completion

constexpr Command completion_command{
    .name = "completion",
    .group = Group::upkeep,
    .operands = {"bash|zsh|fish", 1, Completes::choices, Completes::nothing, completion::shells},
    .summary = "Print a shell's completion script",
    .details =
        "It completes commands, flags, tags, assignees, and any part of an ID, under the names tk and "
        "ticket.",
    .example = R"sh(eval "$(tk completion bash)")sh",
    .doing = "printing completion",
    .run = completion::run,
};

}  // namespace tk::cli
