#pragma once

#include <list>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "tk/app/inbox.hpp"
#include "tk/team/git_project.hpp"

/// What every front end does, over one or more projects: find a ticket here, apply an action (actions.hpp),
/// ask for a list or cards (lists.hpp, cards.hpp), and wait for a change (changes.hpp). All is given as plain
/// values, and `render` has the words.
namespace tk::app {

using Project = team::GitProject;
using store::Row;
using store::Snapshot;
using store::Transaction;
using ticket::Id;

enum class Reach : std::uint8_t {
  here,
  everywhere,
  everywhere_if_possible,  ///< If git fails, the user is told, and gets the files.
};

/// Where to look for projects, and how to read them.
struct Opening {
  config::Overrides overrides{};
  /// The name that we were started under.
  std::string_view program = "tk";
  store::CacheUse cache_use = store::CacheUse::trust;
  /// Every project at or below the current folder, in place of the nearest one above it.
  bool is_recursive = false;
  /// The tickets of a commit, or of git's index, in place of the files.
  std::optional<std::string> commit{};
  bool is_staged = false;
  /// Whether the work of other worktrees and branches is merged in.
  Reach reach = Reach::here;

  [[nodiscard]] bool names_revision() const { return commit || is_staged; }
};

/// A ticket in one of the projects.
struct Reference {
  Project* project;
  std::string id;
  /// `id` may be any part of an ID. The project settles that when it reads the ticket, for a change under its
  /// lock.
  bool is_typed = false;
  /// The `created:` of the ticket that was seen, so that another which has taken its ID is not mistaken for
  /// it.
  std::optional<std::string> created{};

  /// To be shown, and never read back.
  [[nodiscard]] std::string label() const { return project->label(id); }
  /// The file as it is now, valid or not. Throws if there is none.
  [[nodiscard]] store::TicketFile read(store::Purpose purpose = {}) const {
    return project->store().read(id, purpose);
  }
  [[nodiscard]] bool is(const Reference& other) const { return project == other.project && id == other.id; }
};

/// What one project has to say.
template <typename Answer>
struct Of {
  Project* project;
  Answer answer;
};

/// The projects that a front end works on. One is the ordinary case of several: it has no name, and its
/// faults are thrown.
///
/// Each is opened when it is first needed, and keeps its address for as long as this lasts. One thread at a
/// time may call it.
class Projects {
 public:
  /// `observer` must outlive this. `ask` may call it on several threads.
  Projects(Opening opening, workflow::Observer& observer);
  /// One that uses its inbox from the start.
  explicit Projects(Opening opening) : opening_(std::move(opening)), observer_(&inbox_) {}
  Projects(const Projects&) = delete;
  Projects& operator=(const Projects&) = delete;
  ~Projects() = default;

  [[nodiscard]] bool are_several() const { return opening_.is_recursive; }
  /// The project, unless there are several.
  Project& only();
  /// For a question about history, before any other. It throws outside git. A bare repository has no files,
  /// so `revision` stands in for them.
  void look_in_git(const std::string& revision);
  /// The same project as a commit has it, with today's config if its own cannot be read.
  [[nodiscard]] std::unique_ptr<Project> as_of(const Project& project, const std::string& commit,
                                               history::IndexUse use) const;

  enum class Pace : std::uint8_t { together, in_turn };
  /// The answer of each project, by name. One that throws is a fault, and is left out from then on. If all
  /// do, the last error is thrown, and so is that for a word which none of them knows.
  template <typename Ask>
  auto ask(const Ask& ask, Pace pace = Pace::together) {
    using Answer = decltype(ask(std::declval<Project&>()));
    const std::vector<Member*> asked = members_in_use();
    std::vector<std::optional<Of<Answer>>> slots(asked.size());
    run(asked, pace, [&](Project& project, std::size_t at) {
      slots[at].emplace(Of<Answer>{&project, ask(project)});
    });
    std::vector<Of<Answer>> answers;
    answers.reserve(slots.size());
    for (std::optional<Of<Answer>>& slot : slots) {
      if (slot) answers.push_back(std::move(*slot));
    }
    return answers;
  }
  /// From now on, only the projects of these are asked. Throws if that leaves none.
  void narrow_to(const std::vector<Reference>& references);

  /// What `text` means: `PROJECT:ID`, or an ID or part of one that just one project has. A project that
  /// stands alone is not looked at.
  Reference find(const std::string& text, store::Purpose purpose = {});
  /// The ID in `text`, for a ticket that one of `project` is to refer to. Throws if it is another project's.
  std::string id_within(const Project& project, const std::string& text);
  /// Whether `text` is just the name of a ticket or, among several projects, begins with that of one.
  bool is_name(std::string_view text);
  /// Throws if there is none of that name, or it cannot be opened now.
  Project& named(std::string_view name);

  [[nodiscard]] bool see_everywhere() const { return opening_.reach != Reach::here; }
  /// Rows that are not owned become invalid.
  void set_reach(Reach reach);
  /// The file that a change to this ticket goes to: ours or, if only another worktree has it, that one's.
  /// Throws if only a branch has it.
  Reference file_to_change(const Reference& ticket);
  /// Readies one of these projects, or another worktree's, for a change. Throws if its config cannot be read
  /// now.
  Project& ready_for_change(Project& project);
  /// Which places have a ticket that the files here lack. Empty if none has, or that cannot be told.
  std::vector<std::string> places_that_have(std::string_view typed);

  /// Why projects were left out, or could not be looked for, which is not fatal.
  [[nodiscard]] bool has_faults() const;
  std::vector<store::Problem> take_faults() { return std::exchange(faults_, {}); }

  /// For a front end that runs on. From now on, all that the projects say goes to the inbox.
  void use_inbox();
  [[nodiscard]] Inbox& inbox() { return inbox_; }
  /// Reads each project's config again, and forgets all that it knew and that it failed. Rows that are not
  /// owned become invalid.
  void reopen();
  /// Those that have been opened, though they may have failed since, and the folders of all.
  [[nodiscard]] std::vector<Project*> opened();
  [[nodiscard]] std::vector<std::string> folders() const;

 private:
  struct Member {
    /// Its folder, or empty if it stands alone.
    std::string name;
    std::optional<Project> project{};
    /// Why it could not be opened again.
    std::optional<Error> fault{};
    bool is_wanted = true;
    bool has_failed = false;
    bool sees_only_here = false;
  };

  std::list<Member>& members();
  std::vector<Member*> members_in_use();
  void discover();
  std::optional<std::string> directory_of(Member& member);
  [[nodiscard]] config::Overrides overrides_for(const std::string& name) const;
  [[nodiscard]] config::Overrides overrides_in_git(const std::string& name) const;
  [[nodiscard]] history::IndexUse index_use(history::IndexUse usual) const;
  Project& open(Member& member);
  Project& open_once(Member& member);
  void open_files(Member& member, config::Location location);
  void run(const std::vector<Member*>& asked, Pace pace,
           const std::function<void(Project&, std::size_t)>& work);
  Member* member_before_colon(std::string_view text);

  Opening opening_;
  Inbox inbox_;
  workflow::Observer* observer_;
  std::list<Member> members_;
  /// By directory, those of other worktrees that a change has gone to.
  std::map<std::string, std::optional<Project>> visited_;
  std::vector<store::Problem> faults_;
};

/// These references' IDs, in order, with those that follow one another in one project together.
std::vector<Of<std::vector<std::string>>> by_project(const std::vector<std::optional<Reference>>& references);

}  // namespace tk::app
