// Registers the benchmarks of whole solves, and runs them with those of the *_bench.cpp files.

#include <filesystem>
#include <functional>
#include <iostream>
#include <set>
#include <sstream>

#include "families.hpp"
#include "measures.hpp"

namespace pdn::bench {
namespace {

struct Options {
  std::vector<std::string> sets;  // or families; all sets if there is no folder either
  std::vector<int> sizes{15};
  std::uint64_t seed = 1;
  std::string folder;
  unsigned peer_seconds = 60;
};

std::vector<std::string> split_at_commas(const std::string& text) {
  std::vector<std::string> items;
  std::istringstream list(text);
  for (std::string item; std::getline(list, item, ',');) items.push_back(item);
  return items;
}

Options parse(const std::vector<std::string>& words) {
  Options options;
  for (const std::string& word : words) {
    const std::string value = word.substr(word.find('=') + 1);
    if (word.starts_with("--sets=")) {
      options.sets = split_at_commas(value);
    } else if (word.starts_with("--sizes=")) {
      options.sizes.clear();
      for (const std::string& size : split_at_commas(value))
        options.sizes.push_back(std::stoi(size));
    } else if (word.starts_with("--seed=")) {
      options.seed = std::stoull(value);
    } else if (word.starts_with("--folder=")) {
      options.folder = value;
    } else if (word.starts_with("--peer_seconds=")) {
      options.peer_seconds = std::stoul(value);
    } else {
      throw std::invalid_argument("unknown option " + word);
    }
  }
  if (options.sets.empty() && options.folder.empty()) {
    options.sets = {"tiny"};
    for (const FamilySet& set : all_sets()) options.sets.emplace_back(set.name);
  }
  return options;
}

struct Source {
  std::string name;  // SET/PROBLEM
  std::function<OwnedProblem()> make;
};

class Suite {
 public:
  explicit Suite(Options options) : options_(std::move(options)) {
    for (const std::string& set : options_.sets) {
      if (set == "tiny") {
        add_tiny();
      } else {
        for (const int size : options_.sizes) add_set(set, size);
      }
    }
    if (!options_.folder.empty()) add_folder();
  }

  [[nodiscard]] bool has_failed() const { return has_failed_; }

 private:
  using Measure = std::function<void(benchmark::State&, Instance&)>;

  // Stands for the many small problems whose time is mostly set-up.
  void add_tiny() {
    const Source tiny{"tiny/netgen_8", [this] {
                        OwnedProblem problem = generate("netgen_8", 7, options_.seed);
                        for (auto* ends : {&problem.tail, &problem.head}) ends->resize(100);
                        for (auto* data : {&problem.cost, &problem.lower, &problem.upper})
                          data->resize(100);
                        return problem;
                      }};
    add_solve("solve", tiny, "auto", {})->Unit(benchmark::kMicrosecond);
    add_lemon(tiny, benchmark::kMicrosecond);
  }

  void add_set(const std::string& set, int size) {
    for (const Family& family : families_called(set)) {
      const Source source{set + "-" + std::to_string(size) + "/" + std::string(family.name),
                          [=, this] { return generate(family.name, size, options_.seed); }};
      if (set == "awkward") {
        add_solve("solve", source, "auto", {});
        add_lemon(source);
        continue;
      }
      add_all(source);
      if (family.name == "mesh" || family.name == "grid" || family.name == "netgen_lo") {
        add_solve("solve", source, "classic", {{"algorithm", "classic"}});
      }
    }
  }

  void add_folder() {
    const std::set<std::filesystem::path> paths(
        std::filesystem::directory_iterator(options_.folder), {});
    for (const auto& path : paths) {
      if (path.extension() != ".min" && !path.string().ends_with(".min.gz")) continue;
      add_all({"files/" + path.filename().string(), [path] { return Pdnet().read(path); }});
    }
  }

  void add_all(const Source& source) {
    for (const char* name : {"auto", "ipm", "simplex"})
      add_solve("solve", source, name, {{"algorithm", name}});
    add_lemon(source);
    for (const char* count : {"1", "2"}) add_solve("threads", source, count, {{"threads", count}});
    add("shuffled", source, "auto", [this](benchmark::State& state, Instance& instance) {
      Instance mixed{shuffled(instance.problem, options_.seed), instance.answer};
      measure_solve(state, mixed, {});
    });
    for (const auto& kind : {std::pair{"costs", Change::kCosts},
                             {"bounds", Change::kBounds},
                             {"supplies", Change::kSupplies}}) {
      add("warm", source, kind.first, [kind](benchmark::State& state, Instance& instance) {
        measure_warm_start(state, instance, kind.second);
      })->Iterations(3);
    }
    add("bad_start", source, "auto", measure_bad_start)->Iterations(1);
    add("time_limit", source, "overrun", measure_time_limit)->Iterations(1);
  }

  benchmark::internal::Benchmark* add_solve(const char* group, const Source& source,
                                            const char* variant, const Settings& settings) {
    return add(group, source, variant, [settings](benchmark::State& state, Instance& instance) {
      measure_solve(state, instance, settings);
    });
  }

  void add_lemon([[maybe_unused]] const Source& source,
                 [[maybe_unused]] benchmark::TimeUnit unit = benchmark::kMillisecond) {
#ifdef PDNET_HAS_LEMON
    for (const auto& peer :
         {std::pair{"lemon_cs", Lemon::kCostScaling}, {"lemon_ns", Lemon::kNetworkSimplex}}) {
      add("solve", source, peer.first,
          [this, peer](benchmark::State& state, Instance& instance) {
            measure_lemon(state, instance, peer.second, options_.peer_seconds);
          })
          ->Iterations(1)
          ->Repetitions(1)
          ->Unit(unit);
    }
#endif
  }

  benchmark::internal::Benchmark* add(const std::string& group, const Source& source,
                                      const char* variant, const Measure& measure) {
    const auto run = [this, source, measure](benchmark::State& state) {
      try {
        measure(state, load(source));
      } catch (const PeerFailed& failure) {
        state.SkipWithError(failure.what());
      } catch (const std::exception& error) {
        state.SkipWithError(error.what());
        has_failed_ = true;
      }
    };
    const std::string name = group + "/" + source.name + "/" + variant;
    return benchmark::RegisterBenchmark(name.c_str(), run)
        ->UseManualTime()
        ->Unit(benchmark::kMillisecond);
  }

  // One problem is in memory at a time.
  Instance& load(const Source& source) {
    if (loaded_name_ == source.name) return loaded_;
    loaded_name_.clear();
    loaded_ = {};
    loaded_.problem = source.make();
    loaded_name_ = source.name;
    return loaded_;
  }

  Options options_;
  std::string loaded_name_;
  Instance loaded_;
  bool has_failed_ = false;
};

}  // namespace
}  // namespace pdn::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  try {
    pdn::bench::Suite suite(pdn::bench::parse({argv + 1, argv + argc}));
    benchmark::RunSpecifiedBenchmarks();
    return suite.has_failed() ? 1 : 0;
  } catch (const std::exception& error) {
    std::cerr << "pdnet_bench: " << error.what()
              << "\nusage: pdnet_bench [--sets=NAME,...] [--sizes=LOG2_ARCS,...] [--seed=N] "
                 "[--folder=DIR] "
                 "[--peer_seconds=N] [--benchmark_...]\n";
    return 2;
  }
}
