#pragma once

#include <cstdint>
#include <string>

#include "tk/git/checkout.hpp"

namespace tk::git {

/// The pre-commit hook that checks a directory's tickets.
class CommitHook {
 public:
  enum class State : std::uint8_t { absent, checks_tickets, foreign };

  /// It is where git looks for it, which `core.hooksPath` may say. `config_file` is the real path of the
  /// config file that leads to the tickets, if one does.
  CommitHook(const Checkout& checkout, const std::string& program, const std::string& config_file);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] State state() const;
  /// What it runs, for adding to a hook that is there.
  [[nodiscard]] const std::string& lines() const { return lines_; }
  /// Throws unless it is absent.
  void install() const;

 private:
  std::string path_;
  /// How it runs tk, up to `--staged`.
  std::string command_;
  std::string lines_;
};

}  // namespace tk::git
