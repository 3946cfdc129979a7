#include "tk/git/text_merge.hpp"

#include "tk/git/run.hpp"
#include "tk/os/format.hpp"
#include "tk/os/temp_file.hpp"

namespace tk::git {

ticket::Merged merge_text(const ticket::Versions<std::string_view>& texts) {
  const os::ScratchFile ours(texts.ours);
  const os::ScratchFile base(texts.base);
  const os::ScratchFile theirs(texts.theirs);
  auto result = run({"merge-file", "-p", "-L", "ours", "-L", "base", "-L", "theirs", "--", ours.path(),
                     base.path(), theirs.path()});
  // The exit code counts conflicts, up to 127. Above that git has failed, as it does on binary files.
  if (result && result->exit_code <= 127) return {std::move(result->output), result->exit_code > 0};
  const auto ending = [](std::string_view text) { return text.empty() || text.ends_with('\n') ? "" : "\n"; };
  return {text_of("<<<<<<< ours\n{}{}=======\n{}{}>>>>>>> theirs\n", texts.ours, ending(texts.ours),
                  texts.theirs, ending(texts.theirs)),
          true};
}

}  // namespace tk::git
