// Structs, unions, enums and arrays of every shape.
package shapes;
  typedef struct packed { logic [3:0] tag; logic signed [3:0] delta; } word_t;
  typedef struct { logic [2:0] a = 3'd5; bit [1:0] b; logic [3:0] c [2]; } record_t;
  typedef union packed { word_t word; logic [1:0][3:0] nibbles; } view_t;
  typedef enum logic [2:0] { IDLE = 1, BUSY = 4, DONE = 6 } state_t;
  localparam logic [7:0] TABLE [3:0] = '{8'd40, 8'd30, 8'd20, 8'd10};
  localparam logic [3:0] MASK = '{3: 1'b1, default: 1'b0};
  localparam word_t ZERO = '{default: '0};
endpackage

module reverse #(parameter type T = logic, parameter int N = 2) (input T in [N], output T out [N-1:0]);
  assign out = in;
endmodule

module top import shapes::*; (input clk, input [7:0] in, input [1:0] i, input signed [2:0] s);
  word_t queue [3] = '{default: ZERO};
  word_t mirrored [2:0];
  reverse #(word_t, 3) copy (queue, mirrored);
  always_ff @(posedge clk) queue[i] <= in;
  always_comb ok_array_port: assert (mirrored[2] == queue[0] && mirrored[0] == queue[2]);
  always_comb bad_last_element: assert (queue[2].tag == 0);
  always_comb ok_signed_member: assert (queue[1].delta < 8 && $bits(queue[1].tag) == 4);

  view_t view;
  assign view.word = in;
  always_comb ok_union: assert (view.nibbles[1] == in[7:4] && view.word.delta == $signed(in[3:0]));

  record_t record;
  always_comb ok_member_defaults: assert (record.a == 5 && record.b == 0);
  always_comb bad_member_without_default: assert (record.c[1] == 0);

  logic [3:0] down [2:0], up [0:2];
  logic [2:0][3:0] packed_down;
  logic [0:2][3:0] packed_up;
  assign down = '{2: in[3:0], 0: 4'd1, default: 4'd9};
  assign up = '{2: in[3:0], 0: 4'd1, default: 4'd9};
  assign packed_down = '{2: in[3:0], 0: 4'd1, default: 4'd9};
  assign packed_up = '{2: in[3:0], 0: 4'd1, default: 4'd9};
  always_comb ok_keys_down: assert (down[2] == in[3:0] && down[1] == 9 && down[0] == 1);
  always_comb ok_keys_up: assert (up[2] == in[3:0] && up[1] == 9 && up[0] == 1);
  always_comb ok_keys_packed_down: assert (packed_down == {in[3:0], 8'h91});
  always_comb ok_keys_packed_up: assert (packed_up == {8'h19, in[3:0]});
  localparam logic [3:0] KEYED [2:0] = '{2: 4'd7, 0: 4'd1, default: 4'd9};
  always_comb ok_keys_in_parameter: assert (KEYED[2] == 7 && KEYED[0] == 1);
  if (MASK[3]) always_comb ok_keys_in_package: assert (MASK == 8);

  always_comb ok_table: assert (TABLE[i] == 10 * (i + 1));
  logic [3:0] around_zero [-2:1];
  assign around_zero = '{4'd1, 4'd2, 4'd3, 4'd4};
  always_comb ok_negative_index: assert (!(s inside {[-2:1]}) || around_zero[s] == 4'(s + 3));
  always_comb bad_index_out_of_range: assert (around_zero[s] inside {[1:4]});
  logic [3:0] upper_half [2];
  assign upper_half = around_zero[0:1];
  always_comb ok_slice_of_array: assert (upper_half[0] == 3 && upper_half[1] == 4);
  always_comb ok_inside_array: assert ((in[3:0] inside {around_zero}) == (in[3:0] >= 1 && in[3:0] <= 4));
  always_comb ok_reductions: assert (around_zero.sum() == 10 && around_zero.xor() with (item[0]) == 0);

  state_t state = IDLE;
  always_ff @(posedge clk) state <= state.next();
  always_comb ok_enum_steps: assert (state inside {IDLE, BUSY, DONE} && state.next().prev() == state);
  always_comb bad_enum_wraps: assert (state != state.last());

  logic [7:0] bits_reversed, unpacked_from;
  logic [4:0] odd_blocks, odd_unpacked;
  logic [3:0] high, low;
  assign bits_reversed = {<<{in}};
  assign odd_blocks = {<<2{in[4:0]}};
  assign {<<2{odd_unpacked}} = odd_blocks;
  assign {>>{high, low}} = in;
  wire [11:0] left_aligned = {>>{in}};
  always_comb ok_stream_bits: assert (bits_reversed[0] == in[7] && bits_reversed[6] == in[1]);
  always_comb ok_stream_blocks: assert (odd_blocks == {in[1:0], in[3:2], in[4]} && odd_unpacked == in[4:0]);
  always_comb ok_stream_sides: assert ({high, low} == in && left_aligned == {in, 4'd0});

  logic [0:7] ascending;
  assign ascending = in;
  always_comb ok_ascending: assert (ascending[i +: 2] == in[7 - i -: 2] && ascending[4 + i -: 3] == in[3 - i +: 3]);
  let both(x, y) = x && y;
  always_comb ok_let: assert (both(in[0], in[1]) == &in[1:0]);
endmodule
