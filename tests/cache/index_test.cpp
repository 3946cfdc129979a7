#include "tk/cache/index.hpp"

#include <functional>
#include <map>

#include "support/catch.hpp"
#include "support/dice.hpp"
#include "support/rows.hpp"
#include "support/samples.hpp"

namespace tk::test {
namespace {

using cache::FileState;
using cache::Index;
using ticket::Summary;

const cache::Seal some_seal{
    {os::Instant(std::chrono::seconds(5)), os::Instant(std::chrono::seconds(6)), 7}, true, {}};

Summary titled(const std::string& title) {
  Summary summary;
  summary.title = title;
  return summary;
}

void put_row(Index& index, const std::string& id, const Summary& summary) {
  cache::Batch batch;
  batch.put(id, FileState::cached, cache::make_entry(id, summary, {}, false), cache::make_record(summary));
  index.apply(std::move(batch));
}

void remove_row(Index& index, const std::string& id) {
  cache::Batch batch;
  batch.put(id, FileState::removed, {}, {});
  index.apply(std::move(batch));
}

std::string sealed(const Index& index) {
  const std::string folded = index.folded(0);
  return folded + Index::seal_record(folded.size(), some_seal);
}

std::string file_of(std::size_t count) {
  cache::Batch batch;
  for (std::size_t number = 0; number < count; ++number) {
    const Summary summary = titled("Title " + numbered(number));
    batch.put(numbered(number), FileState::cached, cache::make_entry(numbered(number), summary, {}, false),
              cache::make_record(summary));
  }
  Index index;
  index.apply(std::move(batch));
  return sealed(index);
}

Strings ids_of(const std::vector<cache::Row>& rows) {
  Strings ids;
  for (const cache::Row& row : rows) ids.emplace_back(row.id);
  return ids;
}

std::optional<Error> limit_passed(const std::string& id, const ticket::Summary& summary) {
  const cache::Entry entry = cache::make_entry(id, summary, {}, false);
  return cache::limit_passed({&entry, id, cache::make_record(summary)});
}

}  // namespace

TEST_CASE("every field of the v4 layout is at its offset", "[cache]") {
  Index index;
  for (std::size_t number = 0; number < 5; ++number) {
    Summary summary = titled("Title");
    summary.status = ticket::Vocabulary().find(ticket::stage_names.at(number % 3)).value();
    summary.priority = static_cast<ticket::Priority>(number % 4 + 1);
    summary.type = Strings{"bug", "feature", "task", "epic", "chore"}[number];
    put_row(index, numbered(number), summary);
  }
  const std::string file = sealed(index);
  CHECK(file.substr(0, 10) == std::string("TKC1\4\0\5\0\0\0", 10));
  for (std::size_t number = 0; number < 5; ++number) {
    const std::string entry = file.substr(32 + 56 * number, 56);
    const auto byte = [&](std::size_t at) {
      return static_cast<std::size_t>(static_cast<unsigned char>(entry[at]));
    };
    CHECK(entry.substr(0, 32) == numbered(number) + ".md" + std::string(24, '\0'));
    CHECK_HAS(file.substr(byte(40) + 256 * byte(41), byte(44) + 256 * byte(45)), "Title");
    CHECK(byte(46) == number % 3);
    CHECK(byte(47) == number % 4 + 1);
    CHECK(byte(48) == number);
  }
}

TEST_CASE("a record holds the whole summary, long titles and many blockers too", "[cache]") {
  Summary summary{ticket::Dialect::classic,
                  {"later", ticket::Stage::other},
                  -1,
                  "spike",
                  std::string(40000, 't'),
                  "p",
                  "c",
                  "d",
                  "who",
                  "ref",
                  {},
                  {"x", "y"},
                  {"z"}};
  for (std::size_t number = 0; number < 255; ++number) summary.blockers.push_back(numbered(number));
  const std::string id(29, 'n');
  CHECK_FALSE(limit_passed(id, summary));
  Index index;
  put_row(index, id, summary);
  const std::string file = sealed(index);
  CHECK(Index(file).find(id).value().summary() == summary);
  CHECK_FALSE(Index(file).find(id + ".md-and-more"));
}

TEST_CASE("a change to a ticket that is in the tail reads no sorted entry", "[cache]") {
  std::string file = file_of(2000);
  Index first(file);
  put_row(first, numbered(1000), titled("Started"));
  const std::string record = first.tail_record(some_seal);
  file += record;
  file[sizeof(cache::Header) + 1000 * sizeof(cache::Entry)] ^= 1;
  Index second(file);
  put_row(second, numbered(1000), titled("Closed"));
  CHECK(second.find(numbered(1000)).value().brief().title == "Closed");
  CHECK(second.census().total() == 2000);
  CHECK_HAS(error_of([&] { put_row(second, numbered(1001), titled("Other")); }), "invalid format");
}

TEST_CASE("a ticket that comes after all others is placed without a search", "[cache]") {
  std::string file = file_of(2000);
  file[sizeof(cache::Header) + 1000 * sizeof(cache::Entry)] ^= 1;
  Index index(file);
  put_row(index, numbered(2000), titled("New"));
  put_row(index, numbered(1999), titled("Changed"));
  CHECK(index.census().total() == 2001);
  CHECK_HAS(error_of([&] { put_row(index, numbered(1998), titled("Other")); }), "invalid format");
}

TEST_CASE("each limit has its message", "[cache]") {
  const auto limit = [](const std::string& id, const std::function<void(Summary&)>& change) {
    Summary summary;
    change(summary);
    return std::string(limit_passed(id, summary).value().what());
  };
  const std::string too_long(256, 'x');
  CHECK(limit(std::string(30, 'n'), [](Summary&) {}) ==
        "caching ticket: filename too long (max 32 chars): " + std::string(30, 'n') + ".md");
  CHECK(limit("a", [&](Summary& summary) { summary.assignee = too_long; }) ==
        "caching ticket: assignee too long (max 255 chars)");
  CHECK(limit("a", [&](Summary& summary) { summary.blockers = {too_long}; }) ==
        "caching ticket: blocker ID too long (max 255 chars): " + too_long);
  CHECK(limit("a", [](Summary& summary) { summary.blockers.assign(256, "b"); }) ==
        "caching ticket: too many blockers (max 255)");
  CHECK(limit("a", [](Summary& summary) { summary.title.assign(65536, 't'); }) ==
        "caching ticket: entry too large (max 65535 bytes)");
}

TEST_CASE("look-ups find every entry and no other, by search and by table", "[cache]") {
  const std::size_t count = GENERATE(0U, 1U, 2U, 300U);
  const std::string file = file_of(count);
  const Index index(file);
  if (GENERATE(false, true)) index.prepare_for_lookups();
  for (std::size_t number = 0; number < count; ++number)
    CHECK(index.find(numbered(number)).value().brief().title == "Title " + numbered(number));
  for (const char* absent : {"", "a", "t000", "t00000", "z"}) CHECK_FALSE(index.find(absent));
}

TEST_CASE("changes in the tail and folded changes give the same rows as a map", "[cache]") {
  Dice dice(4);
  const Strings names{"a", "a-1", "a.1", "a.m", "a.md", "a0", "B", "same-start-1", "same-start-2", "é", "z"};
  std::map<std::string, Summary> model;
  std::string file = file_of(0);
  for (int round = 0; round < 600; ++round) {
    Index index(file);
    const std::string id = dice.pick(names);
    if (dice.one_in(3)) {
      remove_row(index, id);
      model.erase(id + ".md");
    } else {
      Summary& summary = model[id + ".md"] = titled(std::to_string(round));
      summary.parent = dice.pick(names);
      summary.dialect = dice.one_in(2) ? ticket::Dialect::classic : ticket::Dialect::native;
      put_row(index, id, summary);
    }
    file = dice.one_in(8) ? sealed(index) : std::string(file).append(index.tail_record(some_seal));

    const Index reread(file);
    Strings ids;
    Strings children;
    std::size_t classics = 0;
    for (const auto& [name, summary] : model) {
      ids.push_back(name.substr(0, name.size() - 3));
      if (summary.parent == id) children.push_back(ids.back());
      if (summary.dialect == ticket::Dialect::classic) ++classics;
      REQUIRE(reread.find(ids.back()).value().summary() == summary);
    }
    REQUIRE(ids_of(rows_of(reread)) == ids);
    REQUIRE(ids_of(reread.referrers(cache::Relation::parent, id)) == children);
    REQUIRE((reread.census().classic == classics && reread.census().total() == ids.size()));
    REQUIRE(reread.seal() == some_seal);
  }
}

TEST_CASE("a change to a ticket folds up to 100 tickets, and a new or removed one up to 1,000", "[cache]") {
  const std::size_t count = GENERATE(100U, 101U, 999U, 1002U);
  const std::string file = file_of(count);
  Index changed(file);
  put_row(changed, "t0001", titled("New"));
  CHECK(changed.should_append() == (count > 100));
  Index added(file);
  put_row(added, "new", titled("New"));
  CHECK(added.should_append() == (count > 1000));
  Index removed(file);
  remove_row(removed, "t0001");
  CHECK(removed.should_append() == (count > 1000));
}

TEST_CASE("changes are appended until the tail is long", "[cache]") {
  std::string file = file_of(1001);
  int appended = 0;
  for (; appended < 5000; ++appended) {
    Index many(file);
    put_row(many, "t0001", titled(std::to_string(appended)));
    if (!many.should_append()) break;
    file += many.tail_record(some_seal);
  }
  CHECK((appended > 100 && appended < 1000));
}

TEST_CASE("an index can append again after it has appended, but not after it has folded", "[cache]") {
  const std::string first = file_of(1001);
  std::string file = first;
  Index index(first);
  for (const char* id : {"t0001", "new", "t0001"}) {
    put_row(index, id, titled(std::to_string(file.size())));
    REQUIRE(index.should_append());
    const std::string record = index.tail_record(some_seal);
    index.mark_appended(some_seal, record.size());
    const Index reread(file += record);
    CHECK(reread.folded(0) == index.folded(0));
  }
  index.mark_folded(some_seal);
  CHECK_FALSE(index.should_append());
}

TEST_CASE("an old, foreign, empty or short file is corrupt, and a torn tail only unproven", "[cache]") {
  const std::string good = file_of(3);
  for (const std::string& bad : {std::string(), good.substr(0, 40), good.substr(0, good.size() - 1),
                                 "XXXX" + good.substr(4), std::string(good).replace(4, 1, "\3")}) {
    CHECK(error_of([&] { static_cast<void>(Index(bad)); }) == "loading cache: invalid format");
  }
  const std::string torn = good + Index(good).tail_record(some_seal).substr(0, 20);
  CHECK_FALSE(Index(torn).seal().proven);
  CHECK_FALSE(Index(torn).should_append());
  CHECK(rows_of(Index(torn)).size() == 3);
}

TEST_CASE("checksums are verified only as far as a scan goes", "[cache]") {
  std::string file = file_of(2000);
  file[32 + 56 * 1500] ^= 1;
  const Index index(file);
  std::size_t seen = 0;
  index.scan([](const cache::Entry&) { return true; }, [&](const cache::Row&) { return ++seen < 100; });
  CHECK(seen == 100);
  CHECK(error_of([&] { static_cast<void>(rows_of(index)); }) == "loading cache: invalid format");
}

}  // namespace tk::test
