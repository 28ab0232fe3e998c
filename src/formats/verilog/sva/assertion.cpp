#include "formats/verilog/sva/assertion.hpp"

namespace kavy::sva {
namespace {

void map_node(NodeId& node, const NodeMap& map) {
  if (node != kNoNode) node = map(node);
}

void map_nodes(Expr& expr, const NodeMap& map) {
  map_node(expr.condition, map);
  for (LocalAssignment& assignment : expr.assignments) map_node(assignment.value, map);
  for (Expr& operand : expr.operands) map_nodes(operand, map);
}

}  // namespace

void map_nodes(Assertion& assertion, const NodeMap& map) {
  for (Local& local : assertion.locals) map_node(local.placeholder, map);
  for (Clock& clock : assertion.clocks) {
    for (Edge& edge : clock.edges) map_node(edge.signal, map);
    map_node(clock.enable, map);
  }
  map_node(assertion.enable, map);
  map_node(assertion.disable, map);
  map_nodes(assertion.property, map);
}

}  // namespace kavy::sva
