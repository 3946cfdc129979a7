#pragma once

#include <string>

#include "tk/app/outcome.hpp"

namespace tk::render {

/// Whole lines. Scripts rely on them.
std::string in_words(const app::Effect& effect, const app::Project& project);

/// What a board says after a key or a click.
struct Message {
  std::string text{};
  /// Notices, or what to do about a refusal. It may have several lines.
  std::string hint{};
  bool is_trouble = false;
};
Message message_for(const Error& error);
Message message_for(const app::Inbox::Mail& mail);
/// `mail` is what else the projects had to say meanwhile.
Message message_for(const app::Outcome& outcome, const app::Inbox::Mail& mail);

}  // namespace tk::render
