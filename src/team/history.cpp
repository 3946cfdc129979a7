#include "tk/team/history.hpp"

#include <deque>
#include <map>

#include "tk/git/changes.hpp"
#include "tk/git/checkout.hpp"
#include "tk/git/commits.hpp"
#include "tk/ticket/text.hpp"

namespace tk::team {
namespace {

using ticket::Version;

struct Blob {
  /// Empty if there is no file.
  std::string hash;
  bool archived = false;
};

/// One ticket's file in each parent, and afterwards, wherever it lay.
struct Blobs {
  std::vector<Blob> before;
  Blob after;
};

/// The files of one commit or range that could be tickets, by ID.
using Touched = std::map<std::string, Blobs>;

Touched by_ticket(const std::vector<git::FileChange>& files) {
  const std::string archive = std::string(store::archive_name) + '/';
  Touched touched;
  for (const git::FileChange& file : files) {
    const bool archived = file.name.starts_with(archive);
    const std::string_view name = std::string_view(file.name).substr(archived ? archive.size() : 0);
    if (!ticket::is_ticket_name(name) || !ticket::is_usable_id(ticket::without_extension(name))) continue;
    Blobs& blobs = touched[std::string(ticket::without_extension(name))];
    blobs.before.resize(file.before.size());
    for (std::size_t at = 0; at < file.before.size(); ++at) {
      if (!file.before[at].empty()) blobs.before[at] = {file.before[at], archived};
    }
    if (!file.after.empty()) blobs.after = {file.after, archived};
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
      for (const Blob& blob : file.before) request(blob);
      request(file.after);
    }
  }

  enum class After : std::uint8_t { in_git, on_disk };

  std::vector<TicketChange> compare(const Touched& touched, After place) {
    std::vector<TicketChange> changes;
    for (const auto& [id, file] : touched) {
      std::vector<std::optional<Version>> parents;
      for (const Blob& blob : file.before) parents.push_back(receive(blob, id));
      const auto after = place == After::in_git ? receive(file.after, id) : on_disk(id);
      if (auto change = change_between(id, parents, after)) changes.push_back(std::move(*change));
    }
    return changes;
  }

 private:
  void request(const Blob& blob) {
    if (!blob.hash.empty()) objects_.request(blob.hash);
  }

  std::optional<Version> version_of(std::string_view bytes, std::string_view id, bool archived) const {
    auto version = ticket::read_version(bytes, id, project_.vocabulary());
    if (version && archived) version->mark_archived();
    return version;
  }

  std::optional<Version> receive(const Blob& blob, std::string_view id) {
    if (blob.hash.empty()) return std::nullopt;
    const auto object = objects_.receive();
    if (!object) throw Error(Error::Kind::io, text_of("git cannot read the object {}", blob.hash));
    return version_of(object->bytes, id, blob.archived);
  }

  std::optional<Version> on_disk(std::string_view id) {
    const store::TicketFile file = project_.store().read_file(Id(id));
    const store::Reading& reading = file;
    if (reading.fault && reading.fault->kind() == Error::Kind::io) throw Error(*reading.fault);
    if (!reading.exists() || reading.is_symlink) return std::nullopt;
    return version_of(file.bytes, id, file.row.is_archived());
  }

  // A merge has changed only what it took from none of its parents.
  static std::optional<TicketChange> change_between(const std::string& id,
                                                    const std::vector<std::optional<Version>>& parents,
                                                    const std::optional<Version>& after) {
    // A parent that seems to lack it may have it on the other side of the archive.
    const auto is_absent = [](const std::optional<Version>& version) { return !version; };
    if (parents.size() > 1 && after) {
      const auto absent = static_cast<std::size_t>(std::count_if(parents.begin(), parents.end(), is_absent));
      if (absent > 0 && absent < parents.size()) return std::nullopt;
    }
    const Version none;
    const auto or_none = [&](const std::optional<Version>& version) -> const Version& {
      return version ? *version : none;
    };
    const std::optional<Version>& before = parents.front();
    TicketChange change{id, or_none(after ? after : before).title(), TicketChange::Event::changed,
                        ticket::differences(or_none(before), or_none(after))};
    if (!before) change.event = TicketChange::Event::created;
    if (!after) change.event = TicketChange::Event::deleted;
    for (const std::optional<Version>& parent : std::span(parents).subspan(1)) {
      const std::vector<ticket::Difference> theirs = ticket::differences(or_none(parent), or_none(after));
      std::erase_if(change.differences, [&](const ticket::Difference& ours) {
        return ours.to.kind == ticket::Value::Kind::list ||
               std::none_of(theirs.begin(), theirs.end(), [&](const ticket::Difference& other) {
                 return other.part == ours.part && other.to == ours.to;
               });
      });
    }
    return change.differences.empty() ? std::nullopt : std::optional(std::move(change));
  }

