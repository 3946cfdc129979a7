#include "tk/git/grep.hpp"

#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::git {
namespace {

os::CommandLine arguments_for(const Grep::Request& request) {
  os::CommandLine arguments{"grep", "--no-color", "--no-column", "--no-recurse-submodules",
                            "-z",   "-n",         "-I",          "-F"};
  for (const std::string& text : request.texts) arguments.insert(arguments.end(), {"-e", text});
  if (request.is_staged) arguments.emplace_back("--cached");
  if (!request.commit.empty()) arguments.push_back(request.commit);
  arguments.emplace_back("--");
  arguments.insert(arguments.end(), request.paths.begin(), request.paths.end());
  return arguments;
}

}  // namespace

Grep::Grep(const Checkout& checkout, const Request& request)
    : git_(checkout, arguments_for(request)), lead_(request.commit.empty() ? 0 : request.commit.size() + 1) {}

std::optional<FoundLine> Grep::next() {
  const auto path = git_.take_until('\0');
  if (!path) {
    if (const os::ChildResult result = git_.finish(); result.exit_code > 1) throw failure_of(result);
    return std::nullopt;
  }
  const std::size_t number = ticket::to_number<std::size_t>(git_.take_until('\0').value_or("")).value_or(0);
  return FoundLine{path->substr(lead_), number,
                   ticket::to_utf8(ticket::trim_end(git_.take_until('\n').value_or("")))};
}

}  // namespace tk::git
