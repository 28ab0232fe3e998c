// Steps are moments here.
module top (input fast, slow, enable, input [3:0] d);
  logic [3:0] steps = 0, before_now = 0, rising = 0, both = 0, behind_gate = 0;
  logic started = 0, level = 0, open = 0;
  logic [3:0] history [64];
  always @($global_clock) begin
    started <= 1;
    before_now <= d;
    history[0] <= d;
    if (steps != 15) steps <= steps + 1;
    ok_global_clock: assert (started == !$initstate && (!started || before_now == $past(d)));
    if (started) ok_global_memory: assert (history[0] == before_now);
  end

  always @(posedge fast) rising <= d;
  always @(edge slow) begin both <= d; level <= slow; end
  always_latch if (!fast) open = enable;
  wire gated = fast && open;
  always @(posedge gated) behind_gate <= d;
  always @($global_clock) if (started) begin
    ok_rising: assert (rising == ($rose(fast) ? $past(d) : $past(rising)));
    ok_both_edges: assert (both == ($changed(slow) ? $past(d) : $past(both)));
    ok_clock_is_read_after_its_edge: assert ($stable(slow) || level == slow);
    ok_gated: assert ($stable(behind_gate) || ($rose(fast) && $past(enable)));
    bad_gated: assert (behind_gate == rising);
  end
  always @(posedge slow) bad_other_clock: assert (rising == both);
endmodule
