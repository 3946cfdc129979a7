#include "tk/cli/text_input.hpp"

#include <map>

#include "tk/os/directory.hpp"
#include "tk/os/error.hpp"
#include "tk/os/file.hpp"
#include "tk/ticket/format.hpp"
#include "tk/ticket/text/encoding.hpp"
#include "tk/ticket/text/text.hpp"
#include "tk/workflow/project.hpp"

namespace tk::cli {

std::string read_text(const std::string& path) {
  // With -R a command may be run for several projects, and a pipe can be read only once.
  static std::map<std::string, std::string> pipes;
  if (const auto known = pipes.find(path); known != pipes.end()) return known->second;
  std::string text = ticket::decode_input(path == "-" ? os::read_standard_input(ticket::max_file_size)
                                                      : os::read_file(path, ticket::max_file_size));
  if (path == "-" || os::status_of_path(path).value_or(os::FileStatus{}).kind != os::FileKind::regular)
    pipes.emplace(path, text);
  return text;
}

std::optional<std::string> paragraphs_of(const Arguments& args, const Option& option) {
  std::vector<std::string> texts = args.values(option);
  for (std::string& text : texts) {
    if (text == "-") text = read_text(text);
    if (ticket::trim(text).empty()) throw invalid(text_of("empty value not allowed: {}", option.name));
    text.erase(text.find_last_not_of("\r\n") + 1);
  }
  return texts.empty() ? std::nullopt : std::optional(ticket::join(texts, "\n\n"));
}

void check_one_reads_input(const Arguments& args, std::initializer_list<const Option*> options) {
  std::ptrdiff_t readers = 0;
  for (const Option* option : options) {
    const std::vector<std::string> values = args.values(*option);
    readers += std::count(values.begin(), values.end(), "-");
  }
  if (readers > 1) throw invalid("only one flag can read standard input");
}

std::optional<std::string> date_from(const Arguments& args, const Option& option) {
  const auto text = args.value(option);
  if (!text) return std::nullopt;
  return ticket::trim(*text).empty()
             ? ""
             : workflow::calendar().absolute(*text, ticket::Calendar::Direction::future);
}

}  // namespace tk::cli
