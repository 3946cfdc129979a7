#pragma once

#include "tk/os/child.hpp"
#include "tk/ticket/merging/merge.hpp"

namespace tk::git {

inline constexpr std::size_t usual_marker_size = 7;

/// Merges with `git merge-file`, and marks conflicts in the style that git is set to.
class TextMerge final : public ticket::TextMerge {
 public:
  /// The texts reach git as files, which are made in `scratch_directory`.
  explicit TextMerge(std::string scratch_directory, std::size_t marker_size = usual_marker_size)
      : scratch_directory_(std::move(scratch_directory)), marker_size_(marker_size) {}

  /// What git cannot merge becomes one conflict that holds both sides whole.
  ticket::Merged merge(const ticket::Versions<std::string_view>& texts) const override;
  std::string settle(const ticket::Versions<std::string_view>& texts, ticket::Side side) const override;
  std::string mark(const ticket::Versions<std::string_view>& texts) const override;

  /// Merges files, and leaves the result in ours. Says whether it is clean, or nothing if git failed.
  [[nodiscard]] std::optional<bool> merge_in_place(const ticket::Versions<std::string>& paths) const;

 private:
  [[nodiscard]] std::optional<ticket::Merged> merge_files(const ticket::Versions<std::string>& paths,
                                                          os::CommandLine flags) const;
  [[nodiscard]] std::optional<ticket::Merged> merge_texts(const ticket::Versions<std::string_view>& texts,
                                                          os::CommandLine flags) const;

  std::string scratch_directory_;
  std::size_t marker_size_;
  mutable std::optional<bool> shows_base_;
};

}  // namespace tk::git
