#include "transport/costs.hpp"

#include <numeric>

#include "support/random.hpp"
#include "transport/clouds.hpp"
#include "transport/point_tree.hpp"

namespace pdn {
namespace {

// A few milliseconds for each part.
constexpr std::int64_t kBatchWork = 1 << 22;
// Less is done before a second thread has begun.
constexpr std::int64_t kLeastSharedWork = 1 << 15;
// A share is a whole number of the tiles in which rows are read.
constexpr int kShareStep = 8;

}  // namespace

// Nodes are alike if their costs differ by a constant. So each becomes a point, whose coordinates
// are differences between its costs to a few nodes of the other side. Where the costs are squared
// distances, those are projections of the points behind them.
Array<Node> Costs::similar_order() const {
  Array<Node> order(nodes());
  std::iota(order.begin(), order.end(), 0);
  if (rows() == 0 || columns() == 0) return order;
  constexpr int kAxes = kMostTreeDimensions;
  Random random(0);
  for (const Range side : {Range{0, rows()}, Range{rows(), nodes()}}) {
    const Range other = side.begin == 0 ? Range{rows(), nodes()} : Range{0, rows()};
    std::array<Node, 2 * kAxes> marks{};
    for (Node& mark : marks) mark = static_cast<Node>(random.between(other.begin, other.end - 1));
    Array<double> points(std::size_t{kAxes} * side.size());
    double* next = points.data();
    for (Node node = side.begin; node < side.end; ++node) {
      const auto to = [&](Node mark) { return cost(std::min(node, mark), std::max(node, mark)); };
      for (int k = 0; k < kAxes; ++k) {
        const double difference = to(marks[2 * k]) - to(marks[2 * k + 1]);
        *next++ = std::abs(difference) < kMaxCoordinate ? difference : 0;
      }
      context_.monitor.tick(kAxes * kAxes);
    }
    const PointTree tree(points.data(), side.begin, side.size(), kAxes, Metric::kEuclidean);
    std::copy(tree.order().begin(), tree.order().end(), order.begin() + side.begin);
  }
  return order;
}

void Costs::share_out(int count, std::int64_t work, int parts,
                      const std::function<void(int, Range)>& body) const {
  if (count * work < kLeastSharedWork) return body(0, {0, count});
  const std::int64_t even = (count + parts - 1) / parts;
  const std::int64_t share = (std::min(even, kBatchWork / work) / kShareStep + 1) * kShareStep;
  for (std::int64_t first = 0; first < count; first += share * parts) {
    const auto border = [&](int part) {
      return static_cast<int>(std::min<std::int64_t>(first + part * share, count));
    };
    context_.team.run([&](int part) {
      if (part < parts) body(part, {border(part), border(part + 1)});
    });
    context_.monitor.tick(share * work);
  }
}

}  // namespace pdn
