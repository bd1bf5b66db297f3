#pragma once

#include <array>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <limits>
#include <memory>
#include <random>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "pdnet/pdnet.h"

// The C ABI as a test calls it.
namespace caller {

inline constexpr double kInf = std::numeric_limits<double>::infinity();

using Integers = std::vector<std::int64_t>;
using Reals = std::vector<double>;
using Numbers = std::vector<std::int32_t>;

template <class T>
struct Network {
  struct Arc {
    std::int32_t tail;
    std::int32_t head;
    T lower;
    T upper;
    T cost;
  };

  Network(std::vector<T> supplies, const std::vector<Arc>& arcs) : b(std::move(supplies)) {
    for (const Arc& arc : arcs) add(arc);
  }
  void add(const Arc& arc) {
    tail.push_back(arc.tail);
    head.push_back(arc.head);
    l.push_back(arc.lower);
    u.push_back(arc.upper);
    c.push_back(arc.cost);
    flow.push_back(kUnwritten);
  }
  [[nodiscard]] std::int64_t nn() const { return static_cast<std::int64_t>(b.size()); }
  [[nodiscard]] std::int64_t na() const { return static_cast<std::int64_t>(c.size()); }

  [[nodiscard]] T q_of(std::int64_t arc) const { return q.empty() ? 0 : q[arc]; }

  static constexpr T kUnwritten = -777;
  Numbers tail, head;
  std::vector<T> b, c, l, u, flow;
  std::vector<T> q;  // empty if the costs are linear
};
using IntegerNetwork = Network<std::int64_t>;
using RealNetwork = Network<double>;

// The optimum is {3, 3, 2}, at a cost of 19.
inline IntegerNetwork triangle() {
  return {{5, 0, -5}, {{1, 2, 0, 3, 1}, {2, 3, 0, 9, 2}, {1, 3, 0, PDNET_INF, 5}}};
}

class Solver {
 public:
  // NOLINTNEXTLINE(google-explicit-constructor): it stands in for the handle
  operator pdnet_solver*() const { return handle_.get(); }

  std::int32_t solve(IntegerNetwork& n) const {
    if (!n.q.empty()) {
      return pdnet_quadratic(*this, n.nn(), n.na(), n.tail.data(), n.head.data(), n.b.data(),
                             n.c.data(), n.q.data(), n.l.data(), n.u.data(), n.flow.data());
    }
    return pdnet(*this, n.nn(), n.na(), n.tail.data(), n.head.data(), n.b.data(), n.c.data(),
                 n.l.data(), n.u.data(), n.flow.data());
  }
  std::int32_t solve(RealNetwork& n) const {
    if (!n.q.empty()) {
      return pdnet_quadratic_real(*this, n.nn(), n.na(), n.tail.data(), n.head.data(), n.b.data(),
                                  n.c.data(), n.q.data(), n.l.data(), n.u.data(), n.flow.data());
    }
    return pdnet_real(*this, n.nn(), n.na(), n.tail.data(), n.head.data(), n.b.data(), n.c.data(),
                      n.l.data(), n.u.data(), n.flow.data());
  }
  void set(const char* name, const char* value) const {
    require(pdnet_setstrparm(*this, name, value));
  }

  [[nodiscard]] std::string message() const { return pdnet_message(*this); }
  [[nodiscard]] std::string info(const char* name) const {
    std::array<char, PDNET_TEXT_SIZE> text{};
    require(pdnet_getstrinfo(*this, name, PDNET_TEXT_SIZE, text.data()));
    return text.data();
  }
  [[nodiscard]] std::int64_t integer(const char* name) const { return std::stoll(info(name)); }
  [[nodiscard]] double real(const char* name) const {
    double value = 0;
    require(pdnet_getdblinfo(*this, name, &value));
    return value;
  }
  [[nodiscard]] Integers duals(std::int64_t nn) const {
    Integers y(nn);
    require(pdnet_getduals(*this, nn, y.data()));
    return y;
  }
  [[nodiscard]] Numbers cut() const { return list("cut_nodes", pdnet_getcut); }
  [[nodiscard]] Numbers cycle() const { return list("cycle_arcs", pdnet_getcycle); }

 private:
  void require(std::int32_t code) const {
    if (code != 0) throw std::runtime_error(message());
  }
  Numbers list(const char* count, decltype(pdnet_getcut) get) const {
    Numbers items(integer(count));
    require(get(*this, integer(count), items.data()));
    return items;
  }

  std::unique_ptr<pdnet_solver, decltype(&pdnet_destroy)> handle_{pdnet_create(), pdnet_destroy};
};

inline std::filesystem::path from_utf8(const std::string& path) {
  return std::u8string(path.begin(), path.end());
}

inline std::string contents_of(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(from_utf8(path), std::ios::binary).rdbuf();
  return text.str();
}

// A new folder, removed at the end of the test.
class Folder {
 public:
  Folder() {
    if (!std::filesystem::create_directory(root_)) throw std::runtime_error(root_ + " exists");
  }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(root_, ignored);
  }

  [[nodiscard]] std::string path(const std::string& name) const { return root_ + "/" + name; }
  [[nodiscard]] std::string write(const std::string& name, const std::string& text) const {
    std::ofstream(from_utf8(path(name)), std::ios::binary) << text;
    return path(name);
  }
  [[nodiscard]] std::ptrdiff_t files() const {
    return std::distance(std::filesystem::directory_iterator(root_), {});
  }

 private:
  std::string root_ = (std::filesystem::temp_directory_path() / "pdnet-").string() +
                      std::to_string(std::random_device()()) +
                      std::to_string(std::random_device()());
};

// Leaves the handle with a solution that overfills a pipe.
inline void solve_wide_file(const Solver& solver) {
  std::string text = "p min 1 50000\n";
  for (int arc = 0; arc < 50000; ++arc) text += "a 1 1 0 9 1\n";
  if (pdnet_readfile(solver, Folder().write("in", text).c_str()) != 0 ||
      pdnet_solvefile(solver) != 0) {
    throw std::runtime_error(solver.message());
  }
}

inline bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

}  // namespace caller
