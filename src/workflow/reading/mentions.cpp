#include "tk/workflow/reading/mentions.hpp"

#include <algorithm>

#include "tk/os/directory.hpp"
#include "tk/os/format.hpp"
#include "tk/os/path.hpp"
#include "tk/ticket/editing/editor.hpp"
#include "tk/ticket/text/encoding.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/ticket/text/unicode.hpp"

namespace tk::workflow {
namespace {

std::string first_line_naming(std::string_view bytes, const store::Names& names) {
  const auto is_there = [&](const std::string& name) { return ticket::contains(bytes, name); };
  // Only UTF-16 hides an ID from a look at the bytes, and it has a zero among the first few.
  if (!ticket::includes(bytes.substr(0, 4), '\0') &&
      std::none_of(names.all().begin(), names.all().end(), is_there))
    return {};
  try {
    const std::string body = ticket::to_utf8(ticket::Editor(bytes).body());
    for (ticket::Lines lines(body); lines.next();) {
      if (!names.in(lines.line(), ticket::Passage::other).empty())
        return std::string(ticket::trim(lines.line()));
    }
  } catch (const Error&) {
    return {};  // It was damaged a moment ago, and the next listing will say how.
  }
  return {};
}

}  // namespace

std::vector<ProseMention> mentions_in_prose(const Tickets& tickets, const Row& row, const store::Names& names,
                                            Scope scope) {
  const std::vector<Row> rows = tickets.select({.scope = scope});
  std::vector<std::string> lines(rows.size());
  tickets.bytes(rows,
                [&](std::size_t at, std::string_view bytes) { lines[at] = first_line_naming(bytes, names); });
  std::vector<ProseMention> mentions;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    if (!lines[at].empty() && rows[at].id != row.id) mentions.push_back({rows[at], std::move(lines[at])});
  }
  return mentions;
}

void keep_touching(Project& project, const Tickets& tickets, const std::vector<std::string>& paths,
                   std::vector<Row>& rows) {
  const store::Names names(tickets, rows);
  std::set<std::string, std::less<>> named;
  // A project below the top may write its paths from there or from its own folder.
  const std::array bases{project.top(), project.folder()};
  std::vector<std::pair<std::string, bool>> spellings;
  for (const std::string& given : paths) {
    const std::string& path =
        !project.name().empty() && os::path_below(given, bases.front()) ? bases.front() : given;
    if (!os::path_below(bases.front(), path)) {
      project.doubt("path " + path, invalid(text_of("{} is outside this project, {}", path, bases.front())));
      continue;
    }
    named.merge(project.past().named_by_code(names, path));
    const bool is_folder =
        os::status_of_path(path).value_or(os::FileStatus{}).kind == os::FileKind::directory;
    for (const std::string& base : bases)
      spellings.emplace_back(os::path_below(base, path).value_or(""), is_folder);
  }
  rows = tickets.where(rows, [&](const Row& row, std::string_view bytes) {
    std::string storage;
    const std::string_view text = ticket::decode_lazily(bytes, storage);
    return named.contains(row.id) || std::any_of(spellings.begin(), spellings.end(), [&](const auto& one) {
             return ticket::names_path(text, one.first, one.second);
           });
  });
}

NamingCommits commits_to_show(Project& project, const store::Names& names) {
  try {
    return project.past().commits_naming(names);
  } catch (const Error& error) {
    project.notify({Notice::Kind::commits_left_out, "", {error.cause()}});
    return {};
  }
}

}  // namespace tk::workflow
