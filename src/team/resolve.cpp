#include "tk/team/resolve.hpp"

#include "tk/git/text_merge.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/store/transaction.hpp"
#include "tk/team/check.hpp"
#include "tk/team/conflict.hpp"
#include "tk/ticket/merging/identity.hpp"
#include "tk/ticket/text/encoding.hpp"

namespace tk::team {
namespace {

using history::Copy;
using store::Folder;
using ticket::Side;

/// A ticket's file in the work tree.
struct File {
  std::string id;
  bool archived;
  std::string bytes;

  [[nodiscard]] bool is_at(const Copy& copy) const {
    return copy && copy.id == id && copy.archived == archived;
  }
  [[nodiscard]] Folder folder() const { return archived ? Folder::archive : Folder::live; }
};

/// Leaves the files of a conflict as they are.
struct Unmergeable : std::exception {
  explicit Unmergeable(ticket::Clash why) : clash(why) {}
  ticket::Clash clash;
};

/// One ticket on its way to being settled.
struct Ticket {
  TicketCopies copies;
  /// Their bytes, and then with what has been typed since.
  ticket::Versions<std::string> texts{};
  bool knows_base = true;
  /// Someone has settled it by hand, as this.
  std::optional<std::string> by_hand{};
  /// Nothing if it ends up deleted.
  std::optional<File> file{};
  Resolution result{};
};

/// Each run of git writes the whole index, so all conflicts share two.
struct IndexChanges {
  /// A ticket that still has markers gets its own versions, before those that git had are taken out.
  std::map<std::string, git::Unmerged> unmerged;
  std::vector<std::string> staged;
};

/// Settles one conflict, whole or not at all. It merges git's own versions of each ticket, to which it first
/// brings whatever has been typed into the files.
class Resolver {
 public:
  Resolver(GitProject& project, const Conflict& conflict, std::optional<Side> favoured,
           const git::TextMerge& merge_text)
      : project_(project),
        conflict_(conflict),
        favoured_(favoured),
        checkout_(project.checkout()),
        merge_text_(merge_text) {}

  /// Stages the files, and notes what is then to be done to the index.
  std::vector<Resolution> run(Transaction& transaction, IndexChanges& index) && {
    try {
      settle(transaction);
    } catch (const Error& error) {
      return {{.id = at_fault_, .refusal = error}};
    } catch (const Unmergeable& stop) {
      return {{at_fault_, {.text = "", .conflict = true, .clash = stop.clash}}};
    }
    if (checkout_) add_to(index);
    std::vector<Resolution> results;
    for (const Ticket& one : tickets_) {
      // One that both sides are rid of was only mistaken for another.
      if (one.copies.ours || one.copies.theirs || tickets_.size() == 1) results.push_back(one.result);
    }
    return results;
  }

 private:
  [[nodiscard]] std::string path_of(const File& file) const {
    return checkout_ ? history::path_in(*checkout_, file.id, file.archived) : "";
  }

  void settle(Transaction& transaction) {
    at_fault_ = *conflict_.ids.begin();
    read_files(transaction);
    read_tickets();
    std::vector<const File*> typed;
    for (const File& file : files_) {
      if (is_untouched(file)) continue;
      take_typing(file);
      typed.push_back(&file);
    }

    std::string everything;
    std::set<std::string> ids;
    for (Ticket& one : tickets_) {
      decide(one);
      if (one.file && !ids.insert(one.file->id).second) throw Unmergeable(ticket::Clash::one_name);
      if (one.file) everything += ticket::decode_to_utf8(one.file->bytes);
    }
    for (const File* file : typed) check_nothing_lost(*file, everything);
    write(transaction);
  }

  void read_files(const Transaction& transaction) {
    files_.clear();
    for (const std::string& id : conflict_.ids) {
      for (const Folder folder : {Folder::live, Folder::archive}) {
        const store::TicketFile& file = transaction.read_file(folder, Id(id));
        if (file.is_symlink) throw refused("it is not a plain file", "Resolve it with git.");
        if (file.fault && file.bytes.size() < file.status.size) throw Error(*file.fault);
        if (file.status.kind != os::FileKind::regular) continue;
        if (const workflow::Fix fix = fix_for_markers(file.path, {workflow::Fix::Kind::resolve});
            fix.kind != workflow::Fix::Kind::resolve)
          throw refused("jj keeps this conflict", "Run: " + fix.command());
        files_.push_back({id, folder == Folder::archive, file.bytes});
      }
    }
  }

