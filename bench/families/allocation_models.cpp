// Applications that allot things of one kind to those of another.

#include <algorithm>
#include <array>
#include <cmath>

#include "families.hpp"
#include "points.hpp"

namespace pdn::bench {
namespace {

// A step of k-means in which every cluster stays within a tenth of the mean size. A centre must
// take its least number of points, and passes any more on to a node for the rest.
void clustering(Draft& draft, Arc arcs) {
  constexpr int kDimensions = 4;
  const Node centres = std::min(32, side_for(arcs, 4));
  const Node count = arcs / centres;
  const Cloud blobs = normal_cloud(draft.random, 12, kDimensions, 0, 3);
  Cloud points = normal_cloud(draft.random, count, kDimensions, 0, 1);
  for (Point& point : points) {
    const Point& blob = blobs[draft.pick(count_of(blobs))];
    for (int axis = 0; axis < kDimensions; ++axis) point[axis] += blob[axis];
  }
  const Node rest = count + centres;
  draft.supply.assign(rest + 1, 0);
  // The points are in random order, so the first ones serve as the centres.
  for (Node point = 0; point < count; ++point) {
    draft.ship(point, rest, 1);
    for (Node centre = 0; centre < centres; ++centre) {
      const Cost cost = std::llround(1000 * distance(points[point], points[centre]));
      draft.add_arc(point, count + centre, 0, 1, cost);
    }
  }
  const auto least = static_cast<Flow>(0.9 * count / centres);
  const auto most = static_cast<Flow>(std::ceil(1.1 * count / centres));
  for (Node centre = count; centre < rest; ++centre) {
    draft.ship(rest, centre, least);
    draft.add_arc(centre, rest, 0, most - least, 0);
  }
}

// An assignment between a source and a sink, with profits as negative costs.
void matching_st(Draft& draft, Arc arcs) {
  const Node workers = arcs / 16;
  const Node source = 2 * workers;
  const Node sink = source + 1;
  draft.supply.assign(sink + 1, 0);
  draft.ship(source, sink, workers);
  const Array<Node> sure_job = draft.permutation(workers);
  for (Node worker = 0; worker < workers; ++worker) draft.add_arc(source, worker, 0, 1, 0);
  for (Node worker = 0; worker < workers; ++worker) {
    for (int choice = 0; choice < 14; ++choice) {
      const Node job = choice == 0 ? sure_job[worker] : draft.pick(workers);
      draft.add_arc(worker, workers + job, 0, 1, -draft.random.between(1, 10'000));
    }
  }
  for (Node job = workers; job < source; ++job) draft.add_arc(job, sink, 0, 1, 0);
}

// Each paper needs three of the people nearest to its topic, and nobody reads more than six.
void reviewers(Draft& draft, Arc arcs) {
  constexpr int kTopics = 6;
  const int candidates = std::min(100, side_for(arcs, 2));
  const Cloud papers = normal_cloud(draft.random, arcs / candidates, kTopics, 0, 1);
  const Cloud people = normal_cloud(draft.random, count_of(papers) * 2 / 3, kTopics, 0, 1);
  const Node sink = count_of(papers) + count_of(people);
  draft.supply.assign(sink + 1, 0);
  const NeighbourFinder finder(people, kTopics);
  for (Node paper = 0; paper < count_of(papers); ++paper) {
    draft.ship(paper, sink, 3);
    for (const auto [far, person] : finder.nearest(papers[paper], candidates)) {
      draft.add_arc(paper, count_of(papers) + person, 0, 1, std::llround(100 * far));
    }
  }
  for (Node person = count_of(papers); person < sink; ++person) {
    draft.add_arc(person, sink, 0, 6, 0);
  }
}

// In rising order of cost, a task runs on a machine that has its data, in a rack that has it,
// anywhere in the cluster, or not at all. The machines with low numbers are the popular ones.
void scheduler(Draft& draft, Arc arcs) {
  constexpr Flow kSlots = 12;
  const Node tasks = arcs / 8;
  const Node machines = std::max(1, tasks / 11);
  const Node racks = std::max(1, machines / 40);
  const Node first_rack = tasks + machines;
  const Node cluster = first_rack + racks;
  const Node queue = cluster + 1;
  const Node sink = queue + 1;
  draft.supply.assign(sink + 1, 0);
  for (Node task = 0; task < tasks; ++task) {
    const auto allow = [&](Node place, Cost least, Cost most) {
      draft.add_arc(task, place, 0, 1, draft.random.between(least, most));
    };
    draft.ship(task, sink, 1);
    for (int i = 0; i < 4; ++i) allow(tasks + draft.pick_low(machines, 2), 0, 99);
    for (int i = 0; i < 2; ++i) allow(first_rack + draft.pick(racks), 100, 299);
    allow(cluster, 300, 599);
    allow(queue, 600, 1999);
  }
  for (Node rack = first_rack; rack < cluster; ++rack) draft.add_arc(cluster, rack, 0, 500, 0);
  for (Node machine = 0; machine < machines; ++machine) {
    draft.add_arc(first_rack + machine % racks, tasks + machine, 0, kSlots, 0);
    draft.add_arc(tasks + machine, sink, 0, kSlots, 0);
  }
  draft.add_arc(queue, sink, 0, tasks, 0);
}

// Each driver may fetch one of the sixteen nearest riders. The two crowds do not quite overlap, and
// leaving anyone unmatched has a price.
void ride_hailing(Draft& draft, Arc arcs) {
  constexpr Cost kUnmatched = 5000;
  const Node count = arcs / 18;
  const Cloud drivers = normal_cloud(draft.random, count, 2, 0, 1);
  const Cloud riders = normal_cloud(draft.random, count, 2, 0.2, 0.8);
  const Node nobody = 2 * count;
  draft.supply.assign(nobody + 1, 0);
  const NeighbourFinder finder(riders, 2);
  for (Node driver = 0; driver < count; ++driver) {
    draft.ship(driver, count + driver, 1);
    for (const auto [far, rider] : finder.nearest(drivers[driver], 16)) {
      draft.add_arc(driver, count + rider, 0, 1, std::llround(10'000 * far));
    }
    draft.add_arc(driver, nobody, 0, 1, kUnmatched);
  }
  for (Node rider = count; rider < nobody; ++rider) draft.add_arc(nobody, rider, 0, 1, kUnmatched);
}

// Optimal transport under the squared distance, from every point of a cloud to all of another.
void point_clouds(Draft& draft, Arc arcs) {
  const Node count = side_for(arcs, 1);
  const Cloud here = normal_cloud(draft.random, count, 3, 0, 1);
  const Cloud there = normal_cloud(draft.random, count, 3, 0.5, 1.3);
  draft.supply.assign(here.size() + there.size(), 0);
  for (Node from = 0; from < count; ++from) {
    draft.ship(from, count + from, draft.random.between(1, 999));
    for (Node to = 0; to < count; ++to) {
      const double far = distance(here[from], there[to]);
      draft.add_arc(from, count + to, 0, 1000, std::llround(1e5 * far * far));
    }
  }
}

constexpr auto kAllocationModels = std::to_array<Family>({{"clustering", clustering},
                                                          {"matching_st", matching_st},
                                                          {"reviewers", reviewers},
                                                          {"scheduler", scheduler},
                                                          {"ride_hailing", ride_hailing},
                                                          {"point_clouds", point_clouds}});

}  // namespace

std::span<const Family> allocation_models() { return kAllocationModels; }

}  // namespace pdn::bench
