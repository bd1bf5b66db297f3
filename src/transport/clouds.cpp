#include "transport/clouds.hpp"

#include <cmath>
#include <utility>
#include <vector>

#include "transport/dense_costs.hpp"
#include "transport/point_tree.hpp"

namespace pdn {
namespace {

// A search of a tree takes about as long as reading this many entries of a matrix.
constexpr int kWorkPerSearch = 4000;

// `storage` holds the points of a sample.
std::unique_ptr<Costs> make_costs(const Clouds& clouds, Array<double> storage,
                                  const Context& context);

double distance(const Clouds& clouds, Node row, Node column) {
  const double* x = clouds.point(row);
  const double* y = clouds.point(column);
  double sum = 0;
  if (clouds.metric == Metric::kCityBlock) {
    for (int k = 0; k < clouds.dimensions; ++k) sum += std::abs(x[k] - y[k]);
    return sum;
  }
  for (int k = 0; k < clouds.dimensions; ++k) sum += (x[k] - y[k]) * (x[k] - y[k]);
  return clouds.metric == Metric::kEuclidean ? std::sqrt(sum) : sum;
}

std::unique_ptr<Costs> sample_of(const Clouds& clouds, std::span<const Node> nodes, Node rows,
                                 const Context& context) {
  const std::size_t dimensions = clouds.dimensions;
  Array<double> points(nodes.size() * dimensions);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    std::copy_n(clouds.point(nodes[i]), dimensions, points.data() + i * dimensions);
  }
  const Clouds sample{rows,          count_of(nodes) - rows, clouds.dimensions,
                      clouds.metric, points.data(),          points.data() + rows * dimensions};
  return make_costs(sample, std::move(points), context);
}

// Computes every distance in every pass.
class DenseClouds final : public DenseCosts {
 public:
  // The kernel rounds in its own way, so its sums count for a little less.
  DenseClouds(const Clouds& clouds, Array<double> storage, const Context& context)
      : DenseCosts(clouds.rows, clouds.columns, 1 - (clouds.dimensions + 4.0) * 0x1p-52,
                   1 + clouds.dimensions / kRowLanes, context),
        clouds_(clouds),
        storage_(std::move(storage)),
        panels_((columns() + kRowLanes - 1) / kRowLanes),
        packed_(std::size_t{1} * panels_ * kRowLanes * clouds.dimensions, 0.0) {
    const std::size_t dimensions = clouds.dimensions;
    for (std::size_t j = 0; j < static_cast<std::size_t>(columns()); ++j) {
      for (std::size_t k = 0; k < dimensions; ++k) {
        packed_[(j / kRowLanes * dimensions + k) * kRowLanes + j % kRowLanes] =
            clouds.y[j * dimensions + k];
      }
    }
  }

  [[nodiscard]] double cost(Node row, Node column) const override {
    return distance(clouds_, row, column);
  }
  [[nodiscard]] std::unique_ptr<Costs> sample(std::span<const Node> nodes,
                                              Node rows) const override {
    return sample_of(clouds_, nodes, rows, context_);
  }

 private:
  Tile read(std::span<const Node> wanted, Array<double>& buffer) const override {
    const std::size_t dimensions = clouds_.dimensions;
    const std::size_t stride = std::size_t{1} * panels_ * kRowLanes;
    buffer.resize(kTileRows * (stride + dimensions));
    double* x = buffer.data() + kTileRows * stride;
    Tile tile{};
    for (std::size_t i = 0; i < kTileRows; ++i) {
      std::copy_n(clouds_.point(wanted[i % wanted.size()]), dimensions, x + i * dimensions);
      tile[i] = buffer.data() + i * stride;
    }
    kernels_.distances(clouds_.metric, clouds_.dimensions, x, packed_.data(), panels_,
                       buffer.data());
    return tile;
  }

