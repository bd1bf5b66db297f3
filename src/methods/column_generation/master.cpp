#include "methods/column_generation/master.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "support/quantile.hpp"

namespace pdn {
namespace {

static_assert(kOpenCapacity > 2 * kMostMass);
constexpr Cost kUnknown = INT64_MIN;
// Once there are too many candidates, they are cut back to this share, besides the tight ones. The
// limit then doubles, so that none can be dropped and found again for ever.
constexpr double kKeptShare = 0.6;
constexpr double kFirstLimitPerNode = 7;
// The arcs of the narrowest windows, which then fit the second cache with their tree.
constexpr std::size_t kWindowArcs = 8192;
// Windows become twice as wide after a sweep with fewer pivots than this for each node.
constexpr double kFewPivots = 0.05;
// For each arc with a negative reduced cost, this many count as in doubt.
constexpr std::size_t kDoubtsPerViolation = 3;

}  // namespace

Master::Master(const Start& start, const Context& context)
    : context_(context),
      order_(start.order),
      place_(start.mass.size(), kNone),
      limit_(kFirstLimitPerNode * count_of(order_)),
      basis_(order_.size() + 1),
      potential_(order_.size() + 1, 0),
      simplex_(basis_, context) {
  for (const Node given : order_) {
    const Node node = place_[given] = root();
    nodes_.rows += static_cast<int>(given < start.rows);
    nodes_.mass.push_back(start.mass[given]);
    nodes_.ceiling.push_back(start.ceiling[given]);
    potential_[node] = nodes_.turn(node, std::min(start.guess[given], start.ceiling[given]));
  }
  append(start.pairs);
  margin_ = write_first_basis(nodes_, arcs_, potential_, basis_);
  if (root() > 0) {
    least_margin_ = static_cast<double>(*std::min_element(margin_.begin(), margin_.end()));
  }
  for (Node node = 0; node < root(); ++node) {
    const Cost price = nodes_.ceiling[node];
    if (price == kOffScale) continue;
    arcs_.push_back(node < nodes_.rows ? OpenArc{node, root(), price}
                                       : OpenArc{root(), node, price});
  }
  find_potentials();
}

// Among those that are not zero, from a sample.
Cost Master::reduced_cost_of_rank(std::size_t rank) const {
  const std::size_t count = 128 + 32 * arcs_.size() / (rank + 1);
  Array<Cost> sample(count);
  Random random(rank);
  for (Cost& reduced : sample) {
    reduced = reduced_cost(arcs_[random.next() % arcs_.size()]);
    if (reduced == 0) reduced = INT64_MAX;
  }
  return value_of_rank<Cost>(sample, std::min(count * rank / arcs_.size(), count - 1));
}

void Master::append(std::span<const Candidate> pairs) {
  arcs_.reserve(arcs_.size() + pairs.size());
  for (const auto& [row, column, cost] : pairs) {
    arcs_.push_back({place_[row], place_[column], cost});
  }
  is_sorted_ = false;
}

void Master::add(std::span<const Candidate> pairs) {
  if (has_optimised_ && count_of(arcs_) > limit_) {
    const Cost most = reduced_cost_of_rank(static_cast<std::size_t>(kKeptShare * limit_));
    limit_ *= 2;
    std::erase_if(arcs_, [&](const OpenArc& arc) {
      return reduced_cost(arc) > most && arc.tail != root() && arc.head != root();
    });
  }
  append(pairs);
}

// An arc from the root goes with one of its column's rows.
void Master::sort_by_rows() {
  Array<Node> row_of(root() + 1, 0);
  for (const OpenArc& arc : arcs_) {
    if (arc.tail != root()) row_of[arc.head] = arc.tail;
  }
  const auto key = [&](const OpenArc& arc) {
    return arc.tail == root() ? row_of[arc.head] : arc.tail;
  };
  Array<std::size_t> next(nodes_.rows + 2, 0);
  for (const OpenArc& arc : arcs_) ++next[key(arc) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  Array<OpenArc> sorted(arcs_.size());
  for (const OpenArc& arc : arcs_) sorted[next[key(arc)]++] = arc;
  arcs_.swap(sorted);
  context_.monitor.tick(std::ssize(arcs_));
}

// Every rise is that of one arc, so no sum overflows before it is seen to be out of range.
bool Master::find_potentials() {
  std::fill(potential_.begin(), potential_.end() - 1, kUnknown);
  Array<Node> path;
  for (Node first = 0; first < root(); ++first) {
    Node node = first;
    for (; potential_[node] == kUnknown; node = basis_[node].parent) path.push_back(node);
    for (Cost height = potential_[node]; !path.empty(); path.pop_back()) {
      height += static_cast<Cost>(basis_[path.back()].rise);
      if (std::abs(height) > kMostDual) {
        std::fill(potential_.begin(), potential_.end(), 0);
        return false;
      }
      potential_[path.back()] = height;
    }
  }
  context_.monitor.tick(root());
  return true;
}

// Whether a window has about as many arcs for each of its nodes as the whole.
bool Master::has_local_arcs() const {
  Array<std::uint8_t> is_end(root() + 1, 0);
  for (const OpenArc& arc : std::span(arcs_).subspan(arcs_.size() / 2, kWindowArcs)) {
    is_end[arc.tail] = is_end[arc.head] = 1;
  }
  const auto ends = static_cast<std::size_t>(std::count(is_end.begin(), is_end.end(), 1));
  return ends * arcs_.size() <= 2 * kWindowArcs * root();
}

// Narrow windows settle what is local, cheaply. Their borders move from one sweep to the next.
// Returns false if there may be more to do.
bool Master::optimise_by_regions() {
  if (!std::exchange(is_sorted_, true)) sort_by_rows();
  if (!has_local_arcs()) return false;
  const std::int64_t& pivots = context_.statistics.pivots;
  for (std::size_t width = kWindowArcs; width < arcs_.size() / 2;) {
    const std::int64_t before = pivots;
    std::size_t end = width / 2 + random_.next() % width;
    for (std::size_t begin = 0; begin < arcs_.size(); begin = end, end += width) {
      simplex_.optimise(std::span(arcs_).subspan(begin, std::min(end, arcs_.size()) - begin));
    }
    if (!find_potentials()) return false;
    if (pivots == before) return true;
    if (static_cast<double>(pivots - before) < kFewPivots * root()) width *= 2;
  }
  return false;
}

// Most leaves of a lopsided problem have one arc that is far better than the rest, and need no
// place in a window. The others are dealt out at random, so that each window is a fair sample. The
// windows grow until one holds them all. Returns as above.
bool Master::optimise_by_doubtful_leaves() {
  const Range leaves = nodes_.leaves();
  const auto leaf_of = [&](const OpenArc& arc) {
    return leaves.holds(arc.tail) ? arc.tail : (leaves.holds(arc.head) ? arc.head : root());
  };
  const auto is_violated = [&](const OpenArc& arc) { return reduced_cost(arc) < 0; };
  for (std::size_t width = kWindowArcs; width < arcs_.size(); width += width / 2) {
    const auto violated = std::count_if(arcs_.begin(), arcs_.end(), is_violated);
    if (violated == 0) return true;
    const std::size_t doubts = kDoubtsPerViolation * violated + width / 4;
    const Cost most = std::max<Cost>(reduced_cost_of_rank(doubts), 1);
    std::vector<Array<OpenArc>> windows(1 + doubts / width);
    Array<int> window_of(root() + 1, kNone);
    for (const OpenArc& arc : arcs_) {
      const Cost reduced = reduced_cost(arc);
      if (reduced >= most || reduced == 0) continue;
      window_of[leaf_of(arc)] = static_cast<int>(random_.next() % windows.size());
    }
    for (const OpenArc& arc : arcs_) {
      if (const int window = window_of[leaf_of(arc)]; window != kNone)
        windows[window].push_back(arc);
    }
    for (const Array<OpenArc>& window : windows) simplex_.optimise(window);
    if (!find_potentials()) return false;
  }
  return false;
}

bool Master::optimise() {
  const PhaseTimer timer(context_.monitor, context_.statistics.simplex_seconds);
  has_optimised_ = true;
  if (arcs_.size() >= 3 * kWindowArcs &&
      (nodes_.leaves().size() > 0 ? optimise_by_doubtful_leaves() : optimise_by_regions())) {
    return true;
  }
  for (bool is_optimal = false; !is_optimal;) {
    is_optimal = simplex_.optimise(arcs_);
    if (!find_potentials()) return false;
  }
  return true;
}

void Master::raise_ceilings() {
  margins_risen_ *= 2;
  for (Node node = 0; node < root(); ++node) {
    BasisLink& link = basis_[node];
    if (link.parent != root()) continue;
    const double step = margins_risen_ * static_cast<double>(margin_[node]);
    link.rise = nodes_.raised(node, link, potential_[node],
                              static_cast<Cost>(std::min<double>(step, kMostRise)));
  }
  find_potentials();
}

bool Master::ships_all() const {
  for (Node node = 0; node < root(); ++node) {
    const BasisLink& link = basis_[node];
    if (link.parent != root() || link.flow() == 0) continue;
    const bool leaves_own_mass = (link.residual_up > link.residual_down) == (node < nodes_.rows);
    if (!leaves_own_mass || nodes_.turn(node, potential_[node]) != nodes_.ceiling[node])
      return false;
  }
  return true;
}

Array<Cost> Master::duals() const {
  Array<Cost> all(place_.size(), 0);
  for (Node node = 0; node < root(); ++node)
    all[order_[node]] = nodes_.turn(node, potential_[node]);
  return all;
}

Array<Shipment> Master::shipments() const {
  Array<Shipment> all;
  all.reserve(root());
  for (Node node = 0; node < root(); ++node) {
    const BasisLink& link = basis_[node];
    if (link.parent == root() || link.flow() == 0) continue;
    all.push_back(
        {order_[std::min(node, link.parent)], order_[std::max(node, link.parent)], link.flow()});
  }
  return all;
}

}  // namespace pdn
