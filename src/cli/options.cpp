#include "options.hpp"

#include <algorithm>
#include <deque>

#include "io/file_system.hpp"
#include "io/printable.hpp"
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

std::pair<std::string, std::string> split_setting(const std::string& setting, const char* usage) {
  const std::size_t equals = setting.find('=');
  if (equals == std::string::npos) throw UsageError(usage + (", not '" + setting + "'"));
  return {setting.substr(0, equals), setting.substr(equals + 1)};
}

void read_column(const std::string& setting, Options& options) {
  const auto [name, heading] = split_setting(setting, "--column takes NAME=HEADING");
  const std::optional<tables::Role> role = tables::role_named(name);
  if (!role) {
    std::string names;
    for (int each = 0; each <= static_cast<int>(tables::Role::kFlow); ++each) {
      names += (each > 0 ? ", " : "") + name_of(static_cast<tables::Role>(each));
    }
    throw UsageError("--column has no name '" + name + "'; there are " + names);
  }
  options.headings[*role] = heading;
}

char read_decimal_mark(const std::string& word) {
  if (word == "point" || word == ".") return '.';
  if (word == "comma" || word == ",") return ',';
  throw UsageError("--decimal takes point or comma, not '" + word + "'");
}

// The value is the next word, or is attached as in -oFILE and --output=FILE.
void read_valued(const std::string& word, Words& words, Options& options) {
  const bool is_long = word.starts_with("--");
  const std::string name = word.substr(0, is_long ? word.find('=') : 2);
  const auto value = [&] {
    if (name != word) words.push_front(word.substr(name.size() + (is_long ? 1 : 0)));
    if (words.empty() || words.front().empty()) throw UsageError(name + " needs a value");
    return take(words);
  };
  if (name == "-o" || name == "--output") {
    options.output = value();
  } else if (name == "--set") {
    options.parameters.push_back(split_setting(value(), "--set takes NAME=VALUE"));
  } else if (name == "--start") {
    options.start = value();
  } else if (name == "--dot") {
    options.picture = value();
  } else if (name == "--nodes") {
    options.nodes = value();
  } else if (name == "--nodes-output") {
    options.nodes_output = value();
  } else if (name == "--routes-output") {
    options.routes_output = value();
    options.parameters.emplace_back("routes", "1");
  } else if (name == "--column") {
    read_column(value(), options);
  } else if (name == "--decimal") {
    options.decimal_mark = read_decimal_mark(value());
  } else {
    throw UsageError("unknown option '" + word + "'");
  }
}

void read_check_files(const Words& files, Options& options) {
  if (options.has_table_option()) throw UsageError("check takes DIMACS files, not tables");
  if (files.size() != 2) throw UsageError("check takes two files, PROBLEM and SOLUTION");
  if (options.duals || options.nonzero || options.output != "-" || options.outputs().size() > 1 ||
      !options.start.empty()) {
    throw UsageError("-o, --dot, --duals, --nonzero and --start do not apply to check");
  }
  if (files[0] == "-" && files[1] == "-") throw UsageError("only one file can be standard input");
  options.problem = files[0];
  options.solution = files[1];
}

// Also for files that do not exist yet.
bool is_same_output(const std::string& one, const std::string& other) {
  const auto plain = [](const std::string& path) {
    const std::string target = target_of(path);
    return target.substr(target.starts_with("./") ? 2 : 0);
  };
  if (const std::optional<FileStatus> status = status_of(target_of(one)); status && one != "-") {
    return other != "-" && is_same_file(one, other);
  }
  return plain(one) == plain(other);
}

void refuse_overwriting(const Options& options) {
  const auto outputs = options.outputs();
  for (auto each = outputs.begin(); each != outputs.end(); ++each) {
    const std::string& path = each->second;
    const std::string shown = each->first + ' ' + path;
    if (path != "-" && (is_same_file(path, options.problem) || is_same_file(path, options.nodes))) {
      throw UsageError(shown + " would overwrite the problem");
    }
    for (auto other = outputs.begin(); other != each; ++other) {
      if (is_same_output(path, other->second)) {
        throw UsageError(shown + " is the file of " + other->first + " too");
      }
    }
  }
}

void read_problem_file(const Words& files, Options& options) {
  if (files.empty()) throw UsageError("no problem file was given ('-' is standard input)");
  if (files.size() > 1) {
    throw UsageError("one problem at a time: '" + files[1] + "' is a second (see --nodes)");
  }
  options.problem = files[0];
  const auto inputs = {options.problem, options.nodes, options.start};
  if (std::count(inputs.begin(), inputs.end(), "-") > 1) {
    throw UsageError("only one file can be standard input");
  }
  refuse_overwriting(options);
}

}  // namespace

std::vector<std::pair<std::string, std::string>> Options::outputs() const {
  std::vector<std::pair<std::string, std::string>> all{{"-o", output},
                                                       {"--nodes-output", nodes_output},
                                                       {"--routes-output", routes_output},
                                                       {"--dot", picture}};
  std::erase_if(all, [](const auto& each) { return each.second.empty(); });
  return all;
}

bool has_extension(std::string_view path, std::string_view extension) {
  return is_word(path.substr(path.size() - std::min(path.size(), extension.size())), extension);
}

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
  const auto outputs = options.outputs();
  const auto takes_standard_output = [](const auto& each) { return each.second == "-"; };
  if (options.output.empty() &&
      std::none_of(outputs.begin(), outputs.end(), takes_standard_output)) {
    options.output = "-";
  }
  if (options.action == Action::kCheck) read_check_files(files, options);
  if (options.action == Action::kSolve) read_problem_file(files, options);
  return options;
}

}  // namespace pdn::cli
