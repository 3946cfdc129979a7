#include "tk/cli/context.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::cli {
namespace print_config {
namespace {

std::string seconds_text(std::chrono::seconds seconds, std::string_view for_never) {
  return seconds == config::never ? std::string(for_never) : std::to_string(seconds.count());
}

WordList conditions_in(const config::Config& config) {
  WordList names;
  for (const config::Condition condition : config.close_requires)
    names.push_back(config::condition_names.at(static_cast<std::size_t>(condition)));
  return names;
}

void print_json(Output& out, team::GitProject& project, std::optional<std::chrono::seconds> verify_after) {
  const config::Location& location = project.location();
  render::JsonObject object(out);
  object.text("effective_cwd", os::current_directory()).text("ticket_dir", os::real_path(location.directory));
  object.text_or_null("editor", location.config.editor)
      .text("dialect", name_of(project.policy().dialect))
      .text("id_prefix", project.id_prefix());
  object.flag("rules", project.policy().enforces_rules);
  object.key("verify_after").put(verify_after ? seconds_text(*verify_after, "\"never\"") : "null");
  render::JsonObject statuses(object.key("statuses"));
  for (const ticket::Status& status : location.config.vocabulary.extra())
    statuses.text(status.word, name_of(status.stage));
  statuses.close();
  render::put_json_array(object.key("types"), location.config.vocabulary.extra_types());
  object.text_or_null("remote", project.remote_name());
  object.number("remote_timeout", static_cast<std::size_t>(location.config.remote_timeout.count()));
  render::put_json_array(object.key("queue_order"), location.config.queue_order);
  object.flag("inherit_blockers", location.config.inherit_blockers);
  render::put_json_array(object.key("close_requires"), conditions_in(location.config));
  object.text_or_null("global_config", location.global_config);
  object
      .text_or_null("project_config",
                    location.project_config.empty() ? "" : os::real_path(location.project_config))
      .close();
  out.put('\n');
}

void run(Context& context) {
  team::GitProject& project = context.any_project();
  const config::Location& location = project.location();
  const config::Config& config = location.config;
  context.warn_of_unknown_keys(project);
  const workflow::Policy& policy = project.policy();
  const auto verify_after = config.verify_after ? config.verify_after : policy.verify_after;
  if (context.args().has(json_object)) return print_json(context.out(), project, verify_after);
  std::vector<std::string> statuses;
  for (const ticket::Status& status : config.vocabulary.extra())
    statuses.push_back(text_of("{}:{}", status.word, name_of(status.stage)));
  std::sort(statuses.begin(), statuses.end());
  Output& out = context.out();
  out.line("effective_cwd={}\nticket_dir={}\neditor={}", os::current_directory(),
           os::real_path(location.directory), config.editor);
  out.line("dialect={}\nid_prefix={}", name_of(policy.dialect), project.id_prefix());
  out.line("verify_after={}\nstatuses={}", verify_after ? seconds_text(*verify_after, "never") : "",
           ticket::join(statuses, ","));
  if (const auto& types = config.vocabulary.extra_types(); !types.empty())
    out.line("types={}", ticket::join(types, ","));
  if (config.rules) out.line("rules={}", *config.rules);
  if (!project.remote_name().empty()) out.line("remote={}", project.remote_name());
  if (config.remote_timeout != config::Config().remote_timeout)
    out.line("remote_timeout={}", config.remote_timeout.count());
  if (!config.queue_order.empty()) out.line("queue_order={}", ticket::join(config.queue_order, ","));
  if (config.inherit_blockers) out.line("inherit_blockers=true");
  if (!config.close_requires.empty()) out.line("close_requires={}", ticket::join(conditions_in(config), ","));
  out.line("\n# sources");
  if (!location.global_config.empty()) out.line("global_config={}", location.global_config);
  if (!location.project_config.empty()) out.line("project_config={}", os::real_path(location.project_config));
  if (location.global_config.empty() && location.project_config.empty()) out.line("(defaults only)");
}

}  // namespace
}  // namespace print_config

constexpr Command print_config_command{
    .name = "print-config",
    .group = Group::upkeep,
    .options = {object_options},
    .summary = "Print the settings in force, and where they come from",
    .example = "tk print-config",
    .doing = "printing config",
    .run = print_config::run,
};

}  // namespace tk::cli
