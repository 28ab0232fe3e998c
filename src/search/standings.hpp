#pragma once

#include <atomic>

namespace kavy {

/// Which of the engines that keep a trace has come furthest. In a long run, time moves to that one
/// from those that are far behind.
class Standings {
 public:
  /// One engine's place, for its own thread.
  class Place {
   public:
    explicit Place(Standings& standings) : record_(standings.record_) {}

    void note_depth(int depth);
    /// What the engine's share is to be multiplied by.
    double weight() const;

   private:
    std::atomic<int>& record_;
    int deepest_ = 0;
    bool was_first_there_ = false;
  };

 private:
  std::atomic<int> record_ = 0;
};

}  // namespace kavy
