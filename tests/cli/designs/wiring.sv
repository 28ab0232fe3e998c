// Nets, ports, interfaces, gates and bind.
interface bus_if #(parameter W = 4) (input logic clk);
  logic [W-1:0] data;
  logic valid;
  function automatic logic is_odd(); return data[0]; endfunction
  modport source (output data, valid, input clk);
  modport sink (input data, valid, .low(data[1:0]), import is_odd);
endinterface

module producer (bus_if.source bus, input [3:0] d);
  always_ff @(posedge bus.clk) bus.data <= d;
  assign bus.valid = 1;
endmodule

module consumer (bus_if.sink bus, output [1:0] low, output odd);
  assign low = bus.low;
  assign odd = bus.is_odd();
endmodule

module pad (inout [1:0] pin, input enable, input [1:0] out, output [1:0] seen);
  assign pin = enable ? out : 'z;
  assign seen = pin;
endmodule

module open_drain (input pull, output line);
  assign line = pull ? 1'b0 : 1'bz;
endmodule

module offset #(parameter STEP = 1) (input [3:0] in, output [3:0] out);
  logic [3:0] hidden;
  assign hidden = in + STEP;
  assign out = hidden;
endmodule

module offset_checks #(parameter STEP = 0) (input [3:0] in, hidden);
  always_comb ok_bound: assert (hidden == 4'(in + STEP));
  always_comb bad_bound: assert (hidden >= in);
endmodule
bind offset offset_checks #(STEP) checks (.*);

module old_style (.pair({high, low}), sum);
  input high, low;
  output signed [1:0] sum;
  assign sum = {high, low};
endmodule

primitive majority (output y, input a, b, c);
  table 1 1 ? : 1; 1 ? 1 : 1; ? 1 1 : 1; 0 0 ? : 0; 0 ? 0 : 0; ? 0 0 : 0; endtable
endprimitive

module top (input clk, a, b, c, input [3:0] d);
  bus_if buses [2] (clk);
  wire [1:0] low;
  wire odd;
  producer from (buses[1], d);
  consumer to (buses[1], low, odd);
  always_comb ok_interface: assert (low == buses[1].data[1:0] && odd == low[0] && buses[1].valid);
  always_comb bad_undriven_interface: assert (buses[0].valid);

  wire [1:0] shared, seen;
  pad one (shared, a, d[1:0], seen), other (shared, b, d[3:2], );
  always_comb ok_inout: assert (a == b || seen == (a ? d[1:0] : d[3:2]));
  always_comb bad_clash: assert (!(a && b) || seen == d[1:0]);
  always_comb bad_floating: assert (a || b || seen == 0);
  always_comb ok_z_is_seen: assert ((shared === 2'bzz) == (!a && !b));
  wire maybe = a ? b : 1'bx;
  always_comb ok_x_is_seen: assert ($isunknown(maybe) == !a);

  tri1 line;
  wire pulled;
  wand all;
  wor some;
  open_drain first (a, line), second (b, line), third (c, pulled);
  pullup (pulled);
  assign all = a, all = b, some = a, some = b;
  always_comb ok_wired: assert (line == !(a || b) && pulled == !c && all == (a && b) && some == (a || b));

  wire [3:0] plus_three, ripple, twin;
  offset adder (d, plus_three);
  defparam adder.STEP = 3;
  always_comb ok_defparam: assert (plus_three == d + 4'd3 && adder.hidden == plus_three);
  assign ripple = {ripple[2:0], a} & d;
  alias twin = ripple;
  always_comb ok_no_loop_of_bits: assert (twin[3] == (a && &d));

  wire [3:0] extended, inverted;
  wire voted, parity, buffered;
  old_style old ({a, b}, extended);
  not inverters [3:0] (inverted, d);
  xnor (parity, a, b, c);
  bufif1 (buffered, a, b);
  bufif0 (buffered, c, b);
  majority (voted, a, b, c);
  always_comb ok_ports: assert (extended == {{3{a}}, b});
  always_comb ok_gates: assert (inverted == ~d && parity == ~^{a, b, c} && buffered == (b ? a : c));
  always_comb ok_primitive: assert (voted == ($countones({a, b, c}) >= 2));

  for (genvar g = 0; g < 2; g++) begin : lane
    always_comb ok_label_in_loop: assert (inverted[g] != d[g]);
  end
endmodule
