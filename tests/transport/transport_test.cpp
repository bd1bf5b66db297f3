#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "capi/caller.hpp"
#include "support/every_isa.hpp"
#include "support/random.hpp"
#include "support/status.hpp"
#include "support/test_context.hpp"
#include "transport/clouds.hpp"
#include "transport/matrix.hpp"
#include "transport/proof.hpp"

namespace pdn {
namespace {

using caller::Integers;
using caller::Numbers;
using caller::Reals;
using caller::Solver;

Reals random_reals(std::size_t count, Random& random) {
  Reals values(count);
  for (double& value : values) value = random.fraction();
  return values;
}

// Points on a grid, so that the costs are integers and the optimum is exact.
struct Lattice {
  Lattice(int row_count, int column_count, int dimension_count, std::int64_t side, Random& random)
      : rows(row_count), columns(column_count), dimensions(dimension_count), demand(columns, 0.0) {
    for (int i = 0; i < (rows + columns) * dimensions; ++i) {
      points.push_back(static_cast<double>(random.between(0, side)));
    }
    for (int row = 0; row < rows; ++row) {
      supply.push_back(static_cast<double>(random.between(0, 9)));
      demand[random.between(0, columns - 1)] += supply.back();
      for (int column = rows; column < rows + columns; ++column) {
        cost.push_back(0);
        for (int k = 0; k < dimensions; ++k) {
          const double step = points[row * dimensions + k] - points[column * dimensions + k];
          cost.back() += static_cast<std::int64_t>(step * step);
        }
      }
    }
  }

  [[nodiscard]] std::int64_t explicit_optimum(const char* mode = "exact") const {
    caller::IntegerNetwork network(Integers(supply.begin(), supply.end()), {});
    for (const double mass : demand) network.b.push_back(-static_cast<std::int64_t>(mass));
    for (int i = 0; i < rows * columns; ++i) {
      network.add({1 + i / columns, 1 + rows + i % columns, 0, PDNET_INF, cost[i]});
    }
    const Solver solver;
    solver.set("supply_mode", mode);
    EXPECT_EQ(solver.solve(network), PDNET_OPTIMAL);
    return solver.integer("objective");
  }

  std::int64_t by_matrix(const Solver& solver, std::int32_t form, const void* entries) const {
    std::int64_t count = 0;
    EXPECT_EQ(pdnet_transport(solver, rows, columns, form, entries, nullptr, nullptr, nullptr,
                              supply.data(), demand.data(), &count),
              PDNET_OPTIMAL);
    return solver.integer("objective");
  }

  [[nodiscard]] std::int64_t by_points(const Solver& solver) const {
    std::int64_t count = 0;
    EXPECT_EQ(pdnet_transport_points(solver, rows, columns, dimensions, PDNET_SQEUCLIDEAN,
                                     points.data(), &points[rows * dimensions], nullptr,
                                     supply.data(), demand.data(), &count),
              PDNET_OPTIMAL);
    return solver.integer("objective");
  }