  void read_tickets() {
    tickets_.clear();
    originals_.clear();
    for (const TicketCopies& copies : conflict_.tickets) {
      const auto read = [&](const Copy& copy) {
        return copy ? originals_.emplace_back(project_.history().copies().file(copy).bytes) : "";
      };
      tickets_.push_back({copies, {read(copies.base), read(copies.ours), read(copies.theirs)}});
    }
    if (!tickets_.empty() || files_.empty()) return;
    if (files_.size() > 1)
      throw refused("it is both in the archive and outside it", "Remove one of the two files.");
    const Copy here{files_[0].id, std::string(Copy::in_project), files_[0].archived};
    tickets_.push_back({{here, here, here}});
  }

  [[nodiscard]] bool is_untouched(const File& file) const {
    const auto written = conflict_.as_written.find(path_of(file));
    if (written != conflict_.as_written.end() && written->second == file.bytes) return true;
    // To put one side's version in the place of markers is to choose it. But git marks nothing in what it
    // takes for binary, as it does UTF-16, nor where it has not seen that two files are one ticket.
    const bool is_plain_conflict =
        tickets_.size() == 1 && files_.size() == 1 && file.bytes.find('\0') == std::string::npos;
    return !is_plain_conflict && ticket::includes(originals_, file.bytes);
  }

  // Whether the file is where this ticket's two sides were merged, and no other's.
  [[nodiscard]] bool was_merged_in(const Ticket& one, const File& file) const {
    const auto stages = conflict_.unmerged.find(path_of(file));
    if (stages == conflict_.unmerged.end()) return conflict_.unmerged.empty();
    return one.copies.ours && one.copies.theirs && stages->second.ours == one.copies.ours.blob &&
           stages->second.theirs == one.copies.theirs.blob;
  }

  // What can be given to no ticket is left for `check_nothing_lost`.
  void take_typing(const File& file) {
    for (Ticket& one : tickets_) {
      const auto unmarked = unmark_file(file.bytes, one.texts);
      if (was_merged_in(one, file)) return take_merged_file(one, file, unmarked);
      for (const Side side : {Side::ours, Side::theirs}) {
        std::string& text = side == Side::ours ? one.texts.ours : one.texts.theirs;
        if (unmarked || !file.is_at(version_on(side, one.copies)) ||
            kinship(ticket::identity_of(text), ticket::identity_of(file.bytes)) == ticket::Kinship::different)
          continue;
        text = with_only_typing(one, text, file);
        return;
      }
    }
  }

  // Git may have merged another ticket's change into the file. Typing that touches those lines is given to
  // neither.
  std::string with_only_typing(const Ticket& one, const std::string& own, const File& file) const {
    const auto written = conflict_.as_written.find(path_of(file));
    const bool has_only_its_own = tickets_.size() == 1 && one.copies.ours && one.copies.theirs;
    if (has_only_its_own || written == conflict_.as_written.end()) return file.bytes;
    const ticket::Merged typed = merge_text_.merge({written->second, own, file.bytes});
    return typed.conflict ? own : typed.text;
  }

  void take_merged_file(Ticket& one, const File& file, const std::optional<ticket::Unmarked>& unmarked) {
    if (!unmarked) {
      one.by_hand = file.bytes;
    } else if (originals_.empty()) {
      one.knows_base = unmarked->has_base;
      one.texts = sides_by_markers(*unmarked);
    } else {
      one.texts = with_typed_edits(one.texts, as_written(one, file), *unmarked, merge_text_);
    }
  }

  // Git's record of the file is out of date if an earlier run of ours has marked it anew.
  std::string as_written(const Ticket& one, const File& file) {
    if (ticket::contains(file.bytes, "<<< ours")) {
      if (const ticket::Merged ours = merge(one, std::nullopt); ours.conflict) return ours.text;
    }
    const auto written = conflict_.as_written.find(path_of(file));
    return written != conflict_.as_written.end()
               ? written->second
               : merge_text_.merge({one.texts.base, one.texts.ours, one.texts.theirs}).text;
  }

