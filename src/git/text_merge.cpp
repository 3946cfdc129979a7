#include "tk/git/text_merge.hpp"

#include "tk/git/run.hpp"
#include "tk/os/format.hpp"
#include "tk/os/temp_file.hpp"

namespace tk::git {

using ticket::Merged;
using ticket::Versions;

std::optional<Merged> TextMerge::merge_files(const Versions<std::string>& paths,
                                             os::CommandLine flags) const {
  flags.insert(flags.begin(), "merge-file");
  flags.insert(flags.end(), {text_of("--marker-size={}", marker_size_), "-L", "ours", "-L", "base", "-L",
                             "theirs", "--", paths.ours, paths.base, paths.theirs});
  auto result = run(std::move(flags));
  // The exit code counts conflicts, up to 127. Above that git has failed, as it does on binary files.
  if (!result || result->exit_code > 127) return std::nullopt;
  return Merged{std::move(result->output), result->exit_code > 0};
}

std::optional<Merged> TextMerge::merge_texts(const Versions<std::string_view>& texts,
                                             os::CommandLine flags) const {
  const os::ScratchFile base(texts.base, scratch_directory_);
  const os::ScratchFile ours(texts.ours, scratch_directory_);
  const os::ScratchFile theirs(texts.theirs, scratch_directory_);
  flags.emplace_back("--stdout");
  return merge_files({base.path(), ours.path(), theirs.path()}, std::move(flags));
}

std::string TextMerge::settle(const Versions<std::string_view>& texts, ticket::Side side) const {
  auto merged = merge_texts(texts, {text_of("--{}", name_of(side))});
  return merged ? std::move(merged->text) : std::string(version_on(side, texts));
}

Merged TextMerge::merge(const Versions<std::string_view>& texts) const {
  auto merged = merge_texts(texts, {});
  return merged ? std::move(*merged) : Merged{mark(texts), true};
}

std::optional<bool> TextMerge::merge_in_place(const Versions<std::string>& paths) const {
  const auto merged = merge_files(paths, {"--quiet"});
  return merged ? std::optional(!merged->conflict) : std::nullopt;
}

std::string TextMerge::mark(const Versions<std::string_view>& texts) const {
  if (!shows_base_) shows_base_ = answer({"config", "merge.conflictStyle"}).value_or("").ends_with("diff3");
  std::string marked;
  const auto add = [&](char marker, std::string_view label, std::string_view text) {
    marked.append(marker_size_, marker).append(label).append("\n").append(text);
    if (!marked.ends_with('\n')) marked += '\n';
  };
  add('<', " ours", texts.ours);
  if (*shows_base_) add('|', " base", texts.base);
  add('=', "", texts.theirs);
  add('>', " theirs", "");
  return marked;
}

}  // namespace tk::git
