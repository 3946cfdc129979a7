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
  std::vector<Deed> deeds;
  for (const auto& [id, refusal] :
       team::release(context.project(), args.operands(),
                     args.has(force) ? team::Others::override : team::Others::refuse, handover)) {
    if (refusal) {
      context.console().report(
          {{refusal->context().empty() ? refusal->during("releasing " + id) : *refusal, true}});
    } else {
      deeds.push_back({Deed::Kind::released, id});
    }
  }
  context.announce(deeds);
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
