module two_ports(input clk, input a, input b);
  reg [1:0] m [0:1];
  initial begin m[0] = 0; m[1] = 0; end
  always @(posedge clk) m[a] <= 1;
  always @(posedge clk) m[b] <= 2;
  assume property (a != b);
  always @* never_both: assert (m[a] != 3);
endmodule
