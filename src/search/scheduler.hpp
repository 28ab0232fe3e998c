#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>

#include "search/limits.hpp"

namespace kavy {

/// Runs tasks on threads of their own, only so many at a time. A task pauses inside Effort::spend
/// and resumes there. With one slot, turns are measured in ticks, so every run is the same.
class Scheduler {
 public:
  struct Task {
    /// The task's part of the time, relative to the others.
    double share = 1;
    /// When memory runs short, the task with the largest appetite is ended.
    int appetite = 0;
    std::function<void(Effort&)> work;
    /// The head start that the other tasks get, for a share of 1.
    Ticks delay = 0;
  };
  using TaskId = std::size_t;

  /// All tasks are ended once they have spent `budget` together.
  Scheduler(unsigned slots, const Limits& limits, Ticks budget);
  /// Ends the tasks that are paused.
  ~Scheduler();
  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;

  /// These four may be called by tasks. Tasks start in the order they were added.
  TaskId add(Task task);
  void end(TaskId task);
  void end_all();
  /// Ends all tasks once they have spent as much again as so far, and `grace` on top.
  void wind_down(Ticks grace);

  /// Gives the task that calls it this multiple of its first share. Does nothing outside a task.
  static void weigh_own_share(double weight);

  /// Runs until no task is left. Rethrows what a task threw, except for want of memory.
  void run();

  /// Lets the tasks go on, on up to `slots` threads, until they have spent `slice` more.
  void resume(Ticks slice, unsigned slots);
  /// Ends the slice. A task may call this.
  void pause();
  /// Returns once every task has paused or finished: true if all have finished. Throws as run().
  bool wait();

  Ticks spent() const { return spent_; }

 private:
  enum class State : std::uint8_t { waiting, running, finished };
  struct Member {
    Task task;
    State state = State::waiting;
    bool is_ending = false;
    /// Time used, divided by the share. The member that is furthest behind runs next.
    double progress = 0;
    Ticks used = 0;
    Ticks turn_end = 0;
    std::condition_variable wake = {};
    std::thread thread = {};
  };

  void host(Member& member);
  bool keep_going(Member& member, const Effort& effort);
  void charge(Member& member, const Effort& effort);
  void fill_slots();
  void free_memory();
  void mark_all_ending();

  const unsigned most_slots_;
  unsigned slots_;
  const Limits& limits_;
  Ticks budget_;
  std::mutex mutex_;
  std::condition_variable idle_;
  std::deque<Member> members_;
  unsigned running_ = 0;
  bool is_ending_ = false;
  Ticks spent_ = 0;
  Ticks slice_end_ = 0;
  std::exception_ptr failure_;
};

/// How many threads this process may run at once.
unsigned available_cores();

}  // namespace kavy
