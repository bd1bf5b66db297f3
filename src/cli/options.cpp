#include "options.hpp"

#include <deque>

#include "io/file_system.hpp"
#include "outcome.hpp"

namespace pdn::cli {
namespace {

using Words = std::deque<std::string>;

std::string take(Words& words) {
  std::string word = std::move(words.front());
  words.pop_front();
  return word;
}

bool read_flag(const std::string& word, Options& options) {
  if (word == "-h" || word == "--help") {
    options.action = Action::kHelp;
  } else if (word == "--version") {
    options.action = Action::kVersion;
  } else if (word == "--duals") {
    options.duals = true;
  } else if (word == "--nonzero") {
    options.nonzero = true;
  } else if (word == "--routes") {
    options.parameters.emplace_back("routes", "1");
  } else if (word == "--json") {
    options.json = true;
  } else if (word == "-q" || word == "--quiet") {
    options.quiet = true;
  } else if (word == "--verbose") {
    ++options.verbosity;
  } else if (word.find_first_not_of('v', 1) == std::string::npos) {
    options.verbosity += static_cast<int>(word.size()) - 1;
  } else {
    return false;
  }
  return true;
}

std::pair<std::string, std::string> split_setting(const std::string& setting) {
  const std::size_t equals = setting.find('=');
  if (equals == std::string::npos) {
    throw UsageError("--set takes NAME=VALUE, not '" + setting + "'");
  }
  return {setting.substr(0, equals), setting.substr(equals + 1)};
}

// The value is the next word, or is attached as in -oFILE and --output=FILE.
void read_valued(const std::string& word, Words& words, Options& options) {
  const bool is_long = word.starts_with("--");
  const std::string name = word.substr(0, is_long ? word.find('=') : 2);
  if (name != "-o" && name != "--output" && name != "--set" && name != "--start") {
    throw UsageError("unknown option '" + word + "'");
  }
  if (name != word) words.push_front(word.substr(name.size() + (is_long ? 1 : 0)));
  if (words.empty() || words.front().empty()) throw UsageError(name + " needs a value");
  if (name == "--set") {
    options.parameters.push_back(split_setting(take(words)));
  } else {
    (name == "--start" ? options.start : options.output) = take(words);
  }
}

void read_check_files(const Words& files, Options& options) {
  if (files.size() != 2) throw UsageError("check takes two files, PROBLEM and SOLUTION");
  if (options.duals || options.nonzero || options.output != "-" || !options.start.empty()) {
    throw UsageError("-o, --duals, --nonzero and --start do not apply to check");
  }
  if (files[0] == "-" && files[1] == "-") throw UsageError("only one file can be standard input");
  options.problem = files[0];
  options.solution = files[1];
}

void read_problem_file(const Words& files, Options& options) {
  if (files.empty()) throw UsageError("no problem file was given ('-' is standard input)");
  if (files.size() > 1) throw UsageError("one problem at a time: '" + files[1] + "' is a second");
  options.problem = files[0];
  if (options.output != "-" && is_same_file(options.output, options.problem)) {
    throw UsageError("-o " + options.output + " would overwrite the problem");
  }
}

}  // namespace

Options parse_options(std::span<const std::string> arguments) {
  Options options;
  Words words(arguments.begin(), arguments.end());
  Words files;
  while (!words.empty()) {
    const std::string word = take(words);
    if (word == "--") break;
    if (word == "check" && files.empty() && options.action == Action::kSolve) {
      options.action = Action::kCheck;
    } else if (word.size() < 2 || word.front() != '-') {
      files.push_back(word);
    } else if (!read_flag(word, options)) {
      read_valued(word, words, options);
    }
  }
  files.insert(files.end(), words.begin(), words.end());
  if (options.action == Action::kCheck) read_check_files(files, options);
  if (options.action == Action::kSolve) read_problem_file(files, options);
  return options;
}

}  // namespace pdn::cli
