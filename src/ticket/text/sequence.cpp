#include "tk/ticket/text/sequence.hpp"

#include <utility>

#include "tk/os/format.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::ticket {
namespace {

constexpr std::string_view base36 = "abcdefghijklmnopqrstuvwxyz0123456789";
constexpr std::size_t suffix_size = 4;
/// The values of two characters.
constexpr std::uint64_t half_range = base36.size() * base36.size();
constexpr std::uint64_t scrambling_rounds = 4;

// SplitMix64's finaliser. Files hold what this gives, so it can never change.
std::uint64_t round_key(std::chrono::sys_seconds second, std::uint64_t round, std::uint64_t half) {
  std::uint64_t bits =
      (static_cast<std::uint64_t>(second.time_since_epoch().count()) * scrambling_rounds + round) *
          half_range +
      half;
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
  return (bits ^ (bits >> 31U)) % half_range;
}

bool is_mixed(std::string_view suffix) {
  return std::any_of(suffix.begin(), suffix.end(), is_digit) &&
         std::any_of(suffix.begin(), suffix.end(), is_lower);
}

}  // namespace

// A Feistel network, which can be run backwards.
std::optional<Id> generated_id(std::string_view prefix, Time time) {
  const auto second = std::chrono::floor<std::chrono::seconds>(time);
  const auto fraction = static_cast<std::uint64_t>((time - second).count());
  std::uint64_t left = fraction / half_range;
  std::uint64_t right = fraction % half_range;
  for (std::uint64_t round = 0; round < scrambling_rounds; ++round)
    left = std::exchange(right, (left + round_key(second, round, right)) % half_range);
  const std::string suffix{base36[left / base36.size()], base36[left % base36.size()],
                           base36[right / base36.size()], base36[right % base36.size()]};
  return is_mixed(suffix) ? std::optional(Id(text_of("{}-{}", prefix, suffix))) : std::nullopt;
}

bool looks_generated(std::string_view id, std::string_view lead) {
  if (id.size() != lead.size() + suffix_size || !id.starts_with(lead)) return false;
  const std::string_view suffix = id.substr(lead.size());
  return std::all_of(suffix.begin(), suffix.end(), [](char c) { return is_lower(c) || is_digit(c); }) &&
         std::any_of(suffix.begin(), suffix.end(), is_lower);
}

Time when_generated(std::string_view id, Time created) {
  const auto second = std::chrono::floor<std::chrono::seconds>(created);
  const std::string_view suffix = id.substr(id.size() - suffix_size);
  if (!is_mixed(suffix)) return second;
  const auto digit = [&](std::size_t at) {
    return static_cast<std::uint64_t>(is_digit(suffix[at]) ? suffix[at] - '0' + 26 : suffix[at] - 'a');
  };
  std::uint64_t left = digit(0) * base36.size() + digit(1);
  std::uint64_t right = digit(2) * base36.size() + digit(3);
  for (std::uint64_t round = scrambling_rounds; round-- > 0;)
    right = std::exchange(left, (right + half_range - round_key(second, round, left)) % half_range);
  const std::chrono::microseconds fraction(left * half_range + right);
  return fraction < std::chrono::seconds(1) ? second + fraction : Time(second);
}

}  // namespace tk::ticket
