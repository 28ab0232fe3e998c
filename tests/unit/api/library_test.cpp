#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "kavy/kavy.hpp"

namespace kavy {
namespace {

/// Counts the steps in which "tick" is high, and wraps around.
std::vector<Bit> add_counter(ModelBuilder& design, Bit tick, int width) {
  std::vector<Bit> bits;
  Bit carry = tick;
  for (int i = 0; i < width; ++i) {
    const Bit bit = bits.emplace_back(design.latch("count[" + std::to_string(i) + "]"));
    design.set_next(bit, design.make_xor(bit, carry));
    carry = design.make_and(bit, carry);
  }
  return bits;
}

Model model_with_every_verdict() {
  ModelBuilder design;
  const std::vector<Bit> count = add_counter(design, design.input("tick"), 2);
  const Bit on = design.latch("on", true);
  design.assert_always("stays_on", on);
  design.assert_always("below_three", !design.make_and(count[0], count[1]));
  design.cover("reaches_two", count[1]);
  design.cover("goes_off", !on);
  return design.build();
}

TEST(Library, ReportsEachVerdictOnceAndPrintsNothing) {
  std::vector<std::string> heard;
  Callbacks callbacks;
  callbacks.on_result = [&](const Result& result) { heard.push_back(result.property.name); };
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  const std::vector<Result> results = check(model_with_every_verdict(), {}, callbacks);
  EXPECT_EQ(testing::internal::GetCapturedStdout() + testing::internal::GetCapturedStderr(), "");
  std::string verdicts;
  for (const Result& result : results) verdicts += std::string(to_string(result.verdict)) + " ";
  EXPECT_EQ(verdicts, "safe unsafe covered unreachable ");
  EXPECT_EQ(heard.size(), 4U);
}

TEST(Library, EvidenceOutlivesItsModel) {
  const std::vector<Result> results = check(model_with_every_verdict());
  EXPECT_EQ(signal_values(results[1], "count"), (std::vector<std::string>{"00", "01", "10", "11"}));
  EXPECT_TRUE(witness_text(results[2]).starts_with("1\nb2\n001\n1\n1\n"));
  const std::vector<Result> proofs = {results[0], results[3]};
  const Model certificate = Model::parse(certificate_aiger(proofs, AigerEncoding::binary), "c");
  EXPECT_EQ(check(certificate).at(0).verdict, Verdict::safe);
  EXPECT_THROW(witness_text(results[0]), std::invalid_argument);
  EXPECT_THROW(signal_values(results[1], "nothing"), std::invalid_argument);
  EXPECT_THROW(certificate_aiger(results, AigerEncoding::ascii), std::invalid_argument);
}

TEST(Library, LivenessNeedsFairness) {
  ModelBuilder design;
  const Bit tick = design.input("tick");
  design.assert_recurs("wraps", add_counter(design, tick, 2)[1]);
  const Result stalls = check(design.build()).at(0);
  ASSERT_EQ(stalls.verdict, Verdict::unsafe);
  EXPECT_EQ(signal_values(stalls, "tick").at(loop_start(stalls).value()), "0");
  design.assume_fair(tick);
  EXPECT_EQ(check(design.build()).at(0).verdict, Verdict::safe);
}

TEST(Library, ACallbackCanCancel) {
  ModelBuilder design;
  design.assert_always("never_full", !add_counter(design, design.input("tick"), 60).back());
  std::atomic<bool> cancel = false;
  Options options;
  options.engine = Engine::bmc;
  options.cancel = &cancel;
  Callbacks callbacks;
  callbacks.on_safe_depth = [&](const PropertyInfo&, int depth) { cancel = cancel || depth >= 5; };
  const Result result = check(design.build(), options, callbacks).at(0);
  EXPECT_EQ(result.verdict, Verdict::unknown);
  EXPECT_EQ(result.reason, "interrupted");
  EXPECT_GE(result.depth, 5);
  EXPECT_THROW(Model::parse("aag 0 0 0 1 0\n0\n", "m", {}, options), Stopped);
}

TEST(Library, RunsTheTasksOfAProject) {
  const std::string file = testing::TempDir() + "kavy_library_test.sby";
  std::ofstream(file) << "[tasks]\nshort default\nlong\n"
                         "[options]\nmode bmc\nshort: depth 3\n"
                         "[script]\nread -formal top.sv\nprep -top top\n"
                         "[file top.sv]\nmodule top(input clk); reg [1:0] n = 0;\n"
                         "always @(posedge clk) n <= n + 1; assert property (n != 3); endmodule\n";
  const SbyProject project = SbyProject::load(file);
  std::filesystem::remove(file);
  EXPECT_EQ(project.tasks().by_default, std::vector<std::string>{"short"});
  for (const std::string& name : project.tasks().all) {
    const SbyTask task = project.task(name);
    const Model model = task.load();
    EXPECT_EQ(task.status(model, task.check(model)),
              name == "short" ? TaskStatus::pass : TaskStatus::fail);
  }
  EXPECT_THROW(project.task(""), InputError);
}

TEST(Library, MisuseThrows) {
  ModelBuilder design;
  const Bit input = design.input("in");
  EXPECT_THROW(design.set_next(input, input), std::invalid_argument);
  EXPECT_THROW(ModelBuilder().assume(input), std::invalid_argument);
  EXPECT_THROW(check(design.build()), InputError);
  EXPECT_THROW(Model::load({}), std::invalid_argument);
  EXPECT_THROW(Model::parse("aag 1", "m"), InputError);
}

}  // namespace
}  // namespace kavy
