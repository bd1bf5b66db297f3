#include <gtest/gtest.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>

#include "capi/caller.hpp"
#include "io/file_system.hpp"

namespace caller {
namespace {

using namespace std::string_literals;

constexpr const char* kProblem =
    "p min 3 4\nn 1 5\nn 3 -5\na 1 2 0 3 1\na 2 3 0 -1 2\na 1 3 0 inf 9\na 1 3 0 9 5\n";
constexpr const char* kSolution = "c status optimal\ns 19\nf 1 2 3\nf 2 3 3\nf 1 3 0\nf 1 3 2\n";

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string widened(const std::string& text, const std::string& before, const std::string& after) {
  std::string wide;
  for (const char letter : text) wide.append(before).append(1, letter).append(after);
  return wide;
}

class Files : public testing::Test {
 protected:
  std::int32_t read(const std::string& text) {
    return pdnet_readfile(solver_, folder_.write("in", text).c_str());
  }
  // The solution file, or else the message without the name of the file.
  std::string solved(const std::string& text, std::int32_t options = 0) {
    if (read(text) != 0 || pdnet_solvefile(solver_) < 0 ||
        pdnet_writesolution(solver_, folder_.path("out").c_str(), options) != 0) {
      return replaced(solver_.message(), folder_.path("in"), "");
    }
    return contents_of(folder_.path("out"));
  }
  std::int32_t check(const std::string& solution) {
    return pdnet_checksolution(solver_, folder_.write("claim", solution).c_str());
  }
  std::string gzipped(const std::string& text) {
    gzFile file = gzopen(folder_.path("gz").c_str(), "wb");
    gzwrite(file, text.data(), static_cast<unsigned>(text.size()));
    gzclose(file);
    return contents_of(folder_.path("gz"));
  }

