#include "tk/cli/projects.hpp"

#include <algorithm>
#include <set>

#include "tk/cli/list_flags.hpp"
#include "tk/os/directory.hpp"
#include "tk/os/path.hpp"
#include "tk/os/threads.hpp"
#include "tk/team/discovery.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/several.hpp"

namespace tk::cli {
namespace {

// A config alone makes no project, unless it leads to tickets. A fault in it is for the command to meet.
std::optional<std::string> directory_of(Context& context) {
  const std::string usual = os::join_path(context.name(), config::default_directory);
  try {
    const bool is_past = context.names_revision();
    const config::Location location = is_past ? context.any_project().location() : context.locate();
    if (!location.chosen && location.directory != usual) return std::nullopt;
    const bool exists =
        is_past ? context.any_project().store().exists() : os::status_of_path(location.directory).has_value();
    return exists ? std::optional(os::real_path(location.directory)) : std::nullopt;
  } catch (const Error&) {
    return usual;
  }
}

}  // namespace

Projects::Projects(Context& context, Faults faults) : context_(context), faults_(faults) {
  if (!are_several()) {
    all_.push_back(&context);
    return;
  }
  context.args().check_exclusive({&global::recursive, &global::ticket_dir, &global::config});
  os::allow_many_descriptors();
  discover();
  if (context.args().command()->takes_several) {
    for (const Option* option : {&filter::parent, &filter::under}) narrow_by(*option);
  }
  context.out().set_project_finder(
      [this](const cache::Entry* entry) -> std::string_view { return owners_.at(entry)->name(); });
}

void Projects::discover() {
  std::vector<Error> faults;
  Arguments args = context_.args();
  args.replace(global::recursive, {});
  std::set<std::string> directories;
  const std::vector<std::string> on_disk = team::find_projects(faults);
  std::set<std::string> names(on_disk.begin(), on_disk.end());
  if (context_.names_revision()) {
    for (const std::string& name : team::find_projects_at(args.filled(global::at))) names.insert(name);
  }
  for (const std::string& name : names) {
    Context& one = found_.emplace_back(context_.program(), args, context_.console());
    one.set_name(name);
    if (const auto directory = directory_of(one); directory && directories.insert(*directory).second)
      all_.push_back(&one);
  }
  for (const Error& fault : faults) context_.console().report({{fault, false}});
  if (all_.empty())
    throw Error(
        Error::Kind::missing, "no project found at or below " + os::current_directory(),
        text_of("-R looks for .tickets up to {} folders down, and {} into a clone. It does not look upward.",
                team::search_depth, team::depth_in_clones));
}

void Projects::narrow_by(const Option& option) {
  std::map<Context*, std::vector<std::string>> values;
  for (const std::string& typed : context_.args().values(option)) {
    if (ticket::trim(typed).empty()) continue;
    auto [owner, id] = find(typed, {});
    values[owner].push_back(std::move(id));
  }
  if (values.empty()) return;
  std::erase_if(all_, [&](Context* one) { return !values.contains(one); });
  if (all_.empty()) throw invalid("--parent and --under name tickets of different projects");
  for (Context* one : all_) one->args_to_change().replace(option, values.at(one));
}

void Projects::run(const std::function<void(Context&, std::size_t)>& work, Pace pace) {
  if (!are_several()) return work(context_, 0);
  std::vector<std::optional<Error>> faults(all_.size());
  const std::size_t per_thread =
      pace == Pace::together ? std::max<std::size_t>(1, all_.size() / (2 * os::core_count())) : all_.size();
  os::for_each_index(all_.size(), per_thread, [&](std::size_t at, std::size_t /*thread*/) {
    try {
      work(*all_[at], at);
    } catch (const Error& error) {
      faults[at] = error;
    }
  });
  // What all of several say alike is about the question.
  const auto is_like_first = [&](const std::optional<Error>& one) {
    return one && faults.front() && std::string_view(one->what()) == faults.front()->what();
  };
  if (std::all_of(faults.begin(), faults.end(), is_like_first)) throw Error(*faults.front());
  std::vector<Context*> sound;
  for (std::size_t at = 0; at < all_.size(); ++at) {
    if (!faults[at]) {
      sound.push_back(all_[at]);
      continue;
    }
    const Error named =
        faults[at]->during(text_of("project {}{}{}", all_[at]->name(),
                                   faults[at]->context().empty() ? "" : ": ", faults[at]->context()));
    if (at + 1 == all_.size() && sound.empty()) throw Error(named);
    context_.console().report({{named, faults_ == Faults::fail}});
    has_faults_ = true;
  }
  all_ = std::move(sound);
  check_doubts();
}

void Projects::check_doubts() const {
  for (const auto& doubt : all_.front()->any_project().doubts()) {
    if (std::all_of(all_.begin(), all_.end(),
                    [&](Context* one) { return one->any_project().doubts().contains(doubt.first); }))
      throw Error(doubt.second);
  }
}

std::optional<std::pair<Context*, std::string>> Projects::split_label(const std::string& typed) {
  std::optional<std::pair<Context*, std::string>> found;
  for (Context& one : found_) {
    if (typed.starts_with(one.name() + ':')) found.emplace(&one, typed.substr(one.name().size() + 1));
  }
  return found;
}

// A whole ID goes before a part, as it does within a project.
std::pair<Context*, std::string> Projects::find(const std::string& typed, store::Purpose purpose) {
  if (auto labelled = split_label(typed)) return std::move(*labelled);
  struct Match {
    std::optional<Id> id{};
    bool is_whole = false;
    std::optional<Error> several{};
  };
  const std::vector<Match> matches = ask([&](Context& one) {
    return one.project().store().query(store::Need::names, [&](const Snapshot& snapshot) {
      try {
        return Match{snapshot.match(typed, purpose), snapshot.find(ticket::trim(typed)).has_value()};
      } catch (const Error& error) {
        if (!error.is_bad_input()) throw;
        return Match{.several = error.during("looking in " + one.name())};
      }
    });
  });
  const bool has_whole =
      std::any_of(matches.begin(), matches.end(), [](const Match& one) { return one.id && one.is_whole; });
  std::vector<std::string> labels;
  std::pair<Context*, std::string> found;
  for (std::size_t at = 0; at < matches.size(); ++at) {
    if (matches[at].several && !has_whole) throw Error(*matches[at].several);
    if (!matches[at].id || matches[at].is_whole != has_whole) continue;
    found = {all_[at], matches[at].id->text()};
    labels.push_back(all_[at]->any_project().label(found.second));
  }
  if (labels.empty()) throw store::not_found(typed);
  if (labels.size() > 1)
    throw invalid(text_of("{} is in several projects: {}", typed, ticket::join(labels, ", ")),
                  "Give it as one of those.");
  if (has_faults_ && purpose.writes)
    throw refused(text_of("{} may also be in a project that cannot be read", typed),
                  text_of("Give it as {}.", labels.front()));
  return found;
}

workflow::Board Projects::join(const std::vector<const workflow::Board*>& boards) {
  for (std::size_t at = 0; at < boards.size(); ++at) {
    for (const std::vector<Row>& lane : *boards[at]) note_rows(*all_[at], lane);
  }
  return workflow::merged(boards);
}

void Projects::note_rows(Context& owner, std::span<const Row> rows) {
  if (!are_several()) return;
  for (const Row& row : rows) owners_.emplace(row.entry, &owner);
}

Row Projects::labelled(const Row& row) {
  return are_several()
             ? Row{row.entry, labels_.emplace_back(owner_of(row).any_project().label(row.id)), row.record}
             : row;
}

}  // namespace tk::cli
