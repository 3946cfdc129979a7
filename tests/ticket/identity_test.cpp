#include "tk/ticket/merging/identity.hpp"

#include "support/catch.hpp"
#include "support/samples.hpp"
#include "tk/ticket/text/text.hpp"

namespace tk::test {
namespace {

using ticket::Identity;
using ticket::Kinship;

Identity ticket_named(const std::string& name, const std::string& title, const Strings& former = {},
                      int second = 0, std::size_t description = 0) {
  return {name, name, former, ticket::Time(std::chrono::seconds(second)), title, description};
}

// As `a=x b=`.
std::string heirs_among(const std::vector<Identity>& before, const std::vector<Identity>& after) {
  Strings pairs;
  const auto heirs = ticket::find_heirs(before, after);
  for (std::size_t at = 0; at < before.size(); ++at)
    pairs.push_back(before[at].name + '=' + (heirs[at] ? after[heirs[at]->at].name : ""));
  return ticket::join(pairs, " ");
}

TEST_CASE("two versions are one ticket by their record, or else by title and creation together", "[ticket]") {
  const Identity alpha = ticket_named("a", "Alpha", {}, 0, 7);
  Identity moved = ticket_named("b", "Retitled");
  moved.written_id = "a";
  const auto [after, expected] = GENERATE_COPY(table<Identity, Kinship>({
      {ticket_named("a", "Retitled"), Kinship::same},
      {ticket_named("a", "Retitled", {"a", "b"}), Kinship::same},
      {ticket_named("c", "Retitled", {"a", "b"}), Kinship::renamed},
      {ticket_named("b", "Alpha"), Kinship::renamed},
      {moved, Kinship::renamed},
      {ticket_named("b", "Beta"), Kinship::different},
      {ticket_named("b", "Alpha", {}, 1), Kinship::different},
      {ticket_named("a", "Beta", {"b"}), Kinship::different},
      {ticket_named("a", "Beta", {}, 1), Kinship::different},
      {ticket_named("c", "Beta", {"b", "a"}), Kinship::different},
      {ticket_named("a", "Alpha", {}, 1), Kinship::unclear},
      {ticket_named("a", "Alpha", {"b"}), Kinship::unclear},
      {ticket_named("b", "Beta", {}, 0, 7), Kinship::unclear},
  }));
  INFO(after.name << ' ' << after.title << ' ' << ticket::join(after.former_ids, ","));
  CHECK(kinship(alpha, after) == expected);
  CHECK(kinship(after, alpha) == expected);
}

TEST_CASE("a record goes before a name, and look-alikes are not paired", "[ticket]") {
  const Identity alpha = ticket_named("a", "Alpha");
  CHECK(heirs_among({alpha, ticket_named("b", "Beta")},
                    {ticket_named("a", "Beta", {"b"}), ticket_named("x", "Alpha", {"a"})}) == "a=x b=a");
  CHECK(heirs_among({alpha}, {ticket_named("a", "Gamma"), ticket_named("x", "Retitled", {"a"})}) == "a=x");
  CHECK(heirs_among({alpha, ticket_named("b", "Alpha")}, {ticket_named("x", "Alpha")}) == "a= b=");
  CHECK(heirs_among({alpha, ticket_named("b", "Alpha", {}, 0, 7)}, {ticket_named("x", "Alpha", {}, 0, 7)}) ==
        "a= b=x");
  CHECK(heirs_among({alpha, ticket_named("b", "Alpha")}, {ticket_named("x", "Alpha", {"b"})}) == "a= b=x");
}

TEST_CASE("a file that is invalid still tells whose it is", "[ticket]") {
  const std::string damage = GENERATE("", "<<<<<<< ours\n", "status: closed\n");
  const Identity identity =
      ticket::identity_of(native("b", {.extra = damage + "Renamed_From:\n  - a\n", .body = "\nText\n"}));
  CHECK((identity.name == "b" && identity.title == "About b" && identity.former_ids == Strings{"a"}));
  CHECK(identity.created == ticket::identity_of(native("b")).created);
  CHECK(identity.description != 0);
}

}  // namespace
}  // namespace tk::test
