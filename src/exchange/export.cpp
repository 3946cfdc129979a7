#include "tk/exchange/export.hpp"

namespace tk::exchange {

// A batch at a time, so that memory does not grow with the directory.
void print_each_file(Output& out, const store::Tickets& tickets, std::span<const Row> rows, PrintFile print) {
  while (!rows.empty()) {
    const std::span<const Row> batch = rows.first(std::min<std::size_t>(rows.size(), 2048));
    rows = rows.subspan(batch.size());
    std::vector<std::string> texts(batch.size());
    tickets.bytes(batch, [&](std::size_t at, std::string_view bytes) {
      texts[at] = out.draft([&](Output& own) { print(own, batch[at], bytes); });
    });
    for (const std::string& text : texts) out.put(text);
  }
}

}  // namespace tk::exchange
