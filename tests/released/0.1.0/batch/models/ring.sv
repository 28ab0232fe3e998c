module ring (input clk, input step);
  reg [3:0] token = 1;
  always @(posedge clk) if (step) token <= {token[2:0], token[3]};
  always @* begin
    one_hot: assert (token != 0 && (token & (token - 4'd1)) == 0);
    never_last: assert (!token[3]);
    halfway: cover (token[2]);
  end
endmodule
