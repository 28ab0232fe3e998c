// Registers, resets, latches and memories.
module top (input clk, rst_n, set, we, input [5:0] a, b, input [7:0] d);
  logic started = 0;
  always @(posedge clk) started <= 1;

  wire rst = !rst_n;
  logic [7:0] aliased, unreset;
  always @(posedge clk or negedge rst_n)
    if (rst) aliased <= 8'd3; else begin aliased <= d; unreset <= d; end
  always_comb ok_reset_acts_at_once: assert (rst_n || aliased == 3);
  always @(posedge clk) if (started && !$past(rst_n)) ok_held_in_reset: assert ($stable(unreset));

  logic [7:0] gated = 0;
  always @(posedge clk iff we) gated <= d;
  always @(posedge clk) if (started) ok_iff: assert (gated == ($past(we) ? $past(d) : $past(gated)));
  always @(posedge clk) bad_past_of_step_zero: assert ($past(d) == 0 || started);

  logic [7:0] latched = 0, held = 0;
  always_latch if (we) latched = d;
  always @* held = we ? d : held;
  always_comb ok_latches: assert (latched == held && (!we || held == d));
  always_comb bad_latch_holds: assert (we || latched == 0);

  logic [7:0] ram [0:47] = '{default: 8'd9};
  logic [7:0] shadow = 9;
  (* anyconst *) logic [5:0] watched;
  always @(posedge clk) begin
    if (we) ram[a][3:0] <= d[3:0];
    if (we && a == watched) shadow[3:0] <= d[3:0];
  end
  always @(posedge clk) if (set) begin
    ram[b][7:4] <= d[7:4];
    if (b == watched) shadow[7:4] <= d[7:4];
  end
  always_comb ok_lanes: assert (watched >= 48 || ram[watched] == shadow);
  always_comb bad_beyond_memory: assert (ram[watched] == shadow);

  logic [1:0] raced [64], grid [5:0][1:7];
  always @(posedge clk) raced[a] <= 1;
  always @(posedge clk) raced[b] <= 2;
  always @(posedge clk) if (started) begin
    bad_first_wins: assert (raced[$past(a)] == 1);
    bad_last_wins: assert (raced[$past(b)] == 2);
    ok_no_race: assert ($past(a == b) || raced[$past(a)] == 1);
  end
  initial foreach (grid[r, c]) grid[r][c] = 2'(r + c);
  always_comb if (a < 6 && b inside {[1:7]}) ok_two_dimensions: assert (grid[a][b] == 2'(a + b));

  logic [1:0] cleared [64], written_at_once [64], computed [64];
  always @(posedge clk or negedge rst_n) if (!rst_n) cleared <= '{default: 0}; else cleared[a] <= 1;
  always_comb ok_memory_with_reset: assert (rst_n || cleared[b] == 0);
  always @(posedge clk) begin
    written_at_once[a] = d[1:0];
    ok_blocking_memory: assert (a != b || written_at_once[b] == d[1:0]);
  end
  always_comb foreach (computed[j]) computed[j] = 2'(j) ^ d[1:0];
  always_comb ok_combinational_array: assert (computed[a] == (a[1:0] ^ d[1:0]));

  int total, count = 1;
  initial begin
    static int sum = 5;
    while (count < 4) sum += count++;
    total = sum;
  end
  always_comb ok_declared_values_come_first: assert (total == 11 && count == 4);

  bit [3:0] two_state [64];
  logic [3:0] partly;
  initial partly[1:0] = 2;
  always @(posedge clk) partly <= partly;
  always_comb ok_two_state_memory: assert (two_state[a] == 0);
  always_comb ok_initialised_part: assert (partly[1:0] == 2);
  always_comb bad_uninitialised_part: assert (partly[3:2] == 0);
endmodule
