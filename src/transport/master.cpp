#include "transport/master.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "support/quantile.hpp"

namespace pdn {
namespace {

static_assert(kOpenCapacity > 2 * kMostMass);
constexpr Cost kUnknown = INT64_MIN;
// Once there are half as many again, the candidates are cut back to this many for each node.
constexpr std::size_t kKeptPerNode = 4;
// The arcs of the narrowest windows, which then fit the second cache with their tree.
constexpr std::size_t kWindowArcs = 8192;
// Windows become twice as wide after a sweep with fewer pivots than this for each node.
constexpr double kFewPivots = 0.05;
// An odd number that scatters its multiples.
constexpr std::size_t kScatter = 0x9e3779b1;

}  // namespace

Master::Master(const Start& start, const Context& context)
    : context_(context),
      order_(start.order),
      place_(start.mass.size(), kNone),
      rows_(static_cast<Node>(std::count_if(order_.begin(), order_.end(),
                                            [&](Node node) { return node < start.rows; }))),
      ceiling_(root()),
      margin_(root()),
      basis_(root() + 1),
      potential_(root() + 1, 0),
      simplex_(basis_, context) {
  for (Node node = 0; node < root(); ++node) {
    const Node given = order_[node];
    place_[given] = node;
    margin_[node] = start.margin[given];
    ceiling_[node] = start.ceiling[given];
    potential_[node] =
        turn(node, std::min(start.guess[given] + start.margin[given], ceiling_[node]));
    const Flow up = node < rows_ ? kOpenCapacity - start.mass[given] : start.mass[given];
    basis_[node] = {up, kOpenCapacity - up, static_cast<Wrapping<Cost>>(potential_[node]), root()};
    if (ceiling_[node] == kOffScale) continue;
    arcs_.push_back({node < rows_ ? node : root(), node < rows_ ? root() : node, ceiling_[node]});
  }
}

// From a sample.
Cost Master::reduced_cost_of_rank(std::size_t rank) const {
  const std::size_t count = std::min(arcs_.size(), 128 + 32 * arcs_.size() / (rank + 1));
  Array<Cost> sample(count);
  for (std::size_t i = 0; i < count; ++i) {
    const Cost reduced = reduced_cost(arcs_[(i * kScatter) % arcs_.size()]);
    sample[i] = reduced == 0 ? INT64_MAX : reduced;
  }
  return value_of_rank<Cost>(sample, std::min(count * rank / arcs_.size(), count - 1));
}

void Master::add(std::span<const Candidate> pairs) {
  const std::size_t kept = root() * kKeptPerNode;
  if (arcs_.size() > kept + kept / 2 + root()) {
    const Cost most = reduced_cost_of_rank(kept);
    std::erase_if(arcs_, [&](const OpenArc& arc) {
      return reduced_cost(arc) > most && arc.tail != root() && arc.head != root();
    });
  }
  for (const auto& [row, column, cost] : pairs)
    arcs_.push_back({place_[row], place_[column], cost});
  if (arcs_.size() <= kWindowArcs) return;
  // An arc from the root goes with one of its column's rows.
  Array<Node> row_of(root() + 1, 0);
  for (const OpenArc& arc : arcs_) {
    if (arc.tail != root()) row_of[arc.head] = arc.tail;
  }
  const auto key = [&](const OpenArc& arc) {
    return arc.tail == root() ? row_of[arc.head] : arc.tail;
  };
  Array<std::size_t> next(rows_ + 2, 0);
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
  if (arcs_.size() < 3 * kWindowArcs) return false;
  Array<std::uint8_t> is_end(root() + 1, 0);
  for (const OpenArc& arc : std::span(arcs_).subspan(arcs_.size() / 2, kWindowArcs)) {
    is_end[arc.tail] = is_end[arc.head] = 1;
  }
  const auto ends = static_cast<std::size_t>(std::count(is_end.begin(), is_end.end(), 1));
  return ends * arcs_.size() <= 2 * kWindowArcs * root();
}

// The borders move from one sweep to the next.
void Master::sweep(std::size_t width) {
  std::size_t end = width / 2 + (++sweeps_ * kScatter) % width;
  for (std::size_t begin = 0; begin < arcs_.size(); begin = end, end += width) {
    simplex_.optimise(std::span(arcs_).subspan(begin, std::min(end, arcs_.size()) - begin));
  }
}

// Narrow windows settle what is local, cheaply. The last one holds all arcs.
bool Master::optimise() {
  const PhaseTimer timer(context_.monitor, context_.statistics.simplex_seconds);
  const std::int64_t& pivots = context_.statistics.pivots;
  for (std::size_t width = has_local_arcs() ? kWindowArcs : SIZE_MAX; width < arcs_.size() / 2;) {
    const std::int64_t before = pivots;
    sweep(width);
    if (!find_potentials()) return false;
    if (pivots == before) return true;
    if (static_cast<double>(pivots - before) < kFewPivots * root()) width *= 2;
  }
  for (bool is_optimal = false; !is_optimal;) {
    is_optimal = simplex_.optimise(arcs_);
    if (!find_potentials()) return false;
  }
  return true;
}

void Master::raise_ceilings(double margins) {
  for (Node node = 0; node < root(); ++node) {
    if (basis_[node].parent != root()) continue;
    const auto rise = static_cast<Cost>(std::min(margins * margin_[node], kMostDual / 16.0));
    basis_[node].rise = turn(node, std::min(turn(node, potential_[node]) + rise, ceiling_[node]));
  }
  find_potentials();
}

bool Master::ships_all() const {
  for (Node node = 0; node < root(); ++node) {
    const Link& link = basis_[node];
    if (link.parent == root() && link.flow() > 0 &&
        turn(node, potential_[node]) != ceiling_[node]) {
      return false;
    }
  }
  return true;
}

Array<Cost> Master::duals() const {
  Array<Cost> all(place_.size(), 0);
  for (Node node = 0; node < root(); ++node) all[order_[node]] = turn(node, potential_[node]);
  return all;
}

Array<Shipment> Master::shipments() const {
  Array<Shipment> all;
  all.reserve(root());
  for (Node node = 0; node < root(); ++node) {
    const Link& link = basis_[node];
    if (link.parent == root() || link.flow() == 0) continue;
    all.push_back(
        {order_[std::min(node, link.parent)], order_[std::max(node, link.parent)], link.flow()});
  }
  return all;
}

}  // namespace pdn