  ticket::Merged merge(const Ticket& one, std::optional<Side> favoured) {
    const auto& [base, ours, theirs] = one.copies;
    const auto stages_of = [&](Side side) -> std::vector<ticket::Stage> {
      if (conflict_.sides)
        return conflict_.sides->stages_entered(project_.history(), side, version_on(side, one.copies).id);
      if (one.knows_base) return {};
      return {ticket::Stage::open, ticket::Stage::in_progress,
              ticket::Stage::closed};  // Either may be the way back.
    };
    const auto renames_of = [&](Side side) {
      return conflict_.renames ? version_on(side, *conflict_.renames) : ticket::Renames();
    };
    // A side that has the ticket under its old ID may have put another in its place, which the files can
    // tell.
    const auto is_kin = [&](const Copy& copy, const std::string& text) {
      return copy.id != one.copies.base.id ||
             kinship(ticket::identity_of(one.texts.base), ticket::identity_of(text)) !=
                 ticket::Kinship::different;
    };
    const bool is_one_ticket =
        base && !originals_.empty() && is_kin(ours, one.texts.ours) && is_kin(theirs, one.texts.theirs);
    return ticket::merge_tickets({one.texts.base, one.texts.ours, one.texts.theirs},
                                 {project_.vocabulary(), stages_of, renames_of, is_one_ticket, favoured},
                                 merge_text_);
  }

  void decide(Ticket& one) {
    const auto& [base, ours, theirs] = one.copies;
    const auto id = ticket::agreed<std::string>({base.id, ours.id, theirs.id});
    at_fault_ = id.value_or("").empty() ? base.id : *id;
    one.result = {at_fault_};
    // With no file left, someone has settled it so.
    if (files_.empty() || (!ours && !theirs)) {
      one.result.is_deleted = true;
    } else if (!ours || !theirs) {
      decide_on_one_side(one, ours ? Side::ours : Side::theirs);
    } else if (one.by_hand) {
      place(one, at_fault_, *one.by_hand);
    } else if (id) {
      one.result.merged = merge(one, favoured_);
      place(one, *id, one.result.merged.text);
    } else {
      decide_on_two_names(one);
    }
  }

  void decide_on_one_side(Ticket& one, Side keeper) {
    const Copy& kept = version_on(keeper, one.copies);
    const std::string& text = version_on(keeper, one.texts);
    const bool is_unchanged = kept == one.copies.base && text == one.texts.base;
    if (one.copies.base && !is_unchanged && !favoured_) {
      const std::string_view deleter = name_of(other_than(keeper));
      throw Error(Error::Kind::conflict,
                  text_of("{} deleted it, and {} changed it", deleter, name_of(keeper)),
                  text_of("`tk resolve {} --{}` keeps it, and --{} deletes it.",
                          ticket::shell_word(at_fault_), name_of(keeper), deleter));
    }
    one.result.is_deleted = one.copies.base && (is_unchanged || favoured_ != keeper);
    if (!one.result.is_deleted) place(one, kept.id, text);
  }

  // References to the ID that loses must still lead here.
  void decide_on_two_names(Ticket& one) {
    if (!favoured_) throw Unmergeable(ticket::Clash::two_names);
    one.result.merged = merge(one, favoured_);
    if (one.result.merged.conflict) throw Unmergeable(ticket::Clash::two_names);
    ticket::Editor editor(one.result.merged.text);
    editor.add_items(name_of(ticket::Key::renamed_from),
                     {one.copies.base.id, version_on(other_than(*favoured_), one.copies).id});
    place(one, version_on(*favoured_, one.copies).id, editor.bytes());
  }

  // An unfinished ticket belongs outside the archive, and a finished one there if either side put it there.
  void place(Ticket& one, const std::string& id, const std::string& bytes) const {
    const auto& [base, ours, theirs] = one.copies;
    bool archived = ours.archived == base.archived ? theirs.archived : ours.archived;
    if (!one.result.merged.conflict) {
      const auto parsed = ticket::parse(bytes, id, project_.vocabulary());
      if (!parsed) throw invalid("no frontmatter found");
      archived = parsed->summary.is_finished() && (ours.archived || theirs.archived);
    }
    one.file = {id, archived, bytes};
    one.result.id = id;
  }

