#include "tk/app/changes.hpp"
#include "tk/web/site.hpp"

namespace tk::web {

void run_session(Site& site, std::uint16_t port, const std::function<void(const std::string&)>& announce) {
  os::HttpServer server(port, [&](const os::HttpRequest& request) { return site.answer(request); });
  app::Changes changes(site.projects());
  site.refresh();
  announce(site.address(server.port()));

  bool goes_on = true;
  const auto serve = [&](int descriptor, std::optional<std::chrono::milliseconds> timeout) {
    goes_on = server.serve({descriptor}, timeout);
  };
  while (goes_on) {
    if (changes.wait(serve, server.holds_requests() ? app::Changes::Audience::present
                                                    : app::Changes::Audience::absent))
      site.refresh();
    server.wake();
  }
}

}  // namespace tk::web
