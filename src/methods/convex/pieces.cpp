#include "methods/convex/pieces.hpp"

#include <algorithm>
#include <numeric>

#include "network/problem.hpp"
#include "support/status.hpp"

namespace pdn {
namespace {

// A single step of this depth spans every marginal cost.
constexpr int kMostDepth = 62;

// Calls emit(cost, width, flow) for each piece of an arc.
template <class Emit>
class Cutter {
 public:
  Cutter(const ConvexNetwork& convex, const Solution& centre, Arc arc, const Emit& emit)
      : cost_(convex.cost_of(arc)),
        capacity_(convex.capacity[arc]),
        flow_(centre.flow[arc]),
        worth_(convex.worth(arc, centre.potential)),
        emit_(emit) {}

  void cut(const Focus& focus, int depth, Cost tolerance) const {
    if (cost_.is_linear()) return piece(cost_.linear, 0, capacity_);
    const Int128 step = focus.step(cost_);
    // Where single units differ by more than the resolution, a flat piece would only blur them.
    const Cost blur = step > focus.resolution ? tolerance : focus.resolution;
    const Flow low = cost_.flow_at(worth_ - blur, 0, capacity_);
    const Flow high = cost_.flow_at(worth_ + blur + 1, low, capacity_);
    piece(worth_, low, high);
    const Int128 reach = step << depth;
    const int fineness = flow_ < low || flow_ > high ? focus.fineness : 1;
    const auto span_after = [&](Int128 covered) {
      return step + (fineness == 1 ? covered : covered / fineness);
    };
    for (Flow begin = high, end = 0; begin < capacity_; begin = end) {
      const Int128 slope = cost_.marginal(begin);
      const Int128 level = slope + span_after(slope - cost_.marginal(high));
      end = slope - worth_ > reach ? capacity_ : cost_.flow_at(level, begin, capacity_);
      piece(slope, begin, end);
    }
    for (Flow end = low, begin = 0; end > 0; end = begin) {
      const Int128 slope = cost_.marginal(end - 1);
      const Int128 level = slope - span_after(cost_.marginal(low - 1) - slope);
      begin = worth_ - slope > reach ? 0 : cost_.flow_at(level + 1, 0, end);
      piece(slope, begin, end);
    }
  }

 private:
  // The units from `begin` to `end`, filled as far as the worth and then the centre's flow say.
  void piece(Int128 slope, Flow begin, Flow end) const {
    if (begin == end) return;
    const Flow filled =
        slope == worth_ ? std::clamp(flow_, begin, end) : (slope < worth_ ? end : begin);
    emit_(static_cast<Cost>(std::clamp<Int128>(slope, -kMaxCost, kMaxCost)), end - begin,
          filled - begin);
  }

  ArcCost cost_;
  Flow capacity_;
  Flow flow_;
  Int128 worth_;
  const Emit& emit_;
};

template <class Emit>
void cut_arc(const ConvexNetwork& convex, const Solution& centre, const Focus& focus, Arc arc,
             const Emit& emit) {
  Cutter(convex, centre, arc, emit)
      .cut(focus, std::min(focus.depth[arc] + focus.extra_depth, kMostDepth), convex.tolerance);
}

}  // namespace

Pieces::Pieces(const ConvexNetwork& convex, const Solution& centre, const Focus& focus, Team& team)
    : first_(convex.arcs() + 1) {
  team.for_each(convex.arcs(), [&](Arc arc) {
    Arc count = 0;
    cut_arc(convex, centre, focus, arc, [&](Cost, Flow, Flow) { ++count; });
    first_[arc + 1] = count;
  });
  first_[0] = 0;
  if (std::accumulate(first_.begin(), first_.end(), std::int64_t{0}) > kMaxArcs) {
    throw Failure(Status::kOutOfRange,
                  "the linear pieces of the quadratic costs exceed the limit of " +
                      to_text(kMaxArcs) + " arcs");
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  network.supply = convex.supply;
  network.resize_arcs(first_.back());
  start = {Array<Flow>(first_.back()), centre.potential};
  team.for_each(convex.arcs(), [&](Arc arc) {
    Arc piece = first_[arc];
    cut_arc(convex, centre, focus, arc, [&](Cost slope, Flow width, Flow flow) {
      network.set_arc(piece, convex.tail[arc], convex.head[arc], slope, width);
      start.flow[piece++] = flow;
    });
  });
}

Array<Flow> Pieces::join(std::span<const Flow> flow, Team& team) const {
  Array<Flow> joined(first_.size() - 1);
  team.for_each(count_of(joined), [&](Arc arc) {
    joined[arc] =
        std::accumulate(flow.begin() + first_[arc], flow.begin() + first_[arc + 1], Flow{0});
  });
  return joined;
}

}  // namespace pdn
