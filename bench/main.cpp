// Registers the benchmarks of whole solves, and runs them with those of the *_bench.cpp files.

#include <algorithm>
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
  std::vector<int> sizes{15};
  std::uint64_t seed = 1;
  std::string folder;
  unsigned peer_seconds = 60;
};

Options parse(const std::vector<std::string>& words) {
  Options options;
  for (const std::string& word : words) {
    const std::string value = word.substr(word.find('=') + 1);
    if (word.starts_with("--sizes=")) {
      options.sizes.clear();
      std::istringstream list(value);
      for (std::string size; std::getline(list, size, ',');)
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
  return options;
}

struct Source {
  std::string name;
  std::function<OwnedProblem()> make;
};

class Suite {
 public:
  explicit Suite(Options options) : options_(std::move(options)) {
    if (options_.folder.empty()) {
      add_families();
    } else {
      add_folder();
    }
  }

  [[nodiscard]] bool has_failed() const { return has_failed_; }

 private:
  using Measure = std::function<void(benchmark::State&, Instance&)>;

  void add_families() {
    // Stands for the many small problems whose time is mostly set-up.
    const Source tiny{"netgen_8/100_arcs", [this] {
                        OwnedProblem problem = generate("netgen_8", 7, options_.seed);
                        for (auto* ends : {&problem.tail, &problem.head}) ends->resize(100);
                        for (auto* data : {&problem.cost, &problem.lower, &problem.upper})
                          data->resize(100);
                        return problem;
                      }};
    add_solve("tiny", tiny, "auto", {})->Unit(benchmark::kMicrosecond);
    add_lemon("tiny", tiny, benchmark::kMicrosecond);
    for (const int size : options_.sizes) {
      for (const Family& family : all_families()) {
        const Source source{std::string(family.name) + "/" + std::to_string(size),
                            [=, this] { return generate(family.name, size, options_.seed); }};
        const auto awkward = awkward_families();
        if (std::find_if(awkward.begin(), awkward.end(), [&](const Family& other) {
              return other.name == family.name;
            }) == awkward.end()) {
          add_all(source);
        } else {
          add_solve("awkward", source, "auto", {});
          add_lemon("awkward", source);
        }
        if (family.name != "mesh" && family.name != "grid" && family.name != "netgen_lo") continue;
        for (const char* name : {"classic", "ipm"})
          add_solve("paper", source, name, {{"algorithm", name}});
        add_lemon("paper", source);
      }
    }
  }

  void add_folder() {
    const std::set<std::filesystem::path> paths(
        std::filesystem::directory_iterator(options_.folder), {});
    for (const auto& path : paths) {
      if (path.extension() != ".min" && !path.string().ends_with(".min.gz")) continue;
      add_all({path.filename(), [path] { return Pdnet().read(path); }});
    }
  }

  void add_all(const Source& source) {
    for (const char* name : {"auto", "ipm", "simplex"})
      add_solve("solve", source, name, {{"algorithm", name}});
    add_lemon("solve", source);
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

  void add_lemon([[maybe_unused]] const char* group, [[maybe_unused]] const Source& source,
                 [[maybe_unused]] benchmark::TimeUnit unit = benchmark::kMillisecond) {
#ifdef PDNET_HAS_LEMON
    for (const auto& peer :
         {std::pair{"lemon_ns", Lemon::kNetworkSimplex}, {"lemon_cs", Lemon::kCostScaling}}) {
      add(group, source, peer.first,
          [this, peer](benchmark::State& state, Instance& instance) {
            measure_lemon(state, instance, peer.second, options_.peer_seconds);
          })
          ->Iterations(1)
          ->Unit(unit);
    }
#endif
  }

  benchmark::internal::Benchmark* add(const std::string& group, const Source& source,
                                      const char* variant, const Measure& measure) {
    const auto run = [this, source, measure](benchmark::State& state) {
      try {
        measure(state, load(source));
      } catch (const PeerStopped& stop) {
        state.SkipWithError(stop.what());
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
              << "\nusage: pdnet_bench [--sizes=LOG2_ARCS,...] [--seed=N] [--folder=DIR] "
                 "[--peer_seconds=N] [--benchmark_...]\n";
    return 2;
  }
}