  Project& project_;
  git::Objects& objects_;
};

// The words of a message that could be whole IDs. `gh-1` is not named by `gh-12` or `gh-1.2`.
std::vector<std::string_view> words_in(std::string_view message) {
  const auto is_part = [](char c) {
    return ticket::is_letter(c) || ticket::is_digit(c) || c == '-' || c == '_' || c == '.';
  };
  std::vector<std::string_view> words;
  while (!message.empty()) {
    std::size_t size = 0;
    while (size < message.size() && is_part(message[size])) ++size;
    std::string_view word = message.substr(0, size);
    message.remove_prefix(std::min(size + 1, message.size()));
    word = word.substr(0, word.find_last_not_of("-.") + 1);
    word.remove_prefix(std::min(word.size(), word.find_first_not_of("-.")));
    if (!word.empty())
      words.push_back(word.ends_with(ticket::extension) ? ticket::without_extension(word) : word);
  }
  return words;
}

class Logger {
 public:
  Logger(Project& project, std::optional<std::string> id, std::size_t limit)
      : project_(project),
        checkout_(checkout_of(project)),
        objects_(checkout_),
        comparer_(project, objects_),
        id_(std::move(id)),
        limit_(limit) {}

  std::vector<LogEntry> run() && {
    const git::Range range = git::range_of(checkout_, objects_, "");
    std::optional<git::Commits> commits;
    std::vector<std::string> names;
    if (id_) names = {Id(*id_).file_name(), os::join_path(store::archive_name, Id(*id_).file_name())};
    if (range.from) commits.emplace(checkout_, *range.from, names);
    const auto parsed = id_ ? project_.store().read_file(Id(*id_)).parsed : std::nullopt;
    short_id_ = parsed && ticket::is_slug_of(*id_, parsed->summary.written_id) ? parsed->summary.written_id
                                                                               : id_.value_or("");
    add_uncommitted(range);
    if (commits) add_commits(*commits);
    entries_.resize(std::min(entries_.size(), limit_));
    return std::move(entries_);
  }

 private:
  void add_uncommitted(const git::Range& range) {
    Touched touched = by_ticket(git::changes_in(checkout_, range));
    std::erase_if(touched, [&](const auto& one) { return id_ && one.first != *id_; });
    comparer_.prepare(touched);
    for (TicketChange& change : comparer_.compare(touched, Comparer::After::on_disk)) {
      const auto status = os::status_of_path(project_.store().read_file(Id(change.id)).path);
      const ticket::Time time =
          status ? std::chrono::floor<std::chrono::microseconds>(status->stamp.mtime) : now();
      entries_.push_back({"", "", time, "Uncommitted changes", std::move(change)});
    }
    std::stable_sort(entries_.begin(), entries_.end(),
                     [](const LogEntry& a, const LogEntry& b) { return a.time > b.time; });
  }

  // Versions are asked for a batch of commits at a time, which spares a round trip to git for each.
  void add_commits(git::Commits& commits) {
    constexpr std::size_t batch_size = 32;
    std::deque<std::pair<git::Commit, Touched>> batch;
    while (entries_.size() < limit_) {
      while (batch.size() < batch_size) {
        auto commit = commits.next();
        if (!commit) break;
        Touched touched = by_ticket(commit->files);
        comparer_.prepare(touched);
        batch.emplace_back(std::move(*commit), std::move(touched));
      }
      if (batch.empty()) return;
      for (; !batch.empty() && entries_.size() < limit_; batch.pop_front())
        add_commit(batch.front().first, batch.front().second);
    }
  }

  void add_commit(const git::Commit& commit, const Touched& touched) {
    std::vector<TicketChange> changes = comparer_.compare(touched, Comparer::After::in_git);
    for (const std::string_view id : named_in(commit.message)) {
      if (std::none_of(changes.begin(), changes.end(),
                       [&](const TicketChange& change) { return change.id == id; }))
        changes.push_back({std::string(id), "", TicketChange::Event::changed, {}});
    }
    for (TicketChange& change : changes)
      entries_.push_back(
          {commit.hash, commit.author, commit.time, commit.subject, std::move(change), commit.is_cut_off});
  }

  std::vector<std::string_view> named_in(std::string_view message) {
    if (id_ && !ticket::contains(message, short_id_)) return {};
    // The split knows only ASCII, and would cut any other ID apart.
    if (id_ && words_in(short_id_) != std::vector<std::string_view>{short_id_}) return {*id_};
    return project_.store().peek([&](const Snapshot& snapshot) {
      std::vector<std::string_view> ids;
      for (const std::string_view word : words_in(message)) {
        const auto file = snapshot.find(word);
        const std::string_view id = file ? file->id : word;
        const bool is_exact = id == word || id.size() != word.size();
        if (is_exact && (id_ ? id == *id_ : file.has_value())) ids.push_back(id);
      }
      return ids;
    });
  }

  Project& project_;
  git::Checkout checkout_;
  git::Objects objects_;
  Comparer comparer_;
  std::optional<std::string> id_;
  /// The same, without any slug.
  std::string short_id_;
  std::size_t limit_;
  std::vector<LogEntry> entries_;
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

std::vector<LogEntry> log(Project& project, const std::optional<std::string>& typed, std::size_t limit) {
  if (!typed) return Logger(project, std::nullopt, limit).run();
  const auto whole = Id::parse(store::usable_argument(*typed).value_or(""));
  if (!whole) throw store::not_found(*typed);
  const auto present = project.store().match(*typed);
  if (present) return Logger(project, present->text(), limit).run();
  std::vector<LogEntry> entries = Logger(project, whole->text(), SIZE_MAX).run();
  // Any word may stand in a message. Only a file proves that it was a ticket.
  if (std::all_of(entries.begin(), entries.end(),
                  [](const LogEntry& entry) { return entry.change.differences.empty(); }))
    throw store::not_found(*typed);
  entries.resize(std::min(entries.size(), limit));
  return entries;
}

}  // namespace tk::team
