// Three versions of a file, parted by form feeds. A merge takes a lone change as it is, and a clean
// merge of tickets is a ticket.

#include "tk/ticket/merging/merge.hpp"

#include <cstdlib>

#include "tk/os/error.hpp"
#include "tk/ticket/reading/parse.hpp"

namespace tk::ticket {
namespace {

class WholeTexts final : public TextMerge {
 public:
  [[nodiscard]] Merged merge(const Versions<std::string_view>& texts) const override {
    const auto taken = agreed(texts);
    return taken ? Merged{std::string(*taken), false} : Merged{mark(texts), true};
  }
  [[nodiscard]] std::string mark(const Versions<std::string_view>& texts) const override {
    return std::string("<<<<<<<\n")
        .append(texts.ours)
        .append("=======\n")
        .append(texts.theirs)
        .append(">>>>>>>\n");
  }
};

std::optional<Summary> summary_of(std::string_view bytes) {
  try {
    const auto parsed = parse(bytes, "a", {});
    return parsed ? std::optional(parsed->summary) : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

std::string_view take_version(std::string_view& rest) {
  const std::string_view version = rest.substr(0, rest.find('\f'));
  rest.remove_prefix(std::min(rest.size(), version.size() + 1));
  return version;
}

void check(std::string_view input) {
  const std::string_view base = take_version(input);
  const std::string_view ours = take_version(input);
  const std::string_view theirs = input;
  const WholeTexts texts;
  const Merged lone = merge_tickets({base, base, theirs}, {}, texts);
  if (!lone.conflict && summary_of(lone.text) != summary_of(theirs)) std::abort();
  const Merged both = merge_tickets({base, ours, theirs}, {}, texts);
  if (!both.conflict && summary_of(ours) && summary_of(theirs) && !summary_of(both.text)) std::abort();
}

}  // namespace
}  // namespace tk::ticket

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  tk::ticket::check({reinterpret_cast<const char*>(data), size});
  return 0;
}