  // Without git's versions there is no telling what was typed, and only a side that was asked for drops
  // anything.
  void check_nothing_lost(const File& file, std::string_view result) {
    std::vector<std::string_view> untyped(originals_.begin(), originals_.end());
    if (untyped.empty()) return;
    if (const auto written = conflict_.as_written.find(path_of(file)); written != conflict_.as_written.end())
      untyped.emplace_back(written->second);
    at_fault_ = file.id;
    if (const auto line = ticket::lost_typing(file.bytes, untyped, result))
      throw refused(
          "that would lose a line that was typed into the file: " + *line,
          tickets_.size() > 1
              ? "Git has put two tickets in that file. Take the line out, and add it again afterwards."
              : "Move it outside the markers, or edit the file by hand.");
  }

  // What a file in conflict holds is written elsewhere before that file is replaced or removed.
  void write(Transaction& transaction) const {
    for (const bool is_unmerged : {false, true}) {
      for (const Ticket& one : tickets_) {
        if (one.file && conflict_.unmerged.contains(path_of(*one.file)) == is_unmerged)
          transaction.put_file(one.file->folder(), Id(one.file->id), one.file->bytes);
      }
    }
    for (const File& file : files_) {
      const auto stays = [&](const Ticket& one) {
        return one.file && one.file->id == file.id && one.file->archived == file.archived;
      };
      if (std::none_of(tickets_.begin(), tickets_.end(), stays))
        transaction.put_file(file.folder(), Id(file.id), std::nullopt);
    }
  }

  void add_to(IndexChanges& index) const {
    std::vector<std::string> paths;
    for (const std::string& id : conflict_.ids)
      paths.insert(paths.end(),
                   {history::path_in(*checkout_, id, false), history::path_in(*checkout_, id, true)});
    for (const Ticket& one : tickets_) {
      if (!one.result.merged.conflict) continue;
      if (conflict_.unmerged.empty()) return;
      index.unmerged[path_of(*one.file)] = {one.copies.base.blob, one.copies.ours.blob,
                                            one.copies.theirs.blob};
      std::erase(paths, path_of(*one.file));
    }
    // The store leaves this in an archive that it has emptied.
    if (std::any_of(files_.begin(), files_.end(), [](const File& file) { return file.archived; }))
      paths.push_back(checkout_->prefix + store::archive_name + "/.gitkeep");
    index.staged.insert(index.staged.end(), paths.begin(), paths.end());
  }

  GitProject& project_;
  const Conflict& conflict_;
  std::optional<Side> favoured_;
  std::optional<git::Checkout> checkout_;
  const git::TextMerge& merge_text_;
  std::vector<File> files_;
  std::vector<Ticket> tickets_;
  /// Every version that git has of them.
  std::vector<std::string> originals_;
  /// The ticket that a refusal would be about.
  std::string at_fault_;
};

}  // namespace

std::vector<Resolution> resolve(GitProject& project, const std::vector<std::string>& typed,
                                std::optional<Side> favoured) {
  std::vector<Conflict> conflicts = find_conflicts(project);
  // Tickets that are typed and have no conflict are no fault.
  std::vector<std::string> meant;
  for (const std::string& one : typed) {
    const bool is_whole = std::any_of(conflicts.begin(), conflicts.end(),
                                      [&](const Conflict& conflict) { return conflict.ids.contains(one); });
    const auto id = is_whole ? Id(one) : project.store().match(one, store::for_writing);
    if (!id) throw store::not_found(one);
    meant.push_back(id->text());
  }

  std::erase_if(conflicts, [&](const Conflict& conflict) {
    return !meant.empty() && std::none_of(meant.begin(), meant.end(),
                                          [&](const std::string& id) { return conflict.ids.contains(id); });
  });
  if (conflicts.empty()) return {};

  const git::TextMerge merge_text(os::temporary_directory());
  std::vector<Resolution> resolutions;
  IndexChanges index;
  project.transact([&](Transaction& transaction) {
    resolutions.clear();
    index = {};
    for (const Conflict& conflict : conflicts) {
      for (Resolution& one : Resolver(project, conflict, favoured, merge_text).run(transaction, index))
        resolutions.push_back(std::move(one));
    }
  });
  try {
    if (!index.unmerged.empty()) git::set_unmerged(*project.checkout(), index.unmerged);
    if (!index.staged.empty()) git::stage_files(*project.checkout(), index.staged);
  } catch (const Error& error) {
    throw error.during("staging tickets")
        .with_hint("Their files are merged. Run `tk resolve` again when git can write its index.");
  }
  std::stable_sort(resolutions.begin(), resolutions.end(),
                   [](const Resolution& a, const Resolution& b) { return a.id < b.id; });
  return resolutions;
}

}  // namespace tk::team
