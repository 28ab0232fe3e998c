// Loops, jumps, functions, tasks and every kind of case.
module top (input clk, input [7:0] in, input [2:0] n);
  function automatic int first_one(input logic [7:0] v);
    for (int i = 0; i < 8; i++) if (v[i]) return i;
    return -1;
  endfunction
  function automatic int factorial(input int k);
    return k <= 1 ? 1 : k * factorial(k - 1);
  endfunction
  function automatic void swap(ref logic [3:0] a, ref logic [3:0] b);
    {a, b} = {b, a};
  endfunction
  task split(input [7:0] v, output [3:0] high, output signed [3:0] low, inout [3:0] calls);
    {high, low} = v;
    calls++;
  endtask
  function automatic logic counted(inout int calls);
    calls++;
    return 1;
  endfunction

  int ones, skipped, length, rounds, found, effects;
  logic [7:0] rest, wide;
  logic [3:0] x, y, calls, grid [2][1:0];
  always_comb begin
    ones = 0;
    foreach (in[i]) begin
      if (!in[i]) continue;
      ones += 1;
    end
    ok_continue: assert (ones == $countones(in));

    for (skipped = 0; skipped < 8; skipped++) if (in[skipped]) break;
    ok_break: assert (in == 0 ? skipped == 8 : skipped == first_one(in));
    bad_return: assert (first_one(in) >= 0);

    rest = in;
    length = 0;
    while (rest != 0) begin rest >>= 1; length++; end
    ok_while: assert (length == $clog2(in + 1));

    rounds = 0;
    repeat (n) rounds += 2;
    do rounds++; while (0);
    ok_repeat: assert (rounds == 2 * n + 1);

    found = -1;
    begin : search
      foreach (grid[r, c]) begin
        grid[r][c] = 0;
        if (in[2 * r + c]) begin found = 2 * r + c; disable search; end
      end
    end
    ok_disable: assert (found == (in[1] ? 1 : in[0] ? 0 : in[3] ? 3 : in[2] ? 2 : -1));

    calls = 3;
    split(in, x, wide, calls);
    ok_outputs: assert (x == in[7:4] && wide == {{4{in[3]}}, in[3:0]} && calls == 4);
    y = 2;
    swap(x, y);
    ok_references: assert (x == 2 && y == in[7:4]);
    ok_recursion: assert (factorial(5) == 120);

    effects = 0;
    if (in[0] && counted(effects)) effects += 10;
    ok_short_circuit: assert (effects == (in[0] ? 11 : 0));
  end

  logic [1:0] by_z, by_x, by_set, by_first, full;
  always_comb begin
    casez (n) 3'b1??: by_z = 2; 3'b0x1: by_z = 3; 3'b01?: by_z = 1; default: by_z = 0; endcase
    casex (n) 3'b1xx: by_x = 2; 3'b01z: by_x = 1; default: by_x = 0; endcase
    case (n) inside [4:$]: by_set = 2; 3'b01?: by_set = 1; default: by_set = 0; endcase
    by_first = 0;
    unique case (1'b1) n[2]: by_first = 2; n[1]: by_first = 1; endcase
    case (n[0]) 0: full = 0; 1: full = 1; endcase
    full = full + 1;
  end
  always_comb ok_cases: assert (by_z == (n[2] ? 2 : n[1]) && by_x == by_z && by_set == by_z && by_first == by_z);
  always_comb ok_full_case: assert (full == n[0] + 1);

  for (genvar g = 0; g < 2; g++) begin : lane
    logic above;
    always @* begin
      above = 0;
      // For the last lane the range is reversed.
      if (g < 1) above = |in[1:g + 1];
    end
    always_comb ok_dead_range: assert (above == (g == 0 && in[1]));
  end

  // Both blocks count with k.
  integer k;
  logic [3:0] left = 0, right = 0;
  logic started = 0;
  always @(posedge clk) for (k = 0; k < 4; k = k + 1) left[k] <= in[3 - k];
  always @* for (k = 0; k < 4; k = k + 1) right[k] = left[3 - k];
  always @(posedge clk) begin
    started <= 1;
    for (k = 0; k < 4; k = k + 1) if (started) ok_past_in_loop: assert (right[k] == $past(in[k]));
    for (int j = 0; j < 4; j++) bad_in_one_round: assert (j != 2 || !in[j]);
  end

  logic [3:0] errors = 0;
  always @(posedge clk) begin
    bad_with_action: assert (in != 7) else begin errors <= 1; $error("seven"); end
    bad_action_runs: assert (errors == 0);
    if (n == 3) bad_error: $error("three");
    if (by_z == 3) ok_fatal: $fatal(1);
  end
  ok_deferred: assert final (by_z < 3);
  bad_deferred: assert #0 (by_z < 2);
endmodule
