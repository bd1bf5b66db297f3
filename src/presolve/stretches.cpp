#include "presolve/stretches.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <numeric>
#include <utility>

#include "network/ordering.hpp"
#include "network/problem.hpp"
#include "support/buckets.hpp"
#include "support/random.hpp"

namespace pdn {
namespace {

constexpr int kSampledArcs = 1000;
// Of all arcs, those at the ground.
constexpr double kLeastGroundShare = 0.02;
// Shorter stretches are solved no faster, arc for arc.
constexpr int kLeastBits = 11;
constexpr int kFewestStretches = 4;
// A move of the borders doubles a stretch's length up to so many times. The optimum is flat.
constexpr int kGrowthBits = 3;
// Stretches grow until they cut no more than the first share of the arcs. If they cannot, the
// second must do.
constexpr double kGoodCutShare = 0.02;
constexpr double kMostCutShare = 0.06;
// Arcs that skip a stretch, such as those of a second hub, matter beyond the borders.
constexpr double kMostFarShare = 0.003;

std::array<Arc, kSampledArcs> sample_of(const Network& network) {
  std::array<Arc, kSampledArcs> sample{};
  Random random(1);
  for (Arc& arc : sample) arc = static_cast<Arc>(random.between(0, network.arcs() - 1));
  return sample;
}

Node find_ground(const Network& network) {
  Array<Node> ends;
  for (const Arc arc : sample_of(network))
    ends.insert(ends.end(), {network.tail[arc], network.head[arc]});
  std::sort(ends.begin(), ends.end());
  Node ground = kNone;
  double most = kLeastGroundShare * kSampledArcs;
  for (auto run = ends.begin(), next = run; run != ends.end(); run = next) {
    next = std::upper_bound(run, ends.end(), *run);
    if (static_cast<double>(next - run) <= most) continue;
    most = static_cast<double>(next - run);
    ground = *run;
  }
  return ground;
}

}  // namespace

std::optional<Stretches> Stretches::of(const Network& network, Team& team) {
  if (network.nodes() >> kLeastBits < kFewestStretches - 1) return std::nullopt;
  Stretches split(network, find_ground(network));
  if (split.ground_ == kNone || total_supply(network) > kMaxFlow) return std::nullopt;
  Array<Node> given(network.nodes());
  std::iota(given.begin(), given.end(), 0);
  const int most_width = network.nodes() / (2 * kFewestStretches);
  if (!split.take_order(std::move(given)) &&
      !split.take_order(order_along_length(network, split.ground_, most_width, team))) {
    return std::nullopt;
  }
  split.sort_arcs(team);
  split.supply_ = network.supply;
  return split;
}

bool Stretches::move_borders(const Array<Flow>& flow, Team& team) {
  if (is_longest() && shift_ > 0) return false;
  const int most_bits = bits_ + kGrowthBits;
  shift_ += 1 << (bits_ - 1);
  while (bits_ < most_bits && !is_longest()) ++bits_;
  sort_arcs(team);
  supply_ = network_->supply;
  Int128 total = total_supply(*network_);
  for (const Arc arc : arcs_of(count())) {
    if ((total += flow[arc]) > kMaxFlow) return false;
    supply_[network_->tail[arc]] -= flow[arc];
    supply_[network_->head[arc]] += flow[arc];
  }
  return true;
}

bool Stretches::is_longest() const {
  return network_->nodes() >> (bits_ + 1) < kFewestStretches - 1;
}

void Stretches::sort_arcs(Team& team) {
  const int count = ((network_->nodes() - 1 + shift_) >> bits_) + 1;
  const auto bucket = [&](Arc arc) {
    const int stretch = stretch_of(arc);
    return stretch == kNone ? count : stretch;
  };
  arcs_.resize(network_->arcs());
  first_arc_ = sort_into_buckets(
      team, network_->arcs(), count + 1, [&](Arc arc, BucketCursor take) { take(bucket(arc)); },
      [&](Arc arc, BucketCursor take) { arcs_[take(bucket(arc))] = arc; });
}

// Chooses the length of the stretches. False if none will do.
bool Stretches::take_order(Array<Node> order) {
  if (order.empty()) return false;
  order_ = std::move(order);
  place_.resize(order_.size());
  for (int place = 0; place < count_of(order_); ++place) place_[order_[place]] = place;
  const std::array sample = sample_of(*network_);
  for (bits_ = kLeastBits;; ++bits_) {
    const auto is_cut = [&](Arc arc) { return stretch_of(arc) == kNone; };
    const double cut =
        static_cast<double>(std::count_if(sample.begin(), sample.end(), is_cut)) / kSampledArcs;
    if (cut > kGoodCutShare && !is_longest()) continue;
    const auto is_far = [&](Arc arc) {
      return is_cut(arc) &&
             std::abs(stretch_at(network_->tail[arc]) - stretch_at(network_->head[arc])) > 1;
    };
    return cut <= kMostCutShare &&
           std::count_if(sample.begin(), sample.end(), is_far) <= kMostFarShare * kSampledArcs;
  }
}

// kNone if it lies between two.
int Stretches::stretch_of(Arc arc) const {
  const Node tail = network_->tail[arc] == ground_ ? network_->head[arc] : network_->tail[arc];
  const Node head = network_->head[arc] == ground_ ? tail : network_->head[arc];
  return stretch_at(tail) == stretch_at(head) ? stretch_at(tail) : kNone;
}

// If the ground's own place is among the piece's, that node is left without arcs.
Stretches::Piece Stretches::extract(int stretch) const {
  const Network& whole = *network_;
  const auto end =
      std::min<std::int64_t>((std::int64_t{stretch + 1} << bits_) - shift_, whole.nodes());
  const Range places{std::max((stretch << bits_) - shift_, 0), static_cast<Node>(end)};
  Piece piece{{}, places, arcs_of(stretch)};
  Array<Flow>& supply = piece.network.supply;
  for (int place = places.begin; place < places.end; ++place)
    supply.push_back(order_[place] == ground_ ? 0 : supply_[order_[place]]);
  supply.push_back(-std::accumulate(supply.begin(), supply.end(), Flow{0}));
  const auto local = [&](Node node) {
    return node == ground_ ? places.size() : place_[node] - places.begin;
  };
  piece.network.resize_arcs(count_of(piece.arcs));
  for (int i = 0; i < count_of(piece.arcs); ++i) {
    const Arc arc = piece.arcs[i];
    piece.network.set_arc(i, local(whole.tail[arc]), local(whole.head[arc]), whole.cost[arc],
                          whole.capacity[arc]);
  }
  return piece;
}

Solution Stretches::part_of(const Piece& piece, const Solution& whole) const {
  Solution part;
  for (const Arc arc : piece.arcs) part.flow.push_back(whole.flow[arc]);
  for (int place = piece.places.begin; place < piece.places.end; ++place)
    part.potential.push_back(whole.potential[order_[place]]);
  part.potential.push_back(0);
  return part;
}

void Stretches::insert(const Piece& piece, const Solution& part, Solution& whole) const {
  for (int i = 0; i < count_of(part.flow); ++i) whole.flow[piece.arcs[i]] = part.flow[i];
  for (int i = 0; i + 1 < count_of(part.potential); ++i) {
    const Node node = order_[piece.places.begin + i];
    const Cost height = part.potential[i] - part.potential.back();
    if (node != ground_) whole.potential[node] = std::clamp(height, -kMaxPotential, kMaxPotential);
  }
}

}  // namespace pdn
