#include "tk/store/watcher_report.hpp"

#include "tk/os/socket.hpp"
#include "tk/ticket/id.hpp"
#include "tk/ticket/reading/parse.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::store {
namespace {

std::string first_line() { return "tk-watch 2 " + std::to_string(ticket::parser_revision) + '\n'; }

}  // namespace

std::string report_text(const WatcherReport& report) {
  constexpr std::size_t most_exceptions = 100;  // So that the message fits one packet of any socket.
  const std::vector<std::string>& ids = report.exceptions;
  std::string text = first_line();
  if (report.all_in_doubt || ids.size() > most_exceptions ||
      !std::all_of(ids.begin(), ids.end(), ticket::is_usable_id))
    return text + "/\n\n";
  for (const std::string& id : ids) text.append(id) += '\n';
  return text + '\n';
}

std::optional<WatcherReport> ask_watcher(const os::Directory& directory) {
  const auto text = os::ask_listener(directory, std::chrono::milliseconds(100));
  if (!text || !text->starts_with(first_line()) || !text->ends_with("\n\n")) return std::nullopt;
  WatcherReport report;
  for (ticket::Lines lines(*text, text->find('\n') + 1); lines.next() && !lines.line().empty();) {
    if (!ticket::is_usable_id(lines.line())) return WatcherReport{{}, true};
    report.exceptions.emplace_back(lines.line());
  }
  return report;
}

}  // namespace tk::store
