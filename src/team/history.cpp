#include "tk/team/history.hpp"

#include <deque>
#include <set>

#include "tk/git/changes.hpp"
#include "tk/git/checkout.hpp"
#include "tk/git/commits.hpp"
#include "tk/ticket/text.hpp"

namespace tk::team {
namespace {

using ticket::Version;

std::optional<Version> version_of(const store::TicketFile& file, const ticket::Vocabulary& vocabulary) {
  if (file.fault && file.fault->kind() == Error::Kind::io) throw Error(*file.fault);
  if (!file.exists() || file.is_symlink) return std::nullopt;
  Version version = ticket::read_version(file.bytes, file.fault, vocabulary);
  if (file.row.is_archived()) version.mark_archived();
  return version;
}

/// The tickets that one commit or range has touched, as each parent had them and as they were afterwards.
class Touched {
 public:
  Touched(GitProject& project, const std::vector<git::FileChange>& files) : project_(&project) {
    const std::string& prefix = project.objects().checkout().prefix;
    const std::string archive = prefix + store::archive_name + '/';
    for (const git::FileChange& file : files) {
      const std::string_view name =
          std::string_view(file.path).substr((file.path.starts_with(archive) ? archive : prefix).size());
      if (!ticket::is_ticket_name(name) || !ticket::is_usable_id(ticket::without_extension(name))) continue;
      ids_.emplace(ticket::without_extension(name));
      for (std::size_t side = 0; side <= file.before.size(); ++side) {
        if (side == trees_.size()) trees_.push_back(std::make_shared<git::Tree>(project.objects()));
        const std::string& hash = side < file.before.size() ? file.before[side] : file.after;
        if (hash.empty()) continue;
        trees_[side]->add(file.path, {git::Tree::Entry::Kind::file, hash});
        blobs_.push_back({hash, file.path});
      }
    }
  }

  /// What `changes` will read.
  [[nodiscard]] const std::vector<git::Blob>& blobs() const { return blobs_; }

  /// With `against_project`, the last version of each is the one that the project has.
  [[nodiscard]] std::vector<TicketChange> changes(bool against_project) const {
    const ticket::Vocabulary& vocabulary = project_->vocabulary();
    project_->objects().request(blobs_);
    std::vector<std::pair<std::unique_ptr<store::Source>, std::unique_ptr<store::Source>>> sides;
    for (const auto& tree : trees_) {
      auto live = git::tickets_in(tree, tree->objects().checkout().prefix, "", vocabulary);
      auto archive = live ? live->archive() : nullptr;
      sides.emplace_back(std::move(live), std::move(archive));
    }
    std::vector<TicketChange> changes;
    for (const std::string& id : ids_) {
      std::vector<std::optional<Version>> versions;
      for (const auto& [live, archive] : sides)
        versions.push_back(live ? version_of(read_from_either(*live, archive.get(), id), vocabulary)
                                : std::nullopt);
      const auto after = against_project ? version_of(project_->store().read_file(Id(id)), vocabulary)
                                         : std::move(versions.back());
      versions.pop_back();
      if (auto change = change_between(id, versions, after)) changes.push_back(std::move(*change));
    }
    return changes;
  }

 private:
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

  GitProject* project_;
  std::set<std::string> ids_;
  /// One for each parent, and then one for afterwards. Each has only these tickets.
  std::vector<std::shared_ptr<git::Tree>> trees_;
  std::vector<git::Blob> blobs_;
};

// What is left out of `text` is the project's own commit, and its files are the project's.
git::Range range_for(GitProject& project, std::string_view text) {
  git::Range range = git::range_of(project.objects(), text, project.head());
  if (range.to || project.tree() == nullptr) return range;
  range.is_staged = project.tree()->commit().empty();
  if (!range.is_staged) range.to = project.tree()->commit();
  return range;
}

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
  Logger(GitProject& project, std::optional<std::string> id, std::size_t limit)
      : project_(project), objects_(project.objects()), id_(std::move(id)), limit_(limit) {}

  std::vector<LogEntry> run() && {
    const git::Range range = range_for(project_, "");
    std::optional<git::Commits> commits;
    std::vector<std::string> names;
    if (id_) names = {Id(*id_).file_name(), os::join_path(store::archive_name, Id(*id_).file_name())};
    if (range.from) commits.emplace(objects_.checkout(), *range.from, names);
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
    std::vector<git::FileChange> files = git::changes_in(objects_, range);
    std::erase_if(files, [&](const git::FileChange& file) {
      return id_ && os::base_name(file.path) != Id(*id_).file_name();
    });
    for (TicketChange& change : Touched(project_, files).changes(true)) {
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
      std::vector<git::Blob> blobs;
      while (batch.size() < batch_size) {
        auto commit = commits.next();
        if (!commit) break;
        Touched touched(project_, commit->files);
        blobs.insert(blobs.end(), touched.blobs().begin(), touched.blobs().end());
        batch.emplace_back(std::move(*commit), std::move(touched));
      }
      if (batch.empty()) return;
      objects_.forget();
      objects_.request(blobs);
      for (; !batch.empty() && entries_.size() < limit_; batch.pop_front())
        add_commit(batch.front().first, batch.front().second);
    }
  }

  void add_commit(const git::Commit& commit, const Touched& touched) {
    std::vector<TicketChange> changes = touched.changes(false);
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

  GitProject& project_;
  git::Objects& objects_;
  std::optional<std::string> id_;
  /// The same, without any slug.
  std::string short_id_;
  std::size_t limit_;
  std::vector<LogEntry> entries_;
};

}  // namespace

std::vector<TicketChange> diff(GitProject& project, std::string_view range) {
  const git::Range ends = range_for(project, range);
  return Touched(project, git::changes_in(project.objects(), ends)).changes(!ends.to);
}

std::vector<LogEntry> log(GitProject& project, const std::optional<std::string>& typed, std::size_t limit) {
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
