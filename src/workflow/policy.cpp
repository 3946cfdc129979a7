#include "tk/workflow/policy.hpp"

namespace tk::workflow {
namespace {

constexpr Policy native_policy{
    .dialect = ticket::Dialect::native,
    .enforces_rules = true,
    .takes_any_value = false,
    .needs_directory = false,
    .verify_after = std::nullopt,
    .ready_includes_started = false,
    .ready_reports_missing = true,
    .random_ids = false,
    .default_title = "",
    .assigns_git_user = false,
    .id_width = 0,
    .priority_gap = "  ",
    .lists_parent = true,
    .blockers_lead = " <- blocked-by: [",
    .nothing_ready = "no tickets ready for pickup",
    .shows_bytes = true,
    .names_transitions = true,
};

constexpr Policy classic_policy{
    .dialect = ticket::Dialect::classic,
    .enforces_rules = false,
    .takes_any_value = true,
    .needs_directory = true,
    .verify_after = std::chrono::seconds(0),
    .ready_includes_started = true,
    .ready_reports_missing = false,
    .random_ids = true,
    .default_title = untitled,
    .assigns_git_user = true,
    .id_width = 8,
    .priority_gap = " ",
    .lists_parent = false,
    .blockers_lead = " <- [",
    .nothing_ready = "",
    .shows_bytes = false,
    .names_transitions = false,
};

constexpr Policy with_rules(Policy policy, bool rules) {
  policy.enforces_rules = rules;
  return policy;
}

constexpr Policy native_without_rules = with_rules(native_policy, false);
constexpr Policy classic_with_rules = with_rules(classic_policy, true);

}  // namespace

const Policy& policy_of(ticket::Dialect dialect, std::optional<bool> rules) {
  if (dialect == ticket::Dialect::native) return rules.value_or(true) ? native_policy : native_without_rules;
  return rules.value_or(false) ? classic_with_rules : classic_policy;
}

}  // namespace tk::workflow
