#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

namespace tk::cache {

/// A stable sort by an unsigned key, a byte at a time. It passes over the bytes that all keys
/// share, and has no comparisons to mispredict, which makes it several times quicker than std::sort.
template <typename Item, typename KeyOf>
void radix_sort(std::vector<Item>& items, const KeyOf& key_of) {
  std::uint64_t varying = 0;
  for (const Item& item : items) varying |= std::uint64_t{key_of(item)} ^ key_of(items.front());
  std::vector<Item> sorted(varying == 0 ? 0 : items.size());
  for (unsigned shift = 0; shift < 64; shift += 8) {
    if ((varying >> shift & 0xffU) == 0) continue;
    const auto digit = [&](const Item& item) { return std::uint64_t{key_of(item)} >> shift & 0xffU; };
    std::array<std::size_t, 256> starts{};
    for (const Item& item : items) ++starts[digit(item)];
    std::size_t total = 0;
    for (std::size_t& start : starts) total += std::exchange(start, total);
    for (const Item& item : items) sorted[starts[digit(item)]++] = item;
    items.swap(sorted);
  }
}

}  // namespace tk::cache
