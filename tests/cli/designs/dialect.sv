// What Yosys and other checkers add to the language.
module top (input clk, input [3:0] in);
  wire [3:0] each_step = $anyseq, fixed = $anyconst;
  (* keep *) rand reg [3:0] random;
  const rand reg [3:0] random_once;
  (* anyseq *) wire [3:0] marked;
  always @(posedge clk) if (!$initstate) begin
    ok_constants: assert ($stable(fixed) && $stable(random_once));
    bad_anyseq: assert ($stable(each_step[3]));
    bad_anyconst: assert (!fixed[3]);
    bad_rand: assert ($stable(random));
    bad_attribute: assert ($stable(marked));
  end

  initial assume (declared_later == 1);
  always @* restrict (in != 5);
  always @(posedge clk) declared_later <= declared_later;
  reg [3:0] declared_later;
  no_nine: restrict property (in != 9);
  ok_initial_assume: assert property (declared_later == 1);
  ok_restrict: assert property (in != 5 && in != 9);
  always assert ok_named: in != 5;
  always @* ok_eventually: assert (s_eventually declared_later == 1);

  // synthesis translate_off
  bad_under_pragma: assert property (in != 6);
  // synthesis translate_on
`ifndef SYNTHESIS
  bad_for_simulators: assert property (in != 7);
`endif
  ok_four_valued_constants: assert property ((4'b10x1 + 4'd1) === 4'bxxxx && (1'bx & 1'b0) === 1'b0);
  bad_division_by_zero: assert property (4'd8 / in != 4'd7);
endmodule
