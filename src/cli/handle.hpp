#pragma once

#include <array>
#include <memory>
#include <new>
#include <optional>
#include <string>
#include <vector>

#include "outcome.hpp"
#include "pdnet/pdnet.h"
#include "support/status.hpp"

namespace pdn::cli {

struct ArcEnds {
  std::vector<std::int32_t> tail;
  std::vector<std::int32_t> head;
};

struct RealColumns {
  std::vector<double> supply;
  std::vector<double> cost;
  std::vector<double> lower;
  std::vector<double> upper;
};

// Owns a pdnet_solver, and turns its codes into exceptions.
class Handle {
 public:
  Handle() {
    if (!solver_) throw std::bad_alloc();
  }

  [[nodiscard]] pdnet_solver* get() const { return solver_.get(); }

  [[nodiscard]] Outcome outcome(std::int32_t code) const { return {code, pdnet_message(get())}; }

  void require(std::int32_t code) const {
    if (code != PDNET_OPTIMAL) throw Failure(static_cast<Status>(code), pdnet_message(get()));
  }

  // Calls a function of the C ABI whose last two arguments are a buffer for text.
  template <class Getter, class... Keys>
  [[nodiscard]] std::string text(Getter getter, Keys... keys) const {
    std::array<char, PDNET_TEXT_SIZE> buffer;
    require(getter(get(), keys..., PDNET_TEXT_SIZE, buffer.data()));
    return buffer.data();
  }

  // Empty if the last solve has no such statistic.
  [[nodiscard]] std::optional<std::string> statistic(const char* name) const {
    std::array<char, PDNET_TEXT_SIZE> buffer{};
    const std::int32_t code = pdnet_getstrinfo(get(), name, PDNET_TEXT_SIZE, buffer.data());
    if (code == PDNET_NO_RESULT) return std::nullopt;
    require(code);
    return buffer.data();
  }

  [[nodiscard]] std::int64_t count(const char* name) const {
    std::int64_t value = 0;
    require(pdnet_getintinfo(get(), name, &value));
    return value;
  }

  [[nodiscard]] ArcEnds arc_ends() const {
    const std::int64_t arcs = count("file_arcs");
    ArcEnds ends{std::vector<std::int32_t>(arcs), std::vector<std::int32_t>(arcs)};
    require(pdnet_getproblem(get(), count("file_nodes"), arcs, ends.tail.data(), ends.head.data(),
                             nullptr, nullptr, nullptr, nullptr));
    return ends;
  }

  [[nodiscard]] RealColumns real_columns() const {
    const std::int64_t nodes = count("file_nodes");
    const std::vector<double> of_arcs(count("file_arcs"));
    RealColumns columns{std::vector<double>(nodes), of_arcs, of_arcs, of_arcs};
    require(pdnet_getproblem_real(get(), nodes, std::ssize(of_arcs), nullptr, nullptr,
                                  columns.supply.data(), columns.cost.data(), columns.lower.data(),
                                  columns.upper.data()));
    return columns;
  }

 private:
  std::unique_ptr<pdnet_solver, void (*)(pdnet_solver*)> solver_{pdnet_create(), pdnet_destroy};
};

}  // namespace pdn::cli
