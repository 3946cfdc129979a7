#pragma once

#include <string>
#include <string_view>

namespace tk::cli {

/// What the block has to say of a project.
struct AgentAdvice {
  bool has_rules;
  bool has_remote;
};

/// The bytes of an AGENTS.md with our marked block added, or brought up to date. Throws if only one mark is
/// there.
std::string with_agents_block(std::string_view bytes, AgentAdvice advice);

}  // namespace tk::cli
