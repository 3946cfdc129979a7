#include "tk/team/resolve.hpp"

#include "tk/cli/context.hpp"
#include "tk/render/merge_words.hpp"

namespace tk::cli {
namespace resolve {
namespace {

constexpr Option ours{"--ours", 0, "", "Settle what conflicts as our side has it"};
constexpr Option theirs{"--theirs", 0, "", "Settle what conflicts as their side has it"};
constexpr Option json{"--json", 0, "", "Print a line of JSON for each ticket"};
constexpr std::array options{&ours, &theirs, &json};

void print_json(Output& out, const team::Resolution& one) {
  render::JsonObject object(out);
  object.text("id", one.id).flag("resolved", one.is_settled());
  render::put_json_array(object.key("conflicts"), one.merged.disputed);
  if (one.is_deleted) object.flag("deleted", true);
  object.close();
  out.put('\n');
}

void resolve_in(Context& context, Project& project, const std::vector<std::string>& ids) {
  const Arguments& args = context.args();
  std::optional<ticket::Side> side;
  if (args.has(ours) || args.has(theirs)) side = args.has(ours) ? ticket::Side::ours : ticket::Side::theirs;
  const std::vector<team::Resolution> resolutions = team::resolve(project, ids, side);
  Output& out = context.out();
  if (resolutions.empty())
    args.has(json) ? context.console().remark("Nothing to resolve") : out.line("Nothing to resolve");
  for (const team::Resolution& one : resolutions) {
    const std::string doing = "resolving " + one.id;
    if (args.has(json)) print_json(out, one);
    if (one.is_settled() && !args.has(json))
      out.line("Resolved {}{}", one.id, one.is_deleted ? ", which is deleted" : "");
    for (const ticket::Dropped& dropped : one.refusal ? std::vector<ticket::Dropped>() : one.merged.dropped)
      context.console().remark(doing + ": " + render::in_words(dropped));
    if (!one.is_settled())
      context.console().report(
          {{(one.refusal ? *one.refusal : render::conflict_in(one.merged, one.id)).during(doing), true}});
  }
}

void run(Context& context) {
  const Arguments& args = context.args();
  args.check_exclusive({&ours, &theirs});
  if (args.operands().empty()) return resolve_in(context, context.project(), {});
  context.in_each_project(args.operands(), [&](Project& project, const std::vector<std::string>& ids) {
    resolve_in(context, project, ids);
  });
}

}  // namespace
}  // namespace resolve

constexpr Command resolve_command{
    .name = "resolve",
    .group = Group::changes,
    .operands = {"[ID...]", any_number, Completes::ticket, Completes::ticket},
    .options = {resolve::options},
    .summary = "Merge tickets that git left in conflict, field by field",
    .details =
        "It stages those that it settles, and also mends markers that were committed. A field that truly "
        "conflicts is named and left marked, unless a side is given; the other side's notes and tags arrive "
        "all the same. In a rebase, ours is the branch that you are rebasing onto.",
    .example = "tk resolve 4k2x --theirs",
    .doing = "resolving conflicts",
    .run = resolve::run,
    .yields_to_plugin = true,
};

}  // namespace tk::cli
