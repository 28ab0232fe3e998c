// A round-robin arbiter. With -D BUG the last winner keeps the priority, so others can starve.
module arbiter #(
    parameter CLIENTS = 4
) (
    input clk,
    input rst_n,
    input [CLIENTS-1:0] request,
    output [CLIENTS-1:0] grant
);
  // The clients that come before all others in this cycle.
  reg [CLIENTS-1:0] preferred;

  wire [CLIENTS-1:0] urgent = request & preferred;
  wire [CLIENTS-1:0] candidates = urgent != 0 ? urgent : request;
  assign grant = candidates & -candidates;

  always @(posedge clk or negedge rst_n)
    if (!rst_n) preferred <= 0;
`ifdef BUG
    else if (grant != 0) preferred <= ~(grant - 1);
`else
    else if (grant != 0) preferred <= ~(grant - 1) << 1;
`endif

  default clocking @(posedge clk); endclocking
  default disable iff (!rst_n);

  one_at_a_time: assert property ($onehot0(grant));
  only_on_request: assert property ((grant & ~request) == 0);

  // The checker picks the client, so these stand for every one.
  (* anyconst *) reg [$clog2(CLIENTS)-1:0] client;
  wire waiting = request[client] && !grant[client];
  assume property (client < CLIENTS);

  bounded_wait: assert property (waiting |-> ##[1:CLIENTS-1] !waiting);
  no_starvation: assert property (request[client] |-> s_eventually !waiting);
  longest_wait: cover property (waiting[*CLIENTS-1]);
endmodule
