#include <gtest/gtest.h>

#include "capi/caller.hpp"

namespace caller {
namespace {

// A matrix of 2 by 3 doubles, an empty one, and one of 2 by 2 integers to be maximised.
struct ThreeMatrices {
  std::int32_t solve(const Solver& solver, const std::int64_t* stride = nullptr) {
    const std::array<const void*, 3> cost{wide.data(), nullptr, square.data()};
    return pdnet_assign_batch(solver, 3, nr.data(), nc.data(), form.data(), cost.data(), stride,
                              nullptr, pairs.data(), rows.data(), columns.data());
  }

  Reals wide{4, 1, 3, 2, 0.5, 5};
  Numbers square{1, 7, 3, 8};
  Integers nr{2, 0, 2};
  Integers nc{3, 4, 2};
  Numbers form{PDNET_FLOAT64, PDNET_FLOAT64, PDNET_INT32 + PDNET_MAXIMIZE};
  Integers pairs = Integers(3);
  Numbers rows = Numbers(4);
  Numbers columns = Numbers(4);
};

TEST(Batch, ListsThePairsOfEachMatrixAndKeepsNoResult) {
  ThreeMatrices batch;
  const Solver solver;
  IntegerNetwork earlier = triangle();
  ASSERT_EQ(solver.solve(earlier), PDNET_OPTIMAL);
  ASSERT_EQ(batch.solve(solver), PDNET_OPTIMAL) << solver.message();
  EXPECT_EQ(batch.pairs, (Integers{2, 0, 2}));
  EXPECT_EQ(batch.rows, (Numbers{1, 2, 1, 2}));
  EXPECT_EQ(batch.columns, (Numbers{2, 1, 2, 1}));
  double objective = 0;
  EXPECT_EQ(pdnet_getdblinfo(solver, "objective", &objective), PDNET_NO_RESULT);
}

TEST(Batch, FollowsStrides) {
  ThreeMatrices batch;
  const Integers by_columns{1, 2, 0, 0, 1, 2};
  ASSERT_EQ(batch.solve(Solver(), by_columns.data()), PDNET_OPTIMAL);
  EXPECT_EQ(batch.columns, (Numbers{3, 1, 2, 1}));
}

TEST(Batch, AnErrorNamesTheMatrixRowAndColumn) {
  ThreeMatrices batch;
  batch.wide[5] = std::numeric_limits<double>::quiet_NaN();
  const Solver solver;
  EXPECT_LT(batch.solve(solver), 0);
  for (const char* part : {"matrix 1", "row 2", "column 3"})
    EXPECT_TRUE(has(solver.message(), part)) << solver.message();
}

}  // namespace
}  // namespace caller
