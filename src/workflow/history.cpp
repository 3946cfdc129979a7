#include "tk/workflow/history.hpp"

#include <map>

#include "tk/git/changes.hpp"
#include "tk/ticket/text.hpp"

namespace tk::workflow {
namespace {

using ticket::Version;

/// The files of one commit or range that could be tickets, by ID.
using Touched = std::map<std::string, git::FileChange>;

Touched by_ticket(const std::vector<git::FileChange>& files) {
  Touched touched;
  for (const git::FileChange& file : files) {
    if (ticket::is_ticket_name(file.name) && ticket::is_usable_id(ticket::without_extension(file.name)))
      touched.emplace(ticket::without_extension(file.name), file);
  }
  return touched;
}

git::Checkout checkout_of(const Project& project) {
  auto checkout = git::find_checkout(project.store().path());
  if (!checkout)
    throw invalid("not in a git repository", "The history of tickets is the one that git keeps.");
  return std::move(*checkout);
}

/// Turns changes to files into changes to tickets.
class Comparer {
 public:
  Comparer(Project& project, git::Objects& objects) : project_(project), objects_(objects) {}

  /// Asks git for what `compare` will need. Each call must be matched by one of that, in order.
  void prepare(const Touched& touched) {
    for (const auto& [id, file] : touched) {
      for (const std::string& hash : file.before) request(hash);
      request(file.after);
    }
  }

  enum class After : std::uint8_t { in_git, on_disk };

  std::vector<TicketChange> compare(const Touched& touched, After place) {
    std::vector<TicketChange> changes;
    for (const auto& [id, file] : touched) {
      std::vector<std::optional<Version>> parents;
      for (const std::string& hash : file.before) parents.push_back(receive(hash, id));
      const auto after = place == After::in_git ? receive(file.after, id) : on_disk(id);
      if (auto change = change_between(id, parents, after)) changes.push_back(std::move(*change));
    }
    return changes;
  }

 private:
  void request(const std::string& hash) {
    if (!hash.empty()) objects_.request(hash);
  }

  std::optional<Version> receive(const std::string& hash, std::string_view id) {
    if (hash.empty()) return std::nullopt;
    const auto object = objects_.receive();
    if (!object) throw Error(Error::Kind::io, text_of("git cannot read the object {}", hash));
    return ticket::read_version(object->bytes, id, project_.vocabulary());
  }

  std::optional<Version> on_disk(std::string_view id) {
    if (!project_.store().exists()) return std::nullopt;
    std::string bytes;
    const store::Reading reading =
        project_.store().files().read(id, store::TicketFiles::Extent::whole, bytes);
    if (reading.fault && reading.fault->kind() == Error::Kind::io) throw Error(*reading.fault);
    if (!reading.exists() || reading.is_symlink) return std::nullopt;
    return ticket::read_version(bytes, id, project_.vocabulary());
  }

  // A merge has changed only what it took from none of its parents.
  static std::optional<TicketChange> change_between(const std::string& id,
                                                    const std::vector<std::optional<Version>>& parents,
                                                    const std::optional<Version>& after) {
    const Version none;
    const auto or_none = [&](const std::optional<Version>& version) -> const Version& {
      return version ? *version : none;
    };
    const std::optional<Version>& before = parents.front();
    TicketChange change{id, or_none(after ? after : before).value_of("title").text,
                        TicketChange::Event::changed, ticket::differences(or_none(before), or_none(after))};
    if (!before) change.event = TicketChange::Event::created;
    if (!after) change.event = TicketChange::Event::deleted;
    for (const std::optional<Version>& parent : std::span(parents).subspan(1)) {
      const std::vector<ticket::Difference> theirs = ticket::differences(or_none(parent), or_none(after));
      std::erase_if(change.differences, [&](const ticket::Difference& ours) {
        return ours.to.kind == ticket::Value::Kind::list ||
               std::none_of(theirs.begin(), theirs.end(), [&](const ticket::Difference& other) {
                 return other.field == ours.field && other.to == ours.to;
               });
      });
    }
    return change.differences.empty() ? std::nullopt : std::optional(std::move(change));
  }

  Project& project_;
  git::Objects& objects_;
};

}  // namespace

std::vector<TicketChange> diff(Project& project, std::string_view range) {
  const git::Checkout checkout = checkout_of(project);
  git::Objects objects(checkout);
  const git::Range ends = git::range_of(checkout, objects, range);
  const Touched touched = by_ticket(git::changes_in(checkout, ends));
  Comparer comparer(project, objects);
  comparer.prepare(touched);
  return comparer.compare(touched, ends.to ? Comparer::After::in_git : Comparer::After::on_disk);
}

}  // namespace tk::workflow