  Clouds clouds_;
  Array<double> storage_;
  int panels_;
  Array<double> packed_;  // the columns' points
};

// Each point searches a tree of the other side's.
class TreeClouds final : public Costs {
 public:
  TreeClouds(const Clouds& clouds, Array<double> storage, const Context& context)
      : Costs(clouds.rows, clouds.columns, context),
        clouds_(clouds),
        storage_(std::move(storage)) {}

  [[nodiscard]] double cost(Node row, Node column) const override {
    return distance(clouds_, row, column);
  }

  void find_candidates(std::span<const double> dual, double cutoff,
                       CandidateLists& lists) const override {
    build_trees();
    for_each_side([&](int side) {
      if (lists.lengths[1 - side] > 0) trees_[side]->set_duals(dual);
    });
    for (int side = 0; side < 2; ++side) {
      if (lists.lengths[side] == 0) continue;
      const Array<Node>& order = trees_[side]->order();
      share_out(count_of(order), kWorkPerSearch, context_.team.parts(), [&](int, Range range) {
        for (const Node node : std::span(order).subspan(range.begin, range.size())) {
          const std::span slots = lists.of(node);
          std::fill(slots.begin(), slots.end(), CandidateLists::Slot{cutoff, kNone});
          if (dual[node] == -HUGE_VAL) continue;
          trees_[1 - side]->find_best(clouds_.point(node), dual[node], slots);
        }
      });
    }
  }

  double screen(std::span<const double> dual, const Visit& visit) const override {
    build_trees();
    trees_[1]->set_duals(dual);
    const Array<Node>& order = trees_[0]->order();
    std::vector<std::uint8_t> has_stopped(context_.team.parts());
    // Ties can make a search visit every column.
    const std::int64_t work = kWorkPerSearch + columns();
    share_out(rows(), work, context_.team.parts(), [&](int part, Range range) {
      Array<Node> list;
      for (int i = range.begin; i < range.end && has_stopped[part] == 0; ++i) {
        list.clear();
        trees_[1]->find_tight(clouds_.point(order[i]), dual[order[i]], list);
        if (!visit(part, order[i], list)) has_stopped[part] = 1;
      }
    });
    return trees_[0]->farthest(*trees_[1]);
  }

  [[nodiscard]] Array<Node> similar_order() const override {
    build_trees();
    Array<Node> order = trees_[0]->order();
    order.insert(order.end(), trees_[1]->order().begin(), trees_[1]->order().end());
    return order;
  }
  [[nodiscard]] std::unique_ptr<Costs> sample(std::span<const Node> nodes,
                                              Node rows) const override {
    return sample_of(clouds_, nodes, rows, context_);
  }

 private:
  template <class Body>
  void for_each_side(const Body& body) const {
    context_.team.for_each(2, body);
    context_.monitor.tick(nodes());
  }

  // On first use, since points on a line may do without.
  void build_trees() const {
    if (trees_[0]) return;
    for_each_side([&](int side) {
      const Node first = side == 0 ? 0 : rows();
      trees_[side] =
          std::make_unique<PointTree>(clouds_.point(first), first, side == 0 ? rows() : columns(),
                                      clouds_.dimensions, clouds_.metric);
    });
  }

  Clouds clouds_;
  Array<double> storage_;
  mutable std::array<std::unique_ptr<PointTree>, 2> trees_;  // of the rows, and of the columns
};

std::unique_ptr<Costs> make_costs(const Clouds& clouds, Array<double> storage,
                                  const Context& context) {
  if (clouds.dimensions >= 1 && clouds.dimensions <= kMostTreeDimensions) {
    return std::make_unique<TreeClouds>(clouds, std::move(storage), context);
  }
  return std::make_unique<DenseClouds>(clouds, std::move(storage), context);
}

}  // namespace

std::unique_ptr<Costs> costs_of(const Clouds& clouds, const Context& context) {
  return make_costs(clouds, {}, context);
}

}  // namespace pdn
