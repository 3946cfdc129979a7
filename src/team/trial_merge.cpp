#include "tk/team/trial_merge.hpp"

#include "tk/git/text_merge.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/ticket/editing/editor.hpp"
#include "tk/ticket/merging/identity.hpp"
#include "tk/ticket/reading/body.hpp"
#include "tk/ticket/reading/parse.hpp"
#include "tk/ticket/text/sequence.hpp"

namespace tk::team {
namespace {

using ticket::Key;

void restore_key(ticket::Editor& editor, const ticket::Frontmatter& earlier, std::string_view name) {
  const ticket::Field* wanted = earlier.find(name);
  const ticket::Field* present = editor.frontmatter().find(name);
  if (wanted == nullptr && present != nullptr) editor.unset(name);
  if (wanted != nullptr && wanted->value.kind == ticket::Value::Kind::text &&
      (present == nullptr || present->value != wanted->value))
    editor.set(name, wanted->value.text);
}

}  // namespace

Trial try_merge(const ticket::Versions<Placed>& versions, ticket::MergeRules rules, ticket::Side favoured) {
  const auto& [base, ours, theirs] = versions;
  if (auto whole = agreed(versions)) return {std::move(*whole)};
  const Placed& winner = version_on(favoured, versions);
  const git::TextMerge merge_text(os::temporary_directory());
  const ticket::Versions<std::string_view> bytes{base.bytes, ours.bytes, theirs.bytes};
  rules.is_one_ticket = static_cast<bool>(base);
  ticket::Merged merged = merge_tickets(bytes, rules, merge_text);
  if (merged.clash != ticket::Clash::none) return {winner, {"id"}};

  Trial trial{{}, merged.disputed};
  if (merged.conflict) {
    rules.favoured = favoured;
    merged = merge_tickets(bytes, rules, merge_text);
    if (merged.conflict || trial.conflicts.empty()) return {winner, {"file"}};
  }
  const auto id = ticket::agreed<std::string>({base.id, ours.id, theirs.id});
  if (!id) {
    ticket::add_once(trial.conflicts, std::string("id"));
    // That side's references to it must still lead somewhere.
    ticket::Editor editor(merged.text);
    editor.add_items(name_of(Key::renamed_from), {version_on(other_than(favoured), versions).id});
    merged.text = editor.bytes();
  }
  trial.result = {
      id.value_or(winner.id), std::move(merged.text),
      ticket::agreed<bool>({base.archived, ours.archived, theirs.archived}).value_or(winner.archived)};
  return trial;
}

void restore_fields(Placed& merged, const Placed& earlier, const std::vector<std::string>& fields) {
  if (ticket::includes(fields, "file")) {
    merged = earlier;
    return;
  }
  const ticket::Editor from(earlier.bytes);
  ticket::Editor editor(merged.bytes);
  for (const std::string& name : fields) {
    const Key key = ticket::key_of(name);
    if (name == "body") {
      const auto notes = ticket::find_notes_section(from.body());
      editor.replace_body(
          ticket::without_title(from.body().substr(0, notes ? notes->begin : from.body().size())));
    } else if (key == Key::title) {
      editor.set_title(ticket::identity_of(earlier.bytes).title);
    } else {
      restore_key(editor, from.frontmatter(), name);
    }
    if (key == Key::status) restore_key(editor, from.frontmatter(), name_of(Key::closed));
    if (key != Key::id || merged.id == earlier.id) continue;
    editor.add_items(name_of(Key::renamed_from), {std::exchange(merged.id, earlier.id)});
    editor.remove_items(name_of(Key::renamed_from), {earlier.id});
  }
  merged.bytes = editor.bytes();
}

}  // namespace tk::team