  int rows;
  int columns;
  int dimensions;
  Reals points;
  Reals supply;
  Reals demand;
  Integers cost;
};

using TransportKernels = EveryIsa;
PDNET_FOR_EVERY_ISA(TransportKernels);

TEST_P(TransportKernels, EveryFormGivesTheOptimumOfTheExplicitNetwork) {
  Random random(1);
  const Solver solver;
  solver.set("simd", name_of(GetParam()));
  for (int round = 0; round < 24; ++round) {
    const auto size = [&] {
      return static_cast<int>(random.between(1, round % 2 == 0 ? 20 : 110));
    };
    const int rows = size();
    Lattice lattice(rows, size(), 1 + round % 7, round % 3 == 0 ? 3 : 1000, random);
    const Integers& cost = lattice.cost;
    const std::int64_t optimum = lattice.explicit_optimum();
    EXPECT_EQ(lattice.by_points(solver), optimum);
    EXPECT_EQ(lattice.by_matrix(solver, PDNET_INT64, cost.data()), optimum);
    EXPECT_EQ(lattice.by_matrix(solver, PDNET_INT32, Numbers(cost.begin(), cost.end()).data()),
              optimum);
    std::vector<float> gains(cost.size());
    for (int i = 0; i < count_of(cost); ++i) {
      gains[i % lattice.columns * rows + i / lattice.columns] = static_cast<float>(-cost[i]);
    }
    const std::int32_t form = PDNET_FLOAT32 + PDNET_BY_COLUMNS + PDNET_MAXIMIZE;
    EXPECT_EQ(lattice.by_matrix(solver, form, gains.data()), -optimum);

    std::fill(lattice.supply.begin(), lattice.supply.end(), 1);
    std::fill(lattice.demand.begin(), lattice.demand.end(), 1);
    Numbers match(rows);
    ASSERT_EQ(pdnet_assign(solver, rows, lattice.columns, PDNET_INT64, cost.data(), nullptr,
                           nullptr, nullptr, match.data()),
              PDNET_OPTIMAL);
    std::int64_t paid = 0;
    for (int row = 0; row < rows; ++row) {
      if (match[row] != 0) paid += cost[row * lattice.columns + match[row] - 1];
    }
    EXPECT_EQ(paid,
              lattice.explicit_optimum(rows > lattice.columns ? "supply_limit" : "demand_limit"));
  }
}

// Each is large enough for windows of the basis: by regions, and by doubtful leaves on either side.
TEST(TransportThreads, PointsAgreeWithTheTransposedMatrix) {
  Random random(2);
  for (const auto& [rows, columns] : {std::pair{2400, 2400}, {16000, 24}}) {
    const Lattice lattice(rows, columns, 2, 10000, random);
    const Solver solver;
    solver.set("threads", "2");
    const std::int64_t optimum = lattice.by_points(solver);
    Integers by_columns(lattice.cost.size());
    for (int i = 0; i < count_of(by_columns); ++i) {
      by_columns[i % columns * rows + i / columns] = lattice.cost[i];
    }
    EXPECT_EQ(lattice.by_matrix(solver, PDNET_INT64 + PDNET_BY_COLUMNS, by_columns.data()),
              optimum);
  }
}

TEST(Transport, ASparseMatrixAndItsPlanCountFromTheBase) {
  const Solver solver;
  const Reals cost{4, 1, 2};
  const Reals mass{1, 2};
  const Integers start{1, 3, 4};
  Numbers index{1, 2, 2};
  std::int64_t count = -1;
  const auto solve = [&] {
    return pdnet_transport(solver, 2, 2, PDNET_FLOAT64, cost.data(), start.data(), index.data(),
                           nullptr, mass.data(), mass.data(), &count);
  };
  ASSERT_EQ(solve(), PDNET_OPTIMAL);
  ASSERT_EQ(count, 2);
  Numbers rows(2);
  Numbers columns(2);
  EXPECT_EQ(pdnet_getplan(solver, 3, rows.data(), columns.data()), PDNET_INVALID_ARGUMENT);
  EXPECT_EQ(pdnet_getplan(solver, 2, rows.data(), columns.data()), PDNET_OPTIMAL);
  EXPECT_EQ(rows, (Numbers{1, 2}));
  EXPECT_EQ(columns, (Numbers{1, 2}));
  index = {1, 2, 1};
  EXPECT_EQ(solve(), PDNET_INFEASIBLE);
  EXPECT_EQ(pdnet_getplan(solver, 2, rows.data(), columns.data()), PDNET_NO_RESULT);
  for (const Numbers& wrong : {Numbers{2, 1, 2}, {1, 1, 2}, {0, 1, 2}, {1, 3, 2}}) {
    index = wrong;
    EXPECT_EQ(solve(), PDNET_INVALID_ARGUMENT);
    EXPECT_EQ(std::string(pdnet_message(solver)).substr(0, 16), "row 1: the index");
  }
}

// The duals are those that make many pairs tight or nearly so, where a bound has no room for error.
TEST_P(TransportKernels, AScreenOfPointsMissesNoTightPair) {
  TestContext test(GetParam(), 1);
  Random random(3);
  constexpr Node kSide = 150;
  for (int round = 0; round < 36; ++round) {
    const int dimensions = 1 + round % 6;
    Reals points = random_reals(std::size_t{2} * kSide * dimensions, random);
    for (double& value : points) value = round < 18 ? value + 1e3 : std::round(8 * value) / 3;
    const auto costs = costs_of(Clouds{kSide, kSide, dimensions, static_cast<Metric>(round / 6 % 3),
                                       points.data(), &points[kSide * dimensions]},
                                test.context);
    Reals dual(2 * kSide, HUGE_VAL);
    for (Node column = kSide; column < 2 * kSide; ++column) dual[column] = costs->cost(0, column);
    for (Node row = 0; row < kSide; ++row) {
      for (Node column = kSide; column < 2 * kSide; ++column) {
        dual[row] = std::min(dual[row], costs->cost(row, column) - dual[column]);
      }
    }
    std::set<std::pair<Node, Node>> visited;
    costs->screen(dual, [&](int /*part*/, Node row, std::span<const Node> columns) {
      for (const Node column : columns) visited.emplace(row, column);
      return true;
    });
    for (Node row = 0; row < kSide; ++row) {
      for (Node column = kSide; column < 2 * kSide; ++column) {
        if (costs->cost(row, column) - dual[column] > dual[row]) continue;
        ASSERT_TRUE(visited.contains({row, column})) << "round " << round;
      }
    }
  }
}

TEST(Transport, TheFinalCheckFindsEachKindOfFault) {
  TestContext test(Isa::kBaseline, 1);
  const Reals entries{1, 3, 4, 2};
  const auto costs = costs_of(Matrix{2, 2, EntryType::kFloat64, entries.data()}, test.context);
  const Integers mass{1, 1, 1, 1};
  const auto check = [&](Plan plan, Cost slack = 0) {
    return prove(*costs, {mass, {}}, FixedPoint(0), slack, plan, nullptr, test.context).holds();
  };
  EXPECT_TRUE(check({{{0, 2, 1}, {1, 3, 1}}, {1, 2, 0, 0}}));
  const Plan one_unit_off{{{0, 2, 1}, {1, 3, 1}}, {4, 2, -3, 0}};
  EXPECT_FALSE(check(one_unit_off));
  EXPECT_TRUE(check(one_unit_off, 1));
  EXPECT_THROW(check({{{0, 3, 1}, {1, 2, 1}}, {1, 2, 0, 0}}), Failure);
  EXPECT_THROW(check({{{0, 2, 1}}, {1, 2, 0, 0}}), Failure);
  EXPECT_THROW(check({{{0, 2, 2}, {1, 3, 1}}, {1, 2, 0, 0}}), Failure);
}

}  // namespace
}  // namespace pdn
