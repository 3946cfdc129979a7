#include "tk/team/claims.hpp"

#include "tk/config/location.hpp"
#include "tk/os/environment.hpp"
#include "tk/os/path.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"
#include "tk/workflow/project.hpp"

namespace tk::team {
namespace {

constexpr const char* token_file = "/tk-token";
constexpr std::string_view release_lead = "Released\n\n";

std::string line_in(std::string_view message, std::string_view name) {
  for (ticket::Lines lines(message); lines.next();) {
    if (lines.line().starts_with(std::string(name) + ": "))
      return ticket::to_utf8(lines.line().substr(name.size() + 2));
  }
  return {};
}

Claim claim_in(const git::Checkout& checkout, const git::Ref& ref) {
  const std::string branch = line_in(ref.message, "branch");
  Claim claim{ref.name,
              ref.hash,
              line_in(ref.message, "ticket"),
              {Hold::Kind::claim, branch, line_in(ref.message, "who"), ref.time, "", branch,
               line_in(ref.message, "token")},
              line_in(ref.message, "default"),
              line_in(ref.message, "created"),
              line_in(ref.message, "title")};
  // Whoever can push can write these.
  if (!ticket::is_usable_id(claim.id) || claim_name(checkout, claim.id) != ref.name) claim.id.clear();
  if (claim.trunk.size() != ref.hash.size() ||
      claim.trunk.find_first_not_of("0123456789abcdef") != std::string::npos)
    claim.trunk.clear();
  claim.id_on_trunk = claim.id;
  claim.is_over = ref.message.starts_with(release_lead);
  if (const auto unpushed = ticket::to_number<std::size_t>(line_in(ref.message, "unpushed-finishes")))
    claim.earlier = {line_in(ref.message, "default-finish"), *unpushed};
  if (claim.earlier && ticket::contains(ref.message, "\nunpushed-marks: "))
    claim.earlier->unpushed_marks = ticket::split(line_in(ref.message, "unpushed-marks"), ' ');
  // No ID has a slash.
  claim.former_ids = ticket::split(line_in(ref.message, "former"), '/');
  claim.is_stand_in = line_in(ref.message, "stand-in") == "true";
  claim.assignee = line_in(ref.message, "assignee");
  claim.author = line_in(ref.message, "author");
  return claim;
}

// A commit with no parent and no files. Git knows the empty tree without storing it, but `git fsck` wants it
// stored.
std::string write_message(const git::Checkout& checkout, ticket::Time time, const std::string& message) {
  const std::string tree = git::Git(checkout, {"mktree"}).succeed();
  git::Git git(checkout, {"hash-object", "-t", "commit", "-w", "--stdin"});
  const auto second = std::chrono::floor<std::chrono::seconds>(time).time_since_epoch().count();
  git.send(
      text_of("tree {0}\nauthor tk <tk@invalid> {1} +0000\ncommitter tk <tk@invalid> {1} +0000\n\n{2}nonce: "
              "{3:016x}\n",
              ticket::trim(tree), second, message, os::random_number()));
  return std::string(ticket::trim(git.succeed()));
}

}  // namespace

std::string claim_name(const git::Checkout& checkout, std::string_view id) {
  constexpr std::size_t longest = 200;
  const bool is_usual = checkout.prefix == std::string(config::default_directory) + '/';
  std::string name;
  for (const char c : (is_usual ? "" : checkout.prefix + '/') + std::string(id)) {
    const bool is_plain = ticket::is_lower(c) || ticket::is_digit(c) || c == '-' || c == '_';
    name += is_plain ? std::string(1, c) : text_of("%{:02x}", static_cast<unsigned char>(c));
  }
  return name.size() <= longest ? name
                                : text_of("{}+{:016x}", name.substr(0, longest), cache::checksum(name));
}

std::map<std::string, Claim> read_claims(const git::Checkout& checkout, const git::Refs& refs) {
  std::map<std::string, Claim> claims;
  for (const git::Ref& ref : refs.claims) claims.emplace(ref.name, claim_in(checkout, ref));
  return claims;
}

std::string write_claim(history::History& history, const cache::Row& row, const std::string& id, Under under,
                        const Claimer& claimer, const std::string& trunk) {
  const git::Checkout& checkout = history.checkout();
  if (claim_token(checkout.own).empty())
    os::replace_file(checkout.own + token_file, text_of("{:016x}\n", os::random_number()));
  const ticket::Time time = std::chrono::floor<std::chrono::seconds>(workflow::now());
  const EarlierFinishes earlier = earlier_finishes(history, row, trunk, time);
  std::vector<std::string> others = history::names_of(row);
  std::erase(others, id);
  // With a record of its renames nothing need be guessed by the title. But tk 1.3 reads no former IDs, and
  // one of them may lose its own claim.
  const bool leads_by_each = std::all_of(others.begin(), others.end(), [&](const std::string& other) {
    return history.store().query(store::Need::names,
                                 [&](const store::Snapshot& all) { return all.leads_to(other, row.id); });
  });
  const std::string_view title = others.empty() || !leads_by_each ? ticket::trim(row.brief().title) : "";
  std::string message = text_of("Claim {}\n\n", id);
  const auto add = [&](std::string_view name, std::string_view value) {
    message += text_of("{}: {}\n", name, value);
  };
  add("ticket", id);
  add("who", claimer.who);
  add("branch", git::branch_of(checkout.own));
  add("default", trunk);
  add("token", claim_token(checkout.own));
  add("created", row.details().created);
  add("default-finish", earlier.on_trunk);
  add("unpushed-finishes", std::to_string(earlier.unpushed));
  add("unpushed-marks", ticket::join(earlier.unpushed_marks.value(), " "));
  add("title", title);
  add("former", id == row.id ? ticket::join(others, "/") : "");
  add("stand-in", under == Under::id_of_another ? "true" : "false");
  add("assignee", claimer.assignee);
  add("author", claimer.author);
  return write_message(checkout, time, message);
}

std::string write_release(const git::Checkout& checkout) {
  return write_message(checkout, workflow::now(), std::string(release_lead));
}

// With the path, so that a copy of a clone is not the clone.
std::string claim_token(const std::string& git_directory) {
  const std::string path = git_directory + token_file;
  return os::status_of_path(path)
             ? text_of("{:016x}", cache::checksum(os::read_file(path) + os::real_path(git_directory)))
             : "";
}

}  // namespace tk::team
