#include "tk/exchange/export.hpp"

namespace tk::exchange {
namespace {

using Convert = std::function<std::string(const Row&, std::string_view bytes)>;

// A batch at a time, so that memory does not grow with the directory. `convert` is called on several threads.
void convert_in_order(const store::Tickets& tickets, std::span<const Row> rows, const Convert& convert,
                      const std::function<void(const Row&, std::string_view)>& use) {
  while (!rows.empty()) {
    const std::span<const Row> batch = rows.first(std::min<std::size_t>(rows.size(), 2048));
    rows = rows.subspan(batch.size());
    std::vector<std::optional<std::string>> texts(batch.size());
    tickets.bytes(batch,
                  [&](std::size_t at, std::string_view bytes) { texts[at] = convert(batch[at], bytes); });
    for (std::size_t at = 0; at < batch.size(); ++at) {
      if (texts[at]) use(batch[at], *texts[at]);
    }
  }
}

}  // namespace

void for_each_file(const store::Tickets& tickets, std::span<const Row> rows,
                   const std::function<void(const Row&, std::string_view)>& use) {
  convert_in_order(
      tickets, rows, [](const Row&, std::string_view bytes) { return std::string(bytes); }, use);
}

void print_each_file(Output& out, const store::Tickets& tickets, std::span<const Row> rows, PrintFile print) {
  const auto draft = [&](const Row& row, std::string_view bytes) {
    return out.draft([&](Output& own) { print(own, row, bytes); });
  };
  convert_in_order(tickets, rows, draft, [&](const Row&, std::string_view text) { out.put(text); });
}

}  // namespace tk::exchange
