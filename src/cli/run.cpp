#include "tk/cli/run.hpp"

#include "tk/cli/choices.hpp"
#include "tk/cli/context.hpp"
#include "tk/cli/help.hpp"
#include "tk/cli/plugins.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::cli {
namespace {

void apply_global_options(Context& context) {
  const Arguments& args = context.args();
  context.enter_named_directory();
  enum class When : std::uint8_t { automatic, always, never };
  const When colour = args.choice_as<When>(global::color);
  if (colour != When::automatic) context.out().set_colour(colour == When::always);
}

// The plugin to run in place of a built-in, if any.
std::optional<std::string> plugin_for(const Invocation& invocation) {
  if (!invocation.name || invocation.built_in_only) return std::nullopt;
  if (invocation.command != nullptr && !invocation.command->yields_to_plugin) return std::nullopt;
  return find_plugin(*invocation.name);
}

void dispatch(Context& context, const Invocation& invocation, const std::optional<std::string>& plugin) {
  apply_global_options(context);
  if (context.args().has(global::version)) return version_command.run(context);
  if (!invocation.name) return print_overview(context.out());
  if (plugin) run_plugin(context, *plugin, invocation.after);
  if (invocation.command == nullptr) throw unknown_command(*invocation.name);
  if (context.args().has(global::help)) return print_help(context.out(), *invocation.command);
  context.console().set_activity(invocation.command->doing);
  if (invocation.command->group == Group::changes) context.args().check_encoding();
  const Command& command = *invocation.command;
  const std::array need_no_project{&help_command, &version_command, &completion_command, &suggest_command};
  if (!command.takes_several && !is_ticket(command.operands.first) &&
      !ticket::includes(need_no_project, &command))
    context.require_one_project();
  command.run(context);
  // It is usual to override a global flag that an alias has set.
  for (const std::string_view name : context.args().overridden()) {
    if (find_option(global::options, name) == nullptr)
      context.console().remark(text_of("note: only the last {} counts", name));
  }
}

}  // namespace

int run(std::span<const std::string_view> words) {
  Console console;
  std::optional<Context> context;
  try {
    Invocation invocation = split_invocation(words.subspan(words.empty() ? 0 : 1));
    const std::optional<std::string> plugin = plugin_for(invocation);
    if (plugin) invocation.command = nullptr;
    // What follows a plugin's name is the plugin's to read.
    WordList own = invocation.before;
    if (invocation.command != nullptr)
      own.insert(own.end(), invocation.after.begin(), invocation.after.end());
    context.emplace(words.empty() ? "tk" : words.front(), Arguments(invocation.command, own), console);
    dispatch(*context, invocation, plugin);
  } catch (const Error& error) {
    console.failure(context ? context->with_whereabouts(error) : error);
  } catch (const std::bad_alloc&) {
    console.failure(Error(Error::Kind::io, "out of memory"));
  } catch (const std::exception& unexpected) {
    console.failure(Error(Error::Kind::io, text_of("internal error: {}", unexpected.what())));
  }
  if (context) context->finish();
  return console.finish();
}

}  // namespace tk::cli
