#include "tk/exchange/export.hpp"

namespace tk::exchange {

// A batch at a time, so that memory does not grow with the directory.
void for_each_file(store::Store& store, std::span<const Row> rows,
                   const std::function<void(const Row&, std::string_view)>& use) {
  while (!rows.empty()) {
    const std::span<const Row> batch = rows.first(std::min<std::size_t>(rows.size(), 2048));
    rows = rows.subspan(batch.size());
    std::vector<std::optional<std::string>> files(batch.size());
    store.read_each(batch, [&](std::size_t at, std::string_view bytes) { files[at] = bytes; });
    for (std::size_t at = 0; at < batch.size(); ++at) {
      if (files[at]) use(batch[at], *files[at]);
    }
  }
}

}  // namespace tk::exchange
