#include "tk/team/mentions.hpp"

#include "tk/cli/commands.hpp"
#include "tk/cli/context.hpp"
#include "tk/os/environment.hpp"
#include "tk/os/path.hpp"
#include "tk/render/display.hpp"
#include "tk/render/json_writer.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::cli {
namespace mentions {
namespace {

using team::Mention;

std::string_view kind_of(const Mention& mention) {
  return Mention::kind_names.at(static_cast<std::size_t>(mention.kind));
}

void print_json(Output& out, const std::vector<Mention>& mentions) {
  render::put_json_array(out, mentions, [&](const Mention& mention) {
    render::JsonObject object(out);
    object.text("kind", kind_of(mention)).text("where", ticket::to_utf8(mention.where));
    object.key("line").put(mention.line == 0 ? "null" : std::to_string(mention.line));
    object.text("text", mention.text).close();
  });
  out.put('\n');
}

// A file's path is from here, so that an editor can open it.
std::string place_of(const Mention& mention, const workflow::Project& project, const std::string& top) {
  if (mention.kind == Mention::Kind::file)
    return text_of("{}:{}:",
                   top.empty()
                       ? mention.where
                       : os::relative_path(os::current_directory(), os::join_path(top, mention.where)),
                   mention.line);
  if (mention.kind == Mention::Kind::ticket) return text_of("ticket {} ", project.label(mention.where));
  return text_of("{} {} ", kind_of(mention),
                 mention.kind == Mention::Kind::commit ? render::short_hash(mention.where) : mention.where);
}

void run(Context& context) {
  const app::Reference ticket = context.find(context.args().operand(0));
  Project& project = *ticket.project;
  const store::TicketFile file = ticket.read();
  const std::vector<Mention> mentions = team::mentions_of(project, file.row);
  Output& out = context.out();
  if (context.args().has(json_array)) return print_json(out, mentions);
  const auto checkout = project.checkout();
  const std::string top = checkout && !checkout->is_bare ? checkout->top : "";
  if (mentions.empty() && out.is_terminal()) out.line("Nothing names {}", file.row.id);
  for (const Mention& mention : mentions) {
    const std::string place = place_of(mention, project, top);
    out.text(place, Style::cyan);
    const std::size_t room = std::max(os::terminal_width(), place.size() + 20) - place.size();
    out.line("{}", out.is_terminal()
                       ? render::shortened(render::printable_line(ticket::trim(mention.text)), room)
                       : mention.text);
  }
}

}  // namespace
}  // namespace mentions

constexpr Command mentions_command{
    .name = "mentions",
    .group = Group::views,
    .operands = {"ID", 1, Completes::ticket},
    .options = {array_options},
    .summary = "List the commits, lines of code, tickets and branches that name a ticket",
    .details =
        "Its former IDs count too. A line of a file is printed as path:line:text, for an editor's quickfix "
        "list.",
    .example = "tk mentions 4k2x",
    .doing = "looking for mentions",
    .run = mentions::run,
    .yields_to_plugin = true,
};

}  // namespace tk::cli
