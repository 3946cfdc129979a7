#include "tk/web/site.hpp"

#include <algorithm>
#include <random>

#include "tk/os/format.hpp"
#include "tk/os/path.hpp"
#include "tk/render/json_writer.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/web/page_data.hpp"
#include "tk/web/site.hpp"
#include "tk/workflow/reading/listing.hpp"

namespace tk::web {
namespace {

constexpr const char* json_type = "application/json";

os::HttpReply refusal(int status, const char* why) {
  return {status, "text/plain; charset=utf-8", text_of("{}\n", why)};
}

// It takes as long wherever they differ.
bool starts_with_secret(std::string_view text, std::string_view secret) {
  if (text.size() < secret.size()) return false;
  unsigned difference = 0;
  for (std::size_t at = 0; at < secret.size(); ++at)
    difference |= static_cast<unsigned>(text[at] ^ secret[at]);
  return difference == 0;
}

void add_tickets(Site::Watches& watches, const std::string& directory) {
  ticket::add_once(watches[directory], Site::any_ticket);
}

// The next time at which a ticket stops being deferred, or becomes overdue.
std::optional<ticket::Time> next_date_in(const std::vector<RowsOf>& parts) {
  const ticket::Calendar calendar = workflow::calendar();
  const ticket::Time now = workflow::now();
  std::optional<ticket::Time> next;
  const auto consider = [&](ticket::Time time) {
    if (time > now && (!next || time < *next)) next = time;
  };
  for (const RowsOf& part : parts) {
    for (const store::Row& row : part.rows) {
      if (!row.entry->has(cache::Flag::has_dates) || row.is_finished()) continue;
      if (const auto deferral = calendar.period_of(row.details().defer)) consider(deferral->begin);
      if (const auto due = calendar.period_of(row.details().due)) consider(due->end);
    }
  }
  return next;
}

// Who holds a ticket changes with the files of other worktrees, and with commits and fetches.
void add_watches(Site::Watches& watches, team::GitProject& project) {
  const config::Location& location = project.location();
  const std::string directory = os::real_path(project.store().path());
  const std::string project_config =
      location.project_config.empty() ? os::parent_path(directory) + "/.tk.json" : location.project_config;
  for (const std::string& config : {project_config, location.global_config}) {
    if (config.empty()) continue;
    const std::string path = os::real_path(config);
    ticket::add_once(watches[os::parent_path(path)], os::base_name(path));
  }
  add_tickets(watches, directory);
  add_tickets(watches, os::join_path(directory, store::archive_name));

  const auto checkout = project.checkout();
  if (!checkout) return;
  watches[checkout->common] = {"FETCH_HEAD", "COMMIT_EDITMSG", "HEAD", "ORIG_HEAD", "worktrees"};
  std::vector<Error> faults;
  const std::vector<git::Worktree> others = git::other_worktrees(*checkout, faults);
  if (!others.empty()) watches[checkout->common + "/worktrees"] = {Site::any_name};
  for (const git::Worktree& other : others)
    add_tickets(watches, os::real_path(os::join_path(other.path, checkout->prefix)));
}

}  // namespace

Site::Site(std::vector<ServedProject> served, const render::Output& out)
    : served_(std::move(served)), out_(out) {
  std::random_device system;
  token_ = text_of("/{:08x}{:08x}{:08x}{:08x}/", system(), system(), system(), system());
}

std::string Site::address(std::uint16_t port) {
  port_ = port;
  return text_of("http://127.0.0.1:{}{}", port, token_);
}

void Site::remark(std::string_view line) {
  if (!line.empty()) ticket::add_once(remarks_, ticket::to_utf8(line));
}

// No other request is heard meanwhile.
void Site::waiting(std::string_view /*doing*/) {
  if (since_request_.elapsed() > std::chrono::seconds(2))
    throw refused("another program holds the lock; try again");
}

void Site::refresh() {
  since_request_ = {};
  std::vector<std::unique_ptr<team::GitProject>> projects;
  std::vector<RowsOf> parts;
  std::vector<std::string> faults;
  Watches watches;
  for (const ServedProject& one : served_) {
    try {
      team::GitProject& project = *projects.emplace_back(one.open(*this));
      add_watches(watches, project);
      workflow::ListRequest request{.criteria = one.criteria, .need = store::Need::certainty};
      if (request.criteria.scope == store::Scope::live) request.criteria.scope = store::Scope::all;
      workflow::Listing listing = workflow::list(project, request);
      if (!listing.problems.empty())
        faults.push_back(text_of("{}. Run `tk check`.", listing.problems.front().error.what()));
      parts.push_back({&project, std::move(listing.rows)});
    } catch (const Error& error) {
      faults.emplace_back(error.what());
      watches.insert(watches_.begin(), watches_.end());
    }
  }
  watches_ = std::move(watches);
  next_date_ = next_date_in(parts);
  try {
    project_names_.clear();
    for (const RowsOf& part : parts) project_names_.push_back(part.project->name());
    if (!parts.empty()) title_ = title_of(parts);
    take_in(data_.read(out_, parts), ticket::join(faults, "\n"));
  } catch (const Error& error) {
    if (std::exchange(trouble_, error.what()) != error.what()) ++version_;
  }
  remarks_.clear();
}

void Site::take_in(std::vector<PageData::Entry> entries, std::string trouble) {
  const std::size_t next = version_ + 1;
  if (trouble != trouble_ || version_ == 0) version_ = next;
  trouble_ = std::move(trouble);
  std::sort(entries.begin(), entries.end(), [](const auto& a, const auto& b) { return a.id < b.id; });
  for (const PageData::Entry& entry : entries) known_.try_emplace(entry.id);
  auto entry = entries.begin();
  for (auto& [id, known] : known_) {
    std::string json = entry != entries.end() && entry->id == id ? std::move(entry++->json) : "";
    if (json != known.json) known = {std::move(json), version_ = next};
  }
}

std::string Site::changes_since(std::size_t version) const {
  return out_.draft([&](render::Output& out) {
    std::vector<std::string_view> changed;
    std::vector<std::string_view> gone;
    for (const auto& [id, known] : known_) {
      if (known.version > version)
        (known.json.empty() ? gone : changed).emplace_back(known.json.empty() ? id : known.json);
    }
    render::JsonObject object(out);
    object.text("project", title_).number("version", version_).text("trouble", ticket::to_utf8(trouble_));
    render::put_json_array(object.key("projects"), project_names_);
    render::put_json_array(object.key("gone"), gone);
    render::put_json_array(object.key("tickets"), changed, [&](std::string_view json) { out.put(json); });
    object.close();
  });
}

os::HttpReply Site::change(std::string_view json) {
  since_request_ = {};
  std::string text;
  std::optional<Error> fault;
  try {
    std::vector<std::unique_ptr<team::GitProject>> opened;
    std::vector<team::GitProject*> projects;
    for (const ServedProject& one : served_) {
      try {
        projects.push_back(opened.emplace_back(one.open(*this)).get());
      } catch (const Error&) {
        if (served_.size() == 1)
          throw;  // Otherwise the page has been told, and the others can still be changed.
      }
    }
    text = apply_change(projects, json);
  } catch (const Error& error) {
    fault = error;
  }
  const std::string body = out_.draft([&](render::Output& out) {
    render::JsonObject(out)
        .text("text", ticket::to_utf8(fault ? fault->what() : text))
        .text("hint", ticket::to_utf8(fault ? fault->hint() : ticket::join(remarks_, "\n")))
        .flag("done", !fault)
        .close();
  });
  refresh();
  return {200, json_type, body};
}

// A page of another site can send requests here, and by its own name in DNS read the replies.
bool Site::admits(const os::HttpRequest& request) const {
  const bool is_our_host =
      request.host == text_of("127.0.0.1:{}", port_) || request.host == text_of("localhost:{}", port_);
  return is_our_host && (request.origin.empty() || request.origin == "http://" + request.host) &&
         starts_with_secret(request.path, token_);
}

std::optional<os::HttpReply> Site::answer(const os::HttpRequest& request) {
  if (!admits(request)) return refusal(403, "Use the whole address that tk web printed.");
  try {
    const std::string_view name = std::string_view(request.path).substr(token_.size());
    if (request.is_post)
      return name == "change" ? change(request.body) : refusal(404, "There is no such place.");
    if (name.empty())
      return os::HttpReply{200, "text/html; charset=utf-8",
                           page_around(changes_since(0), PageData::Use::served)};
    const auto version = ticket::to_number<std::size_t>(request.query);
    if (name != "changes" || !version) return refusal(404, "There is no such place.");
    return *version >= version_ ? std::nullopt
                                : std::optional(os::HttpReply{200, json_type, changes_since(*version)});
  } catch (const std::exception& error) {
    return refusal(500, error.what());
  }
}

}  // namespace tk::web