  Folder folder_;
  Solver solver_;
};

TEST_F(Files, CasesGiveWhatTheirFirstLineSays) {
  int count = 0;
  for (const char* kind : {"integer", "decimal", "huge", "malformed"}) {
    for (const auto& entry :
         std::filesystem::directory_iterator(PDNET_SOURCE_DIR "/tests/cases/"s + kind)) {
      SCOPED_TRACE(entry.path());
      const std::string text = contents_of(entry.path().string());
      std::string status;
      std::string value;
      std::istringstream(text.substr(0, text.find('\n'))) >> status >> status >> status >> value;
      std::string mode = "exact";
      const std::string setting = "c set supply_mode=";
      if (has(text, setting))
        std::istringstream(text.substr(text.find(setting) + setting.size())) >> mode;
      solver_.set("supply_mode", mode.c_str());
      const std::string output = solved(text, PDNET_WRITE_DUALS | PDNET_WRITE_NONZERO);
      std::string start = status == "error" ? ":" + value + ": " : "c status " + status + "\n";
      if (status == "optimal") start += "s " + value + "\n";
      EXPECT_EQ(output.substr(0, start.size()), start);
      EXPECT_TRUE(status == "error" || check(output) == 0) << solver_.message();
      ++count;
    }
  }
  EXPECT_GE(count, 40);
}

TEST_F(Files, ReadAsPeopleSaveThem) {
  const std::string text = kProblem;
  const std::string crlf = replaced(text, "\n", "\r\n");
  const std::vector<std::string> forms{
      text,
      crlf + "\x1a",
      replaced(text, "\n", "\r"),
      replaced(text, "\n", " \n\n\t"),
      replaced(text, " ", "\t\xc2\xa0"),
      text.substr(0, text.size() - 1),
      "\xef\xbb\xbf" + text,
      "\xff\xfe" + widened(crlf, "", "\0"s),
      "\xfe\xff" + widened(text, "\0"s, ""),
      widened(text, "", "\0"s),
      "\xff\xfe\0\0"s + widened(text, "", "\0\0\0"s),
      "c Z\xfcrich \xe2\x82\xac\nc" + std::string(300000, 'x') + "\n" + text,
      "P MIN 3 4\nA 1 2 0 3. +1\nA 2 3 0 -1.0 2\nA 1 3 0 INF .9E1\nA 1 3 0 9 5\nN 1 5\nN 3 -5\n",
      replaced(text, "\n", "  c 7 more\n"),
      "# roads\n" + replaced(text, "\n", "\t#7\n"),
      replaced(text, " 5\n", " 5 C " + std::string(300000, 'x') + "\n"),
      gzipped(text),
      gzipped(text.substr(0, 20)) + gzipped(text.substr(20)) + "\0\0"s,
      gzipped("\xff\xfe" + widened(text, "", "\0"s))};
  for (std::size_t i = 0; i < forms.size(); ++i) EXPECT_EQ(solved(forms[i]), kSolution) << i;
}

// Wherever the blocks of the reader happen to end.
TEST_F(Files, LinesAreCountedAcrossBlocks) {
  std::string text = "p min 2 30001\r\n";
  for (int arc = 0; arc < 30000; ++arc) text += "a 1 2 0 9 1\r\n";
  text += "a 1 2 0 9 x\r\n";
  for (std::size_t shift = 0; shift < 13; ++shift) {
    EXPECT_EQ(solved(std::string(shift, ' ') + text), ":30002: cost 'x' is not a number");
  }
  EXPECT_EQ(solved(gzipped(widened(text, "\0"s, ""))), ":30002: cost 'x' is not a number");
}

TEST_F(Files, FaultsNameTheLineAndTheCause) {
  const std::string packed = gzipped(kProblem);
  std::string corrupt = packed;
  corrupt[corrupt.size() - 6] ^= 1;
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", ":1: the file ends without a line 'p min"},
      {"p sp 1 0", ":1: the problem type must be min, quad, asn or max, not 'sp'"},
      {"p min 1 0\np min 1 0", ":2: a second 'p' line"},
      {"p min 1 0\na 1 1 0 1 1", ":1: the number of arcs is given as 0, but the file has 1"},
      {"p min 1 999999999", ":1: the number of arcs is given as 999999999, but the file has 0"},
      {"p min 9e9 0", ":1: number of nodes '9e9' is beyond the limit of 500000000"},
      {"p min 1 1\na 1 1 0 1 1 1", ":2: the line has a field too many: '1'"},
      {"p min 1 1\na 1 1 0 1 1 1 c x", ":2: the line has a field too many: '1'"},
      {"p min 1 1\na 1 1 0 1 1 cents", "too many: 'cents' (put 'c ' or '#' before a comment)"},
      {"p min 1 1\na 1 1 0 1 c 1", ":2: the line ends before its cost"},
      {"p min 1 1\na 1 1 0 1 1,5", ":2: cost '1,5' is not a number: write a point"},
      {"p min 1 1\na 1 1 0 1 nan", ":2: cost 'nan' is not a number"},
      {"p min 1 1\na 1 1 0 1 -inf", ":2: the cost cannot be -infinity"},
      {"p min 1 1\na 1 1 1 2 inf", ":2: an infinite cost forbids any flow, but the bounds"},
      {"p min 1 1\na 1 1 0 1e-999 1", ":2: capacity '1e-999' is beyond the range"},
      {"p min 1 1\na 1 1 0.25 0.2 1", ":2: capacity '0.2' is below lower bound 0.25"},
      {"p min 1 1\na 1 1 0 1 \033[2J\xc2\x9b\xff\xc3\xa9", "'\\x1b[2J\\xc2\\x9b\\xff\xc3\xa9'"},
      {"p min 1 0\nn 1 " + std::string(70000, '0'), ":2: only a comment may be longer"},
      {"p quad 1 1\na 1 1 0 1 1", ":2: the line ends before its quadratic cost"},
      {"p quad 1 1\na 1 1 0 1 1 -2", ":2: quadratic cost '-2' is negative"},
      {"p asn 2 1\na 2 1 5\nn 1", ":2: an arc of a 'p asn' problem leads from"},
      {"p max 2 0\nn 1 s", ":1: a 'p max' problem needs a sink"},
      {packed.substr(0, packed.size() - 3), ":8: the gzip data is cut short"},
      {corrupt, ":8: the gzip data is corrupt"},
      {"\xff\xfe" + widened(kProblem, "", "\0"s) + "c", ":8: the file ends in the middle"}};
  for (const auto& [text, message] : cases) {
    const std::string output = solved(text);
    EXPECT_TRUE(has(output, message)) << output;
    EXPECT_EQ(pdnet_solvefile(solver_), PDNET_NO_RESULT);
  }
  EXPECT_EQ(pdnet_readfile(solver_, folder_.path("absent").c_str()), PDNET_FILE_ERROR);
  EXPECT_EQ(pdnet_readfile(solver_, folder_.path("").c_str()), PDNET_FILE_ERROR);
}

TEST_F(Files, AssignmentAndMaximumFlow) {
  EXPECT_EQ(
      solved("p asn 4 4\nn 1\nn 2\na 1 3 2\na 1 4 3\na 2 3 3\na 2 4 5\n", PDNET_WRITE_NONZERO),
      "c status optimal\ns 6\nf 1 4 1\nf 2 3 1\n");
  const std::string most = solved("p max 3 2\nn 1 s\nn 3 t\na 1 2 9\na 2 3 2.5", PDNET_WRITE_DUALS);
  EXPECT_EQ(most, "c status optimal\ns 2.5\nf 1 2 2.5\nf 2 3 2.5\nd 1 1\nd 2 1\nd 3 0\n");
  EXPECT_EQ(solver_.info("file_type"), "max");
  EXPECT_EQ(check(most), 0);
  EXPECT_EQ(check("s 2\nf 1 2 2\nf 2 3 2"), PDNET_WRONG_SOLUTION);
}

TEST_F(Files, DecimalsAreExactOrSayThatTheyAreNot) {
  const std::string start = "p min 2 1\nn 1 3\nn 2 -3\na 1 2 0 1e30 ";
  EXPECT_TRUE(has(solved(start + "1234567890123456.01"), "optimal\ns 3703703670370368.03\n"));
  const std::string rounded = solved(start + "0.1000000000000000000000000000000000000000000001");
  EXPECT_TRUE(has(rounded, "were rounded") && has(rounded, "\ns 0.30000000000000000")) << rounded;
  EXPECT_TRUE(has(solved("p min 1 1\na 1 1 0 1e30 -1"), "\ns -1" + std::string(30, '0') + "\n"));
  const std::string thirds = "n 1 .333333\nn 2 .333333\nn 3 .333333\nn 4 -1\n";
  EXPECT_EQ(check(solved("p min 4 3\n" + thirds + "a 1 4 0 1 1\na 2 4 0 1 1\na 3 4 0 1 1")), 0);
  EXPECT_EQ(solver_.info("objective"), "0.999999");
}

TEST_F(Files, ArraysAreCopiedOutWholeOrNotAtAll) {
  ASSERT_EQ(read("p min 2 1\nn 1 2\nn 2 -2\na 1 2 1 inf 0.5"), 0);
  solver_.set("index_base", "0");
  IntegerNetwork whole({9, 9}, {{9, 9, 9, 9, 9}});
  const auto copy = [](auto get, const Solver& solver, auto& n, auto* c) {
    return get(solver, 2, 1, n.tail.data(), n.head.data(), n.b.data(), c, n.l.data(), n.u.data());
  };
  EXPECT_EQ(copy(pdnet_getproblem, solver_, whole, whole.c.data()), PDNET_OUT_OF_RANGE);
  EXPECT_EQ(whole.b, (Integers{9, 9}));
  EXPECT_EQ(copy(pdnet_getproblem, solver_, whole, static_cast<std::int64_t*>(nullptr)), 0);
  EXPECT_EQ(whole.u[0], PDNET_INF);
  RealNetwork real({9, 9}, {{9, 9, 9, 9, 9}});
  ASSERT_EQ(copy(pdnet_getproblem_real, solver_, real, real.c.data()), 0);
  ASSERT_EQ(solver_.solve(real), PDNET_OPTIMAL);
  EXPECT_EQ(solver_.info("objective"), "1");
  EXPECT_EQ(pdnet_writesolution(solver_, folder_.path("out").c_str(), 0), PDNET_NO_RESULT);
}

TEST_F(Files, CheckFindsEachKindOfFault) {
  ASSERT_EQ(read(kProblem), 0);
  const std::string good = kSolution;
  const std::vector<std::pair<std::string, std::string>> cases{
      {good, ""},
      {"s 19.0\nf 1 3 2\nf 2 3 3\nf 1 2 3\nd 1 5.5\nd 2 2.5\nd 3 .5", ""},
      {replaced(good, "s 19", "s 18"), "says 18, but the flow comes to 19"},
      {replaced(good, "s 19", ""), "no line 's COST'"},
      {replaced(good, "1 2 3", "1 2 4"), "above its capacity 3"},
      {replaced(good, "1 3 0", "1 3 -1"), "below its lower bound 0"},
      {replaced(good, "2 3 3", "2 3 2.999999999999"), "not conserved at node 2"},
      {"s 20\nf 1 2 2.5\nf 2 3 2.5\nf 1 3 2.5", "it costs 20, and the optimum is 19"},
      {good + "d 1 0\nd 2 0\nd 3 0", "potentials do not prove"},
      {good + "p 1 0\np 2 03\np 3 05 c as CS2 writes them", ""},
      {good + "p 1 5\np 2 2\np 3 0", "potentials do not prove"},
      {good + "d 1 0", "none for node 2"},
      {good + "f 3 1 0", ":7: the problem has no arc 3 -> 1"},
      {good + "f 1 3 0", ":7: the problem has no further arc 1 -> 3"},
      {"c status infeasible", "given as infeasible, but the problem has an optimum"}};
  for (const auto& [solution, fault] : cases) {
    EXPECT_EQ(check(solution), fault.empty() ? 0 : PDNET_WRONG_SOLUTION) << solution;
    EXPECT_TRUE(has(solver_.message(), fault)) << solver_.message();
  }
  for (const char* malformed : {"s x", "s 19 0", "p 1 0 0", "d 1 0\np 1 0", kProblem}) {
    EXPECT_EQ(check(malformed), PDNET_FILE_ERROR) << malformed;
  }
  EXPECT_TRUE(has(solver_.message(), "begins a problem, but a solution is needed"));
}

TEST_F(Files, ErrnoHasTheReasonOfTheSystem) {
  const auto error_of = [](std::int32_t code) { return code == PDNET_FILE_ERROR ? errno : -1; };
  const std::string absent = folder_.path("no/file");
  const std::string folder = folder_.path("");
  const std::string malformed = folder_.write("malformed", "x");
  EXPECT_EQ(error_of(pdnet_readfile(solver_, absent.c_str())), ENOENT);
  EXPECT_EQ(error_of(pdnet_readfile(solver_, malformed.c_str())), 0);
  ASSERT_EQ(solved(kProblem), kSolution);
  EXPECT_EQ(error_of(pdnet_writesolution(solver_, absent.c_str(), 0)), ENOENT);
  EXPECT_EQ(error_of(pdnet_checksolution(solver_, folder.c_str())), EISDIR);
}

TEST_F(Files, CancellingKeepsTheFileThatWasThere) {
  std::string text = "p min 1 50000\n";
  for (int arc = 0; arc < 50000; ++arc) text += "a 1 1 0 9 1\n";
  const std::string before = solved(text);
  pdnet_setprogress(
      solver_, [](void*, std::int64_t, double, double) { return 1; }, nullptr);
  EXPECT_EQ(pdnet_writesolution(solver_, folder_.path("out").c_str(), PDNET_WRITE_DUALS),
            PDNET_INTERRUPTED);
  EXPECT_TRUE(contents_of(folder_.path("out")) == before);
  EXPECT_EQ(folder_.files(), 2);
  EXPECT_EQ(pdnet_writesolution(solver_, folder_.path("no/out").c_str(), 0), PDNET_FILE_ERROR);
  EXPECT_EQ(read(text), PDNET_INTERRUPTED);
}

TEST_F(Files, PathsMayBeLongAndInAnyScript) {
  const std::string name = "Zürich 東京 🚚";
  ASSERT_EQ(pdnet_readfile(solver_, folder_.write(name, kProblem).c_str()), 0);
  ASSERT_EQ(pdnet_solvefile(solver_), 0);
  ASSERT_EQ(pdnet_writesolution(solver_, folder_.path(name).c_str(), 0), 0);
  EXPECT_EQ(contents_of(folder_.path(name)), kSolution);
  EXPECT_EQ(folder_.files(), 1);
  // With its folder, this is more than the 260 characters of an ordinary path on Windows.
  const std::string path = folder_.path(std::string(250, 'x'));
  EXPECT_EQ(pdnet_writesolution(solver_, path.c_str(), 0), 0) << solver_.message();
  EXPECT_EQ(pdnet_checksolution(solver_, path.c_str()), 0) << solver_.message();
  pdn::remove_file(pdn::native_path(path));
}

}  // namespace
}  // namespace caller
