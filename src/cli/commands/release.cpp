#include "tk/cli/context.hpp"
#include "tk/cli/text_input.hpp"
#include "tk/team/claiming.hpp"

namespace tk::cli {
namespace release {
namespace {

constexpr Option force{"--force", 0, "", "Also drop a claim that was made in another clone or worktree"};
constexpr Option reason{"--reason", 'r', "TEXT", "Why, to be kept as a note; - reads standard input"};
constexpr Option defer{"--defer", 0, "WHEN", "Keep it out of ready until then"};
constexpr std::array options{&reason, &defer, &force};

void run(Context& context) {
  const Arguments& args = context.args();
  args.require(0);
  static_cast<void>(args.filled(defer));
  const team::Handover handover{paragraphs_of(args, reason).value_or(""),
                                date_from(args, defer).value_or("")};
  const auto others = args.has(force) ? team::Others::override : team::Others::refuse;
  context.in_each_project(args.operands(), [&](Project& project, const std::vector<std::string>& ids) {
    const auto work = [&](app::Outcome& outcome) {
      for (const auto& [id, refusal] : team::release(project, ids, others, handover)) {
        if (refusal) outcome.refusals.push_back({*refusal, id});
        if (!refusal) outcome.effects.push_back({Effect::Kind::released, id});
      }
    };
    context.announce(app::record(project, work), "releasing");
  });
}

}  // namespace
}  // namespace release

constexpr Command release_command{
    .name = "release",
    .group = Group::changes,
    .operands = {"ID...", any_number, Completes::started_ticket, Completes::started_ticket},
    .options = {release::options, changes::options},
    .summary = "Put started tickets back to open, and drop their claims",
    .example = R"(tk release 4k2x -r "The tests need a database" --defer +1h)",
    .doing = "releasing tickets",
    .run = release::run,
    .yields_to_plugin = true,
};

}  // namespace tk::cli
