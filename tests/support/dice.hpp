#pragma once

#include <random>
#include <string>
#include <vector>

#include "tk/os/environment.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::test {

/// Seeded randomness that is the same with every standard library.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  std::size_t below(std::size_t limit) { return engine_() % limit; }
  bool one_in(std::size_t chances) { return below(chances) == 0; }

  std::string pick(const std::vector<std::string>& choices) { return choices.at(below(choices.size())); }

  /// Up to `most` pieces, dense in what YAML, JSON and shells give a meaning to. No line breaks.
  std::string awkward_text(std::size_t most) {
    static const std::vector<std::string> pieces{
        "a",  "b7",   "Zed", "0",    "12",   "1e3", " ",  " ",    ":",      ": ",     "#",      " #",    "-",
        "- ", "[",    "]",   "{",    "}",    ",",   ", ", "'",    "\"",     "\\",     "&",      "*",     "!",
        "|",  ">",    "%",   "@",    "`",    "?",   "~",  "null", "true",   "---",    "...",    ".",     "/",
        "=",  "$(x)", "\t",  "\x1b", "\x7f", "é",   "修", "🙂", "\u0085", "\u00a0", "\u2028", "\ufeff"};
    std::string text;
    for (std::size_t left = 1 + below(most); left > 0; --left) text += pick(pieces);
    return text;
  }

 private:
  std::mt19937 engine_;
};

/// How many seeds to try: `TK_SEEDS`, or else the usual number.
inline unsigned seed_count(unsigned usual) {
  return ticket::to_number<unsigned>(os::variable("TK_SEEDS").value_or("")).value_or(usual);
}

}  // namespace tk::test
