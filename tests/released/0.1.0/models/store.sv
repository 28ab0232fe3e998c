module store (input clk, input write, input [1:0] address, input [3:0] data);
  reg [3:0] cells [0:3];
  reg [1:0] last_address;
  reg [3:0] last_data;
  reg written = 0;
  always @(posedge clk) begin
    if (write) begin
      cells[address] <= data;
      last_address <= address;
      last_data <= data;
      written <= 1;
    end
    if (written) kept: assert (cells[last_address] == last_data);
    if (written) all_alike: assert (cells[address] == last_data);
  end
endmodule
