#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "search/campaign.hpp"
#include "search/joint_search.hpp"
#include "search/portfolio.hpp"

namespace kavy {

/// Decides safety and cover properties of one system, which share its simplification and all that
/// is proved on the way. Races on groups of them take turns with a JointSearch on all.
class SafetyCampaign : public Campaign {
 public:
  SafetyCampaign(Search& search, const TransitionSystem& system,
                 std::vector<std::size_t> properties, CampaignSink sink);

  bool is_finished() const override { return verdicts_.open().empty(); }
  void run_round(Ticks budget, bool is_alone) override;

 private:
  /// A group that waits for a race.
  struct Question {
    Group group;
    /// For each member, up to a few.
    Ticks budget;
  };
  /// The questions about one kind of property.
  struct Agenda {
    std::deque<Question> questions;
    Ticks spent = 0;
  };

  void start();
  Agenda* next_agenda();
  void attempt(Agenda& agenda, bool is_alone);
  std::optional<Race::Result> race(const Group& group, Ticks budget, Ticks& spent);
  bool take_turn(Race& race);
  void run_joint_search(Ticks slice, unsigned slots);
  void end_joint_slice(unsigned slots);
  double joint_search_lag() const;
  void settle_bounded();

  void drop_closed(Group& group) const;
  bool is_at_bound(const Group& group) const;
  Ticks spent() const { return assertions_.spent + covers_.spent + spent_jointly_; }

  Search& search_;
  const TransitionSystem& system_;
  Effort effort_;
  Verdicts verdicts_;
  std::unique_ptr<Problem> problem_;
  std::unique_ptr<JointSearch> joint_;
  Agenda assertions_;
  Agenda covers_;
  /// Those that have had their last race, at the maximal depth.
  Group bounded_;
  Ticks spent_at_bound_ = 0;
  Ticks spent_jointly_ = 0;
  /// How long each side has run, on however many threads.
  double joint_clock_ = 0;
  double race_clock_ = 0;
};

}  // namespace kavy
