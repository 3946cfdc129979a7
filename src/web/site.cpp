#include "tk/web/site.hpp"

#include <algorithm>
#include <random>

#include "tk/os/format.hpp"
#include "tk/render/json_writer.hpp"
#include "tk/render/outcomes.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/web/page_data.hpp"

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

}  // namespace

Site::Site(app::Projects& projects, const app::Selection& selection, const render::Output& out)
    : projects_(projects),
      query_{.selection = selection.with_archive(), .need = store::Need::certainty, .with_holds = true},
      out_(out) {
  std::random_device system;
  token_ = text_of("/{:08x}{:08x}{:08x}{:08x}/", system(), system(), system(), system());
}

std::string Site::address(std::uint16_t port) {
  port_ = port;
  return text_of("http://127.0.0.1:{}{}", port, token_);
}

void Site::refresh() {
  try {
    const app::View view(projects_, query_);
    std::vector<std::string> faults;
    for (const store::Problem& fault : projects_.take_faults()) faults.emplace_back(fault.error.what());
    if (!view.problems().empty())
      faults.push_back(text_of("{}. Run `tk check`.", view.problems().front().error.what()));
    project_names_.clear();
    for (const app::Project* project : projects_.opened()) project_names_.push_back(project->name());
    title_ = title_of(projects_);
    take_in(data_.read(out_, view), ticket::join(faults, "\n"));
  } catch (const Error& error) {
    if (std::exchange(trouble_, error.what()) != error.what()) ++version_;
  }
  projects_.take_faults();
  projects_.inbox().take();
}

void Site::take_in(std::vector<PageData::Entry> entries, std::string trouble) {
  const std::size_t next = version_ + 1;
  if (trouble != trouble_ || version_ == 0) version_ = next;
  trouble_ = std::move(trouble);

  for (const PageData::Entry& entry : entries) known_.try_emplace(entry.id);
  auto entry = entries.begin();
  for (auto& [id, known] : known_) {
    std::string json;
    if (entry != entries.end() && entry->id == id) {
      json = std::move(entry->head).append(entry->body);
      ++entry;
    }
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
  projects_.inbox().take();
  projects_.reopen();
  render::Message message;
  try {
    const app::Outcome outcome = app::apply(projects_, step_from(projects_, json));
    message = render::message_for(outcome, projects_.inbox().take());
  } catch (const Error& error) {
    message = render::message_for(error);
  }
  const std::string body = out_.draft([&](render::Output& out) {
    render::JsonObject(out)
        .text("text", message.text)
        .text("hint", message.hint)
        .flag("done", !message.is_trouble)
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
    if (name.empty()) {
      const std::string data = changes_since(0);
      const auto print = [&](render::Output& out) {
        print_page(out, std::array<std::string_view, 1>{data}, PageData::Use::served);
      };
      return os::HttpReply{200, "text/html; charset=utf-8", out_.draft(print)};
    }
    const auto version = ticket::to_number<std::size_t>(request.query);
    if (name != "changes" || !version) return refusal(404, "There is no such place.");
    return *version >= version_ ? std::nullopt
                                : std::optional(os::HttpReply{200, json_type, changes_since(*version)});
  } catch (const std::exception& error) {
    return refusal(500, error.what());
  }
}

}  // namespace tk::web
