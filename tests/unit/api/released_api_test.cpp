// A program written against the headers of release 0.1.0, with which it compiles and passes too.
// It names all that they declare, and fills their structs by position. Never adapt it to a change.
#include <gtest/gtest.h>

#include <fstream>
#include <kavy/kavy.hpp>

namespace {

using namespace std::string_literals;

kavy::Model make_model() {
  kavy::ModelBuilder design("toggle");
  const kavy::Bit go = design.input("go");
  const kavy::Bit on = design.latch("on");
  const kavy::Bit off = design.latch("off", true);
  const kavy::Bit spare = design.latch("spare", std::nullopt);
  design.set_next(on, design.make_xor(on, go));
  design.set_next(off, design.make_ite(go, on, off));
  design.assume(design.make_or(spare, kavy::Bit::constant(false)));
  design.assume_fair(go);
  design.assert_always("exclusive", !design.make_and(on, off));
  design.assert_always("stays_off", off);
  design.cover("is_on", on);
  design.assert_recurs("comes_on", on);
  design.assert_recurs("never", kavy::Bit::constant(false));
  return design.build();
}

kavy::Verification verify_text(const kavy::Model& model, const std::string& text) {
  const std::string file = testing::TempDir() + "kavy_released_evidence";
  std::ofstream(file, std::ios::binary) << text;
  return kavy::verify(model, file, kavy::Options());
}

TEST(ReleasedApi, StructsAndEnumeratorsKeepTheirOrder) {
  const kavy::LoadOptions load{"top", {"A=1"}, {"include"}, {"N=2"}, {"rst"}};
  EXPECT_EQ(load.top + load.defines[0] + load.include_directories[0] + load.parameters[0] +
                load.resets[0],
            "topA=1includeN=2rst");
  const std::atomic<bool> cancel = false;
  const kavy::Options options{kavy::Engine::pdr,
                              kavy::SelSearch::top_down,
                              2,
                              1.5,
                              64,
                              &cancel,
                              7,
                              9,
                              {"p"},
                              false,
                              {"ctg"}};
  EXPECT_TRUE(options.engine == kavy::Engine::pdr && options.sel == kavy::SelSearch::top_down &&
              options.threads == 2 && options.timeout_seconds == 1.5 &&
              options.memory_megabytes == 64 && options.cancel == &cancel &&
              options.max_depth == 7 && options.seed == 9 && options.properties[0] == "p" &&
              !options.simplify && options.disabled_techniques[0] == "ctg");
  const kavy::Result result{{3, "p", kavy::PropertyKind::cover, "f.v:1"},
                            kavy::Verdict::unknown,
                            4,
                            "bmc",
                            "timeout",
                            nullptr};
  EXPECT_TRUE(result.property.index == 3 && result.property.source == "f.v:1" &&
              result.depth == 4 && result.engine == "bmc" && result.reason == "timeout" &&
              !result.evidence);
  const kavy::Iteration iteration{"kavy", 1, kavy::Sel{2, 3}, 4};
  EXPECT_TRUE(iteration.engine == "kavy" && iteration.depth == 1 && iteration.sel->level == 2 &&
              iteration.sel->k == 3 && iteration.lemmas == 4);
  const kavy::Verification verification{kavy::Verification::Kind::certificate, "flaw"};
  EXPECT_FALSE(verification.valid());

  const auto counts_from_zero = [](auto... values) {
    int expected = 0;
    return ((static_cast<int>(values) == expected++) && ...);
  };
  using kavy::Engine, kavy::ModelFormat, kavy::PropertyKind, kavy::SelSearch, kavy::Verdict;
  EXPECT_TRUE(counts_from_zero(Engine::automatic, Engine::kavy, Engine::vanilla, Engine::avy,
                               Engine::pdr, Engine::kind, Engine::bmc));
  EXPECT_TRUE(counts_from_zero(SelSearch::adaptive, SelSearch::top_down, SelSearch::bottom_up));
  EXPECT_TRUE(counts_from_zero(ModelFormat::aiger, ModelFormat::btor2, ModelFormat::verilog));
  EXPECT_TRUE(counts_from_zero(PropertyKind::safety, PropertyKind::cover, PropertyKind::liveness));
  EXPECT_TRUE(counts_from_zero(Verdict::unknown, Verdict::safe, Verdict::unsafe, Verdict::covered,
                               Verdict::unreachable));
}

TEST(ReleasedApi, ChecksAModelAndWritesItsEvidence) {
  const kavy::Model model = make_model();
  std::size_t decided = 0;
  const kavy::Callbacks callbacks{[&](const kavy::Result&) { ++decided; },
                                  [](const kavy::Iteration&) {},
                                  [](const kavy::PropertyInfo&, int) {}, [](const std::string&) {}};
  const std::vector<kavy::Result> results = kavy::check(model, {}, callbacks);
  std::string summary;
  for (const kavy::Result& result : results) {
    summary += std::string(kavy::to_string(result.property.kind)) + ':' +
               std::string(kavy::to_string(result.verdict)) + ' ';
  }
  ASSERT_EQ(summary, "safety:safe safety:unsafe cover:covered liveness:safe liveness:unsafe ");
  EXPECT_EQ(decided, 5U);

  const kavy::Result& failure = results[1];
  EXPECT_TRUE(failure.has_trace() && !failure.has_proof());
  EXPECT_EQ(kavy::signal_values(failure, "off"), (std::vector{"1"s, "0"s}));
  EXPECT_NE(kavy::vcd_text(failure).find("$enddefinitions"), std::string::npos);
  EXPECT_NE(kavy::trace_table(failure).find("off"), std::string::npos);
  EXPECT_TRUE(kavy::loop_start(results[4]) && !kavy::loop_start(failure));
  const kavy::Verification replayed = verify_text(model, kavy::witness_text(failure));
  EXPECT_TRUE(replayed.kind == kavy::Verification::Kind::witness && replayed.flaw.empty());

  for (const std::size_t proved : {0, 3}) {
    const std::span<const kavy::Result> proof(&results[proved], 1);
    const kavy::Model about =
        kavy::Model::parse(kavy::certified_model_aiger(proof, kavy::AigerEncoding::ascii), "about");
    EXPECT_TRUE(
        verify_text(about, kavy::certificate_aiger(proof, kavy::AigerEncoding::binary)).valid());
    EXPECT_NE(kavy::invariant_text(proof).find(proof[0].property.name), std::string::npos);
  }
  EXPECT_THROW(kavy::witness_text(results[0]), std::invalid_argument);
}

TEST(ReleasedApi, ReadsAModelAndReportsErrors) {
  const kavy::Model model = kavy::Model::parse("aag 1 1 0 1 0\n2\n2\no0 out\n", "m", {}, {});
  const auto [inputs, latches, gates] = model.size();
  EXPECT_TRUE(model.name() == "m" && model.format() == kavy::ModelFormat::aiger && inputs == 1 &&
              latches + gates == 0 && model.warnings().empty() && model.included_files().empty());
  EXPECT_EQ(model.select({"b0"})[0].name, model.properties()[0].name);
  EXPECT_THROW(kavy::Model::load({"no such file"}, kavy::LoadOptions(), kavy::Options()),
               kavy::InputError);
  static_assert(std::is_base_of_v<std::runtime_error, kavy::Stopped>);
  EXPECT_FALSE(kavy::version().empty());
  EXPECT_GT(kavy::resident_megabytes(), 0U);
}

}  // namespace
