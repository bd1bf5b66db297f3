#pragma once

#include "transport/costs.hpp"
#include "transport/row_kernels.hpp"

namespace pdn {

// Costs that are priced by reading every one of them, row by row, at vector speed.
class DenseCosts : public Costs {
 public:
  void find_candidates(std::span<const double> dual, double cutoff,
                       CandidateLists& lists) const override;
  double screen(std::span<const double> dual, const Visit& visit) const override;

 protected:
  // A cost is at least `factor` times its entry. Reading one is as much work as `effort` in memory.
  DenseCosts(Node rows, Node columns, double factor, int effort, const Context& context);

  using Tile = std::array<const double*, kTileRows>;
  // The entries of up to kTileRows rows, which may be put in the buffer.
  virtual Tile read(std::span<const Node> rows, Array<double>& buffer) const = 0;

  RowKernels kernels_;

 private:
  template <class Body>
  void for_each_row(std::span<const double> dual, int parts, const Body& body) const;

  double factor_;
  int effort_;
};

}  // namespace pdn
