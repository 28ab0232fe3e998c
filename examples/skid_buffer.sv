// A register stage for a valid/ready stream. A word that arrives while the output is stalled waits
// in `spare`. With -D BUG the next word overwrites it there.
module skid_buffer #(
    parameter int WIDTH = 8
) (
    input logic clk, rst,
    input logic in_valid,
    input logic [WIDTH-1:0] in_data,
    output logic in_ready,
    output logic out_valid,
    output logic [WIDTH-1:0] out_data,
    input logic out_ready
);
  logic spare_valid;
  logic [WIDTH-1:0] spare;

  wire enters = in_valid && in_ready;
  wire leaves = out_valid && out_ready;
  wire stalled = out_valid && !out_ready;
  assign in_ready = !spare_valid;

  always_ff @(posedge clk)
    if (rst) begin
      {out_valid, spare_valid} <= '0;
    end else if (!stalled) begin
      out_valid <= spare_valid || in_valid;
      out_data <= spare_valid ? spare : in_data;
      spare_valid <= 1'b0;
`ifdef BUG
    end else if (in_valid) begin
`else
    end else if (enters) begin
`endif
      spare_valid <= 1'b1;
      spare <= in_data;
    end

  default clocking @(posedge clk); endclocking
  default disable iff (rst);

  // A word that enters when `condition` holds is number `position` of those that leave after it.
  property delivered(condition, position);
    logic [WIDTH-1:0] word;
    (enters && condition, word = in_data) |=> leaves[->position] ##0 out_data == word;
  endproperty

  receiver: assume property (out_valid |-> ##[0:3] out_ready);

  holds_output: assert property (stalled |=> out_valid && $stable(out_data));
  short_wait:   assert property (in_valid |-> ##[0:3] in_ready);
  passes_word:  assert property (delivered(!stalled, 1));
  keeps_word:   assert property (delivered(stalled, 2));
  full_speed:   cover property ((enters && leaves)[*3]);
endmodule
