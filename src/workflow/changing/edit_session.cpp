#include "tk/workflow/changing/edit_session.hpp"

#include "tk/os/clock.hpp"
#include "tk/os/environment.hpp"
#include "tk/os/path.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/workflow/changing/update.hpp"

namespace tk::workflow {
namespace {

/// The copy being edited and, hidden beside it, the body it started from and whose that was.
/// The copy is named by ID alone, so tickets of several projects and worktrees share the name.
class Session {
 public:
  Session(const Project& project, const Id& id)
      : directory_(os::Directory::make(os::temporary_directory())),
        copy_(text_of("tk-{}.edit.md", id.text())),
        base_("." + copy_),
        origin_(base_ + ".from"),
        home_(os::real_path(project.store().path())) {}

  [[nodiscard]] std::string path() const { return os::join_path(os::temporary_directory(), copy_); }

  void begin(std::string_view body) const {
    if (is_under_way())
      throw refused("edit already in progress", text_of("Finish it with --apply, or remove {}.", path()));
    const os::File copy = directory_.create(copy_, os::Audience::owner);
    try {
      copy.write(body);
      for (const auto& [name, text] :
           {std::pair<std::string, std::string_view>{base_, body}, {origin_, home_}}) {
        directory_.remove(name);
        directory_.create(name, os::Audience::owner).write(text);
      }
    } catch (const Error& error) {
      end();
      throw error.during("writing " + path());
    }
  }

  [[nodiscard]] bool is_under_way() const {
    const auto status = own_file(copy_);
    if (status && os::now() - status->stamp.mtime > std::chrono::hours(1)) {
      throw refused(text_of("stale edit found (over an hour old): {}", path()),
                    "Remove it to start again, or touch it and use --apply.");
    }
    if (const auto origin = status ? hidden(origin_) : std::nullopt; origin && origin != home_) {
      throw refused(text_of("edit already in progress: {} is a copy of a ticket in {}", path(), *origin),
                    "Finish it there with --apply, or set TMPDIR to another directory.");
    }
    return status.has_value();
  }

  [[nodiscard]] std::string edited() const { return ticket::decode_input(os::read_file(path())); }
  [[nodiscard]] std::optional<std::string> original() const { return hidden(base_); }

  void end() const {
    for (const std::string& name : {copy_, base_, origin_}) directory_.remove(name);
  }

 private:
  [[nodiscard]] std::optional<std::string> hidden(const std::string& name) const {
    if (!own_file(name)) return std::nullopt;
    return os::read_file(os::join_path(os::temporary_directory(), name));
  }

  // The temporary directory is shared, and anyone can put a file or link at these names.
  [[nodiscard]] std::optional<os::FileStatus> own_file(const std::string& name) const {
    const auto status = directory_.status(name, os::Links::refuse);
    if (status && (status->kind != os::FileKind::regular || status->owner != os::user_id())) {
      throw refused(text_of("edit already in progress: {} is not a file of yours",
                            os::join_path(os::temporary_directory(), name)),
                    "Set TMPDIR to another directory.");
    }
    return status;
  }

  os::Directory directory_;
  std::string copy_;
  std::string base_;
  std::string origin_;
  std::string home_;
};

std::string with_line_feeds(std::string_view text) {
  return ticket::replace_all(ticket::to_utf8(text), "\r\n", "\n");
}

}  // namespace

StartedEdit start_edit(const Project& project, const store::TicketFile& file) {
  if (file.fault) throw Error(*file.fault);
  if (const auto fault = ticket::unknown_code_page(file.bytes)) throw Error(*fault);
  const ticket::Editor editor(file.bytes);
  const Session session(project, file.id());
  session.begin(ticket::to_utf8(editor.body()));
  return {ticket::to_utf8(editor.text().substr(0, editor.frontmatter().body)), session.path()};
}

Id apply_edit(Project& project, std::string_view typed, const ticket::TextMerge& merge_text) {
  std::optional<Id> id;
  project.transact([&](Transaction& transaction) {
    id = transaction.resolve(typed);
    transaction.mention(*id);
    const Session session(project, *id);
    if (!session.is_under_way())
      throw refused("no edit in progress", text_of("Begin one with `tk edit {} --start`.", id->text()));
    const std::string copy = with_line_feeds(session.edited());
    if (ticket::trim(copy).empty()) throw invalid("body cannot be empty");
    transaction.edit(*id, [&](ticket::Editor& editor) {
      const std::string_view edited = body_for(project, editor, copy);
      const bool titled_by_field =
          !ticket::find_title(editor.body()) && editor.frontmatter().find(ticket::Key::title) != nullptr;
      if (!ticket::find_title(edited) && !titled_by_field)
        throw invalid("body must contain a heading", "Start it with `# Title`.");
      const std::string current = with_line_feeds(editor.body());
      const ticket::Merged merged = ticket::merge_bodies(
          {with_line_feeds(session.original().value_or(current)), edited, current}, merge_text);
      if (merged.conflict) {
        throw refused("the same lines of the ticket have changed since the edit began",
                      text_of("Your text is still in {}. Move it aside and start again.", session.path()));
      }
      if (merged.text != current) editor.set_body(merged.text);
    });
  });
  Session(project, id.value()).end();
  return id.value();
}

}  // namespace tk::workflow
