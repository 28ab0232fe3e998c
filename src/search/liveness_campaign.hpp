#pragma once

#include <vector>

#include "search/campaign.hpp"
#include "search/search.hpp"

namespace kavy {

/// Decides the liveness properties of one system. Those of a heat share the threads, each with
/// several searches, and the time of one that is decided goes to the others.
class LivenessCampaign : public Campaign {
 public:
  LivenessCampaign(Search& search, const TransitionSystem& system,
                   std::vector<std::size_t> properties, CampaignSink sink)
      : search_(search), system_(system), open_(std::move(properties)), sink_(std::move(sink)) {}

  bool is_finished() const override { return open_.empty(); }
  void run_round(Ticks budget, bool is_alone) override;

 private:
  Search& search_;
  const TransitionSystem& system_;
  std::vector<std::size_t> open_;
  CampaignSink sink_;
};

}  // namespace kavy
