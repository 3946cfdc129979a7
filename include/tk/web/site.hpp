#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tk/os/clock.hpp"
#include "tk/os/http_server.hpp"
#include "tk/team/git_project.hpp"
#include "tk/web/page_data.hpp"
#include "tk/workflow/reading/criteria.hpp"

namespace tk::web {

/// A project to serve. It is opened anew for each look, so that its config and its holds are never old.
struct ServedProject {
  std::function<std::unique_ptr<team::GitProject>(store::Observer&)> open;
  workflow::Criteria criteria;
};

/// The served page: requests in, replies out. It knows nothing of sockets, and holds no lock between calls.
///
///     GET  /TOKEN/            the page, with every ticket
///     GET  /TOKEN/changes?N   what has changed since version N, once anything has
///     POST /TOKEN/change      makes one change
class Site final : private store::Observer {
 public:
  /// `out` is only to draft with.
  Site(std::vector<ServedProject> served, const render::Output& out);

  /// Only requests for this address are answered.
  [[nodiscard]] std::string address(std::uint16_t port);
  /// Nothing if there is nothing to tell yet.
  std::optional<os::HttpReply> answer(const os::HttpRequest& request);
  /// Reads the tickets again. What goes wrong is told to the page.
  void refresh();

  /// By directory, the names in it whose change could alter the page.
  static constexpr const char* any_name = "/";
  static constexpr const char* any_ticket = "/.md";
  using Watches = std::map<std::string, std::vector<std::string>>;
  [[nodiscard]] const Watches& watches() const { return watches_; }
  /// When the page will be out of date though no file has changed.
  [[nodiscard]] std::optional<ticket::Time> next_date() const { return next_date_; }

 private:
  struct Known {
    /// Empty once the ticket has gone.
    std::string json;
    std::size_t version = 0;
  };

  void remark(std::string_view line) override;
  void warn(const Error& error) override { remark(error.what()); }
  void failure(const Error& error) override { warn(error); }
  void progress(std::string_view /*doing*/, std::size_t /*done*/, std::size_t /*total*/) override {}
  void waiting(std::string_view doing) override;

  void take_in(std::vector<PageData::Entry> entries, std::string trouble);
  [[nodiscard]] bool admits(const os::HttpRequest& request) const;
  [[nodiscard]] std::string changes_since(std::size_t version) const;
  os::HttpReply change(std::string_view json);

  std::vector<ServedProject> served_;
  const render::Output& out_;
  std::string token_;
  std::uint16_t port_ = 0;
  PageData data_{PageData::Use::served};
  std::string title_;
  std::vector<std::string> project_names_;
  std::map<std::string, Known> known_;
  std::string trouble_;
  std::size_t version_ = 0;
  Watches watches_;
  std::optional<ticket::Time> next_date_;
  std::vector<std::string> remarks_;
  os::Stopwatch since_request_;
};

/// Serves a site, and keeps it up to date, until a signal asks us to stop. `announce` is given its address
/// once it listens.
void run_session(Site& site, std::uint16_t port, const std::function<void(const std::string&)>& announce);

/// Makes the change that a page asks for, in JSON, and returns in words what it did. Throws if that is
/// refused, or if what it is about is no longer as the page saw it.
std::string apply_change(std::span<team::GitProject* const> projects, std::string_view json);

}  // namespace tk::web
