#include "families.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "points.hpp"
#include "support/audit.hpp"
#include "support/generated_networks.hpp"

namespace pdn::bench {
namespace {

std::vector<Family> application_models() {
  std::vector<Family> models = families_called("applications");
  for (const Family& family : families_called("other_fields")) models.push_back(family);
  return models;
}

TEST(Families, EveryApplicationHasAnOptimumAndAboutTheSizeAskedFor) {
  for (const Family& family : application_models()) {
    for (int size = kLeastSize; size <= 11; ++size) {
      SCOPED_TRACE(testing::Message() << family.name << ", size " << size);
      caller::IntegerNetwork network = caller::generated_network(family.name, size, size);
      EXPECT_GT(network.na(), (1 << size) / 5);
      EXPECT_LT(network.na(), (1 << size) * 2);
      const caller::Solver solver;
      ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL) << solver.message();
      EXPECT_EQ(caller::proof_fault(solver, network, PDNET_OPTIMAL), "");
    }
  }
}

TEST(Families, TheSeedDecidesTheProblem) {
  for (const Family& family : application_models()) {
    const auto data = [&](std::uint64_t seed) {
      const OwnedProblem problem = generate(family.name, 12, seed);
      return std::tuple(problem.head, problem.upper, problem.cost);
    };
    EXPECT_TRUE(data(1) == data(1)) << family.name;
    EXPECT_FALSE(data(1) == data(2)) << family.name;
  }
}

TEST(Families, TheNeighbourFinderAgreesWithASort) {
  Random random(1);
  const Cloud cloud = normal_cloud(random, 300, 3, 0, 1);
  const NeighbourFinder finder(cloud, 3);
  for (const Point& point : normal_cloud(random, 20, 3, 0, 2)) {
    std::vector<Neighbour> all(cloud.size());
    for (Node i = 0; i < count_of(cloud); ++i) all[i] = {distance(point, cloud[i]), i};
    std::sort(all.begin(), all.end());
    EXPECT_TRUE(finder.nearest(point, 400) == all);
    all.resize(7);
    EXPECT_TRUE(finder.nearest(point, 7) == all);
  }
}

}  // namespace
}  // namespace pdn::bench
