#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "tk/app/actions.hpp"
#include "tk/os/http_server.hpp"
#include "tk/web/page_data.hpp"

namespace tk::web {

/// The served page: requests in, replies out. It knows nothing of sockets, and holds no lock between calls.
///
///     GET  /TOKEN/            the page, with every ticket
///     GET  /TOKEN/changes?N   what has changed since version N, once anything has
///     POST /TOKEN/change      makes one change
class Site {
 public:
  /// `projects` must use their inbox. `out` is only to draft with.
  Site(app::Projects& projects, const app::Selection& selection, const render::Output& out);

  [[nodiscard]] app::Projects& projects() const { return projects_; }

  /// Only requests for this address are answered.
  [[nodiscard]] std::string address(std::uint16_t port);
  /// Nothing if there is nothing to tell yet.
  std::optional<os::HttpReply> answer(const os::HttpRequest& request);
  /// Reads the tickets again. What goes wrong is told to the page.
  void refresh();

 private:
  struct Known {
    /// Empty once the ticket has gone.
    std::string json;
    std::size_t version = 0;
  };

  void take_in(std::vector<PageData::Entry> entries, std::string trouble);
  [[nodiscard]] bool admits(const os::HttpRequest& request) const;
  [[nodiscard]] std::string changes_since(std::size_t version) const;
  os::HttpReply change(std::string_view json);

  app::Projects& projects_;
  app::Query query_;
  const render::Output& out_;
  std::string token_;
  std::uint16_t port_ = 0;
  PageData data_{PageData::Use::served};
  std::string title_;
  std::vector<std::string> project_names_;
  std::map<std::string, Known> known_;
  std::string trouble_;
  std::size_t version_ = 0;
};

/// Serves a site, and keeps it up to date, until a signal asks us to stop. `announce` is given its address
/// once it listens.
void run_session(Site& site, std::uint16_t port, const std::function<void(const std::string&)>& announce);

/// What a page asks for, in JSON. Throws if that makes no sense.
app::Step step_from(app::Projects& projects, std::string_view json);

}  // namespace tk::web
