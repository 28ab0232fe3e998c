#include "search/scheduler.hpp"

#include <sched.h>

#include <algorithm>
#include <ctime>
#include <new>
#include <system_error>

namespace kavy {
namespace {

/// Turns start short, for easy circuits, and grow so that caches are refilled less often.
constexpr Ticks kShortestTurn = 4 * kTicksPerMillisecond;
constexpr Ticks kLongestTurn = 100 * kTicksPerMillisecond;

/// Multiplies the share of the task on this thread.
thread_local double own_weight = 1;

Ticks thread_time() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return (static_cast<Ticks>(time.tv_sec) * 1'000'000 + time.tv_nsec / 1000) *
         kTicksPerMillisecond / 1000;
}

}  // namespace

unsigned available_cores() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  return std::max(1U, std::thread::hardware_concurrency());
}

Scheduler::Scheduler(unsigned slots, const Limits& limits, Ticks budget)
    : most_slots_(slots), slots_(slots), limits_(limits), budget_(budget) {}

Scheduler::~Scheduler() {
  {
    std::unique_lock lock(mutex_);
    mark_all_ending();
    fill_slots();
    idle_.wait(lock, [&] { return running_ == 0; });
  }
  for (Member& member : members_) {
    if (member.thread.joinable()) member.thread.join();
  }
}

Scheduler::TaskId Scheduler::add(Task task) {
  const std::scoped_lock lock(mutex_);
  double progress = 0;
  for (const Member& other : members_) {
    if (other.state == State::running) progress = std::max(progress, other.progress);
  }
  Member& member = members_.emplace_back();
  member.task = std::move(task);
  member.progress = progress + static_cast<double>(member.task.delay);
  member.is_ending = is_ending_;
  return members_.size() - 1;
}

void Scheduler::end(TaskId task) {
  const std::scoped_lock lock(mutex_);
  members_[task].is_ending = true;
}

void Scheduler::end_all() {
  const std::scoped_lock lock(mutex_);
  mark_all_ending();
}

void Scheduler::wind_down(Ticks grace) {
  const std::scoped_lock lock(mutex_);
  budget_ = std::min(budget_, 2 * spent_ + grace);
}

void Scheduler::weigh_own_share(double weight) { own_weight = weight; }

void Scheduler::mark_all_ending() {
  is_ending_ = true;
  for (Member& member : members_) member.is_ending = true;
}

void Scheduler::run() {
  resume(~Ticks{0}, most_slots_);
  wait();
}

void Scheduler::resume(Ticks slice, unsigned slots) {
  const std::scoped_lock lock(mutex_);
  slice_end_ = spent_ + std::min(slice, ~spent_);
  slots_ = std::min(slots, most_slots_);
  fill_slots();
}

void Scheduler::pause() {
  const std::scoped_lock lock(mutex_);
  slice_end_ = 0;
}

bool Scheduler::wait() {
  std::unique_lock lock(mutex_);
  idle_.wait(lock, [&] { return running_ == 0; });
  if (failure_) std::rethrow_exception(failure_);
  return std::ranges::all_of(members_,
                             [](const Member& member) { return member.state == State::finished; });
}

void Scheduler::fill_slots() {
  while (running_ < slots_) {
    Member* next = nullptr;
    const auto rank = [](const Member& member) {
      return std::pair(!member.is_ending, member.progress);
    };
    for (Member& member : members_) {
      if (member.state == State::waiting && (next == nullptr || rank(member) < rank(*next)))
        next = &member;
    }
    if (next == nullptr || (spent_ >= slice_end_ && !next->is_ending)) break;
    next->state = State::finished;
    if (!next->thread.joinable()) {
      if (next->is_ending) continue;
      try {
        next->thread = std::thread([this, next] { host(*next); });
      } catch (const std::system_error&) {
        continue;  // No memory for its stack.
      }
    }
    next->state = State::running;
    next->turn_end = next->used + std::clamp(next->used / 8, kShortestTurn, kLongestTurn);
    next->wake.notify_one();
    ++running_;
  }
  if (running_ == 0) idle_.notify_one();
}

void Scheduler::host(Member& member) {
  Effort effort([&] { return keep_going(member, effort); });
  std::exception_ptr failure;
  try {
    member.task.work(effort);
  } catch (const Interrupted&) {
    // The scheduler knows why.
  } catch (const std::bad_alloc&) {
    // The other tasks may get by with what this one has freed.
  } catch (...) {
    failure = std::current_exception();
  }
  const std::scoped_lock lock(mutex_);
  charge(member, effort);
  if (failure) {
    failure_ = failure;
    mark_all_ending();
  }
  member.state = State::finished;
  --running_;
  fill_slots();
}

void Scheduler::charge(Member& member, const Effort& effort) {
  const Ticks now = most_slots_ == 1 ? effort.spent() : thread_time();
  const Ticks fresh = now - std::exchange(member.used, now);
  member.progress += static_cast<double>(fresh) / (member.task.share * own_weight);
  spent_ += fresh;
}

bool Scheduler::keep_going(Member& member, const Effort& effort) {
  std::unique_lock lock(mutex_);
  charge(member, effort);
  if (spent_ >= budget_ || limits_.reached()) mark_all_ending();
  free_memory();
  if (!member.is_ending && (member.used >= member.turn_end || spent_ >= slice_end_)) {
    member.state = State::waiting;
    --running_;
    fill_slots();
    member.wake.wait(lock, [&] { return member.state == State::running; });
  }
  return !member.is_ending;
}

void Scheduler::free_memory() {
  Member* hungriest = nullptr;
  for (Member& member : members_) {
    if (member.state == State::finished || member.used == 0) continue;
    if (member.is_ending) {
      // It frees its memory as soon as it gets a turn.
      for (Member& other : members_) other.turn_end = 0;
      return;
    }
    if (hungriest == nullptr || member.task.appetite > hungriest->task.appetite)
      hungriest = &member;
  }
  if (hungriest == nullptr || !limits_.memory_exceeded()) return;
  hungriest->is_ending = true;
}

}  // namespace kavy
