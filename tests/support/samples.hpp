#pragma once

#include <string>

namespace tk::test {

/// The parts of a ticket file, as YAML source.
struct Sample {
  std::string status = "open";
  std::string priority = "2";
  std::string type = "task";
  std::string blockers = "[]";
  /// More lines of frontmatter.
  std::string extra{};
  /// If empty, `About <id>`.
  std::string title{};
  std::string body{};
};

std::string native(const std::string& id, const Sample& sample = {});
std::string classic(const std::string& id, const Sample& sample = {});
/// One of those two.
using FileMaker = std::string (*)(const std::string& id, const Sample& sample);

/// `t0007`, which sorts as its number does.
std::string numbered(std::size_t number);

}  // namespace tk::test
