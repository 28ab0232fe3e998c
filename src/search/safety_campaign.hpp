#pragma once

#include <cstdint>
#include <vector>

#include "search/campaign.hpp"
#include "search/grouping.hpp"
#include "search/portfolio.hpp"

namespace kavy {

/// Decides safety and cover properties of one system. They share its simplification and the
/// invariants proved on the way, but none is ever assumed for another.
class SafetyCampaign : public Campaign {
 public:
  SafetyCampaign(Search& search, const TransitionSystem& system,
                 std::vector<std::size_t> properties, CampaignSink sink);

  bool is_finished() const override { return problem_ && groups_.empty(); }
  void run_round(Ticks budget, bool is_alone) override;

 private:
  // Below, a property is known by its place in properties_.
  void start();
  void sweep_with_bmc(Stage& stage, Group& open);
  void sweep_with_simulation(Stage& stage, Group& open);
  void simulate(Stage& stage, Group& open, std::uint64_t seed);
  void attempt(Group group, Ticks budget, std::vector<Group>& left_over);

  void note_safe_depth(const Group& group, int depth);
  void settle_failures(Group& group, Stage& stage, const Counterexample& run,
                       const std::string& engine);
  void settle_failure(std::size_t property, Stage& stage, const Counterexample& run,
                      const std::string& engine);
  Counterexample lift_and_check(std::size_t property, Stage& stage, const Counterexample& run);
  void settle_proved(const Group& group, Stage& stage, Convergence convergence,
                     const std::string& engine);
  void give_up(const Group& group, const std::string& reason);
  Outcome outcome_for(std::size_t property, Verdict if_safety, Verdict if_cover) const;

  Search& search_;
  const TransitionSystem& system_;
  std::vector<std::size_t> properties_;
  CampaignSink sink_;
  Effort effort_;
  std::unique_ptr<Problem> problem_;
  std::vector<Group> groups_;
  std::vector<int> safe_depths_;
};

}  // namespace kavy
