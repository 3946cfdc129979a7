#include "tk/workflow/changing/new_ids.hpp"

#include "tk/os/environment.hpp"
#include "tk/ticket/text/sequence.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::workflow {
namespace {

// Windows can't check out a file of such a name, whatever follows a dot in it.
bool is_device_name(std::string_view name) {
  const std::string stem = ticket::lowered(name.substr(0, name.find('.')));
  const bool is_port = stem.size() == 4 && (stem.starts_with("com") || stem.starts_with("lpt")) &&
                       ticket::is_digit(stem.back());
  return is_port || stem == "con" || stem == "prn" || stem == "aux" || stem == "nul";
}

std::string folded(std::string_view name) {
  std::string result;
  ticket::fold_case(name, result);
  return result;
}

}  // namespace

Id checked_id(const std::string& name) {
  const bool is_safe = ticket::is_well_formed_id(name) && !name.starts_with('-') && !name.ends_with('.') &&
                       !name.ends_with(ticket::extension) && store::usable_argument(name) &&
                       !is_device_name(name);
  if (is_safe) return Id(name);
  throw invalid(
      "invalid ID: " + name,
      "Use letters, digits, `_`, `-` and `.`, starting with a letter or digit, and leave out `.md`.");
}

Error id_taken(const Id& id) {
  return refused("ID is already taken, in this or another letter case: " + id.text());
}

// Worktrees take turns at the microseconds, so that no two can make the same ID.
ticket::Time NewIds::next_time() {
  if (!slot_) slot_ = project_.id_slot();
  const ticket::Time earliest = std::max(now(), last_time_ + std::chrono::microseconds(1));
  const std::int64_t wait =
      (slot_->index + slot_->count - earliest.time_since_epoch().count() % slot_->count) % slot_->count;
  return last_time_ = earliest + std::chrono::microseconds(wait);
}

NewIds::Made NewIds::unused(std::optional<ticket::Time> created) {
  if (!project_.policy().random_ids && project_.location().config.id_prefix.empty()) {
    Id id = ticket::time_ordered_id(next_time());
    while (transaction_.is_taken(id)) id = ticket::time_ordered_id(next_time());
    return {id, last_time_};
  }

  constexpr int most_tries = 100'000;
  // Clones whose clocks are coarse, or that import plans at once, must not tread in each other's steps.
  constexpr std::uint64_t longest_step = 40;
  const std::string prefix = project_.id_prefix();
  for (int tries = 0; tries < most_tries; ++tries) {
    const std::chrono::microseconds step(1 + os::random_number() % longest_step);
    last_time_ = std::max(now(), last_time_) + step;
    fraction_ = (fraction_ + step) % std::chrono::seconds(1);
    const ticket::Time time =
        created ? std::chrono::floor<std::chrono::seconds>(*created) + fraction_ : last_time_;
    if (const auto id = ticket::generated_id(prefix, time); id && !transaction_.is_taken(*id))
      return {*id, time};
  }
  throw refused("no unused ID is left", "Set another id_prefix in the config.");
}

std::optional<std::string> NewIds::rival_of(const Id& id) {
  if (transaction_.is_taken(id)) return id.text();
  const auto named = [&](const Snapshot& snapshot) { return snapshot.find_by_name(id.text()); };
  if (const auto row = transaction_.query(Need::names, named)) return std::string(row->id);
  if (!names_) {
    names_.emplace();
    for (const std::string& name :
         project_.store().query(Need::names, [](const Snapshot& snapshot) { return snapshot.file_names(); }))
      names_->emplace(folded(name), name);
  }
  const auto [known, is_new] = names_->emplace(folded(id.text()), id.text());
  return is_new ? std::nullopt : std::optional(known->second);
}

}  // namespace tk::workflow
