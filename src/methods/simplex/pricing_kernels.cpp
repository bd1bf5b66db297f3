#include "methods/simplex/pricing_kernels.hpp"

#include "support/simd.hpp"

namespace pdn {
namespace {

// In slots. The processor loses track of the three arrays at every pivot.
constexpr int kFetchAhead = 192;

template <class Price>
Price reduced_cost(const PricingView<Price>& view, int slot) {
  return static_cast<Price>(view.cost[slot] - view.potential[view.from[slot]] +
                            view.potential[view.to[slot]]);
}

// The lowest reduced cost in each lane, and its slot.
template <class Price>
class ScalarLanes {
 public:
  explicit ScalarLanes(const PricingView<Price>& view) : view_(view) {
    for (int lane = 0; lane < kPricingLanes; ++lane) {
      lowest_[lane] = reduced_cost(view, view.candidates[lane]);
    }
  }
  void scan(int first) {
    for (int lane = 0; lane < kPricingLanes; ++lane) {
      const Price price = reduced_cost(view_, first + lane);
      if (price >= lowest_[lane]) continue;
      lowest_[lane] = price;
      view_.candidates[lane] = first + lane;
    }
  }
  [[nodiscard]] int best_slot() const {
    Price least = 0;
    int best = kNone;
    for (int lane = 0; lane < kPricingLanes; ++lane) {
      const int slot = view_.candidates[lane];
      if (lowest_[lane] > least || (lowest_[lane] == least && (least == 0 || slot < best)))
        continue;
      least = lowest_[lane];
      best = slot;
    }
    return best;
  }

 private:
  const PricingView<Price>& view_;
  Price lowest_[kPricingLanes];  // NOLINT(modernize-avoid-c-arrays): see simd.hpp
};

template <class Price>
class VectorLanes {
 public:
  explicit VectorLanes(const PricingView<Price>& view) : view_(view) {
#pragma GCC unroll 8
    for (int part = 0; part < kParts; ++part) {
      Prices prices{};
      Prices slots{};
#pragma GCC unroll 16
      for (int lane = 0; lane < kWidth; ++lane) {
        const int slot = view.candidates[part * kWidth + lane];
        slots[lane] = slot;
        prices[lane] = reduced_cost(view, slot);
      }
      lowest_[part] = prices;
      slot_[part] = slots;
    }
  }
  void scan(int first) {
    Prices slots{};
    for (int lane = 0; lane < kWidth; ++lane) slots[lane] = lane;
    slots += first;
    __builtin_prefetch(view_.from + first + kFetchAhead);
    __builtin_prefetch(view_.to + first + kFetchAhead);
    __builtin_prefetch(view_.cost + first + kFetchAhead);
    if constexpr (sizeof(Price) > sizeof(Node))
      __builtin_prefetch(view_.cost + first + kFetchAhead + kPricingLanes / 2);
#pragma GCC unroll 8
    for (int part = 0; part < kParts; ++part, first += kWidth, slots += kWidth) {
      const auto prices = __builtin_convertvector(
          load<Sums>(view_.cost + first) - gather<Sums>(view_.potential, view_.from + first) +
              gather<Sums>(view_.potential, view_.to + first),
          Prices);
      slot_[part] = prices < lowest_[part] ? slots : slot_[part];
      lowest_[part] = smaller(prices, lowest_[part]);
    }
  }
  [[nodiscard]] int best_slot() const {
    Prices least = lowest_[0];
    for (int part = 0; part < kParts; ++part) {
      least = smaller(least, lowest_[part]);
      store(view_.candidates + part * kWidth, __builtin_convertvector(slot_[part], Slots));
    }
    const Price price = -lane_max(-least);
    if (price >= 0) return kNone;
    Prices best{};
    for (int part = 0; part < kParts; ++part) {
      best = larger(best, lowest_[part] == price ? slot_[part] : Prices{});
    }
    return static_cast<int>(lane_max(best));
  }

 private:
  using Prices = Vector<Price>;
  using Sums = Vector<Wrapping<Price>>;
  static constexpr int kWidth = kLanesOf<Prices>;
  static constexpr int kParts = kPricingLanes / kWidth;
  using Slots = Vector<std::int32_t, kWidth>;

  PricingView<Price> view_;
  Prices lowest_[kParts];  // NOLINT(modernize-avoid-c-arrays): see simd.hpp
  Prices slot_[kParts];    // NOLINT(modernize-avoid-c-arrays)
};

template <class Lanes>
PricingResult search(Lanes lanes, int slots, int& cursor, int block) {
  PricingResult result{kNone, 0};
  int first = cursor;
  while (result.slot == kNone && result.scanned < slots) {
    for (int left = block; left > 0; left -= kPricingLanes) {
      lanes.scan(first);
      first = first + kPricingLanes == slots ? 0 : first + kPricingLanes;
    }
    result = {lanes.best_slot(), result.scanned + block};
  }
  cursor = first;
  return result;
}

}  // namespace

template <Isa, class Price>
PricingResult find_entering_slot(const PricingView<Price>& view, int& cursor, int block) {
  // Vectors pay from four lanes on.
  if constexpr (kVectorBytes / sizeof(Price) >= 4 && sizeof(Price) <= sizeof(std::int64_t)) {
    return search(VectorLanes<Price>(view), view.slots, cursor, block);
  } else {
    return search(ScalarLanes<Price>(view), view.slots, cursor, block);
  }
}

template PricingResult find_entering_slot<kCompiledIsa>(const PricingView<std::int32_t>&, int&,
                                                        int);
template PricingResult find_entering_slot<kCompiledIsa>(const PricingView<std::int64_t>&, int&,
                                                        int);
template PricingResult find_entering_slot<kCompiledIsa>(const PricingView<Int128>&, int&, int);

}  // namespace pdn
