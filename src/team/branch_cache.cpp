#include "tk/team/branch_cache.hpp"

#include "tk/cache/layout.hpp"
#include "tk/os/temp_file.hpp"
#include "tk/ticket/parse.hpp"
#include "tk/ticket/text.hpp"

// After a line with a checksum, each range is its name and a count, and then four fields for each ticket.
// Every field ends with a NUL.
namespace tk::team {
namespace {

std::string branch_cache_path(const git::Checkout& checkout) { return checkout.common + "/tk-branches"; }

std::string seal_of(const git::Checkout& checkout, const ticket::Vocabulary& vocabulary,
                    std::string_view fields) {
  std::string settings = text_of("{} {}", ticket::parser_revision, checkout.prefix);
  for (const ticket::Status& status : vocabulary.extra())
    settings += text_of(" {}:{}", status.word, name_of(status.stage));
  return text_of("{:016x}\n", cache::checksum(settings.append(fields)));
}

}  // namespace

TakenByRange read_branch_cache(const git::Checkout& checkout, const ticket::Vocabulary& vocabulary) {
  std::string bytes;
  try {
    if (os::status_of_path(branch_cache_path(checkout))) bytes = os::read_file(branch_cache_path(checkout));
  } catch (const Error&) {
    return {};
  }
  std::string_view rest = std::string_view(bytes).substr(bytes.find('\n') + 1);
  if (!bytes.starts_with(seal_of(checkout, vocabulary, rest))) return {};
  const auto take = [&] {
    const std::string_view field = rest.substr(0, rest.find('\0'));
    rest.remove_prefix(std::min(rest.size(), field.size() + 1));
    return std::string(field);
  };
  TakenByRange all;
  while (!rest.empty()) {
    std::vector<Taken>& tickets = all[take()];
    for (int left = ticket::to_number<int>(take()).value_or(0); left > 0 && !rest.empty(); --left) {
      Taken& one = tickets.emplace_back(Taken{take(), {}});
      one.summary.status = vocabulary.find(take()).value_or(Taken::no_status());
      one.summary.assignee = take();
      one.summary.closed = take();
    }
  }
  return all;
}

void write_branch_cache(const git::Checkout& checkout, const ticket::Vocabulary& vocabulary,
                        const TakenByRange& all) {
  std::string fields;
  const auto put = [&](const std::string& field) {
    fields.append(field.substr(0, field.find('\0'))).push_back('\0');
  };
  for (const auto& [range, tickets] : all) {
    put(range);
    put(std::to_string(tickets.size()));
    for (const auto& [id, summary] : tickets) {
      for (const std::string* field : {&id, &summary.status.word, &summary.assignee, &summary.closed})
        put(*field);
    }
  }
  try {
    os::replace_file(branch_cache_path(checkout), seal_of(checkout, vocabulary, fields) + fields);
  } catch (const Error&) {
    return;
  }
}

}  // namespace tk::team
