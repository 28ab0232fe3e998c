// Ten checks, each as a concurrent assertion and, under BY_HAND, as counters and shift registers.

// Delays a bit by N cycles, in a ring of slots.
module ring_delay #(N = 12) (input clk, in, output out);
  logic [N-1:0] slots = 0;
  logic [$clog2(N)-1:0] at = 0;
  assign out = slots[at];
  always_ff @(posedge clk) begin
    slots[at] <= in;
    at <= at == N - 1 ? 0 : at + 1;
  end
endmodule

module fixed_latency (input clk, in);
  wire middle, out;
  ring_delay first (clk, in, middle);
  ring_delay second (clk, middle, out);
`ifdef BY_HAND
  logic [23:0] sent = 0;
  always_ff @(posedge clk) begin
    sent <= {sent[22:0], in};
    if (sent[23]) assert (out);
  end
`else
  assert property (@(posedge clk) in |-> ##24 out);
`endif
endmodule

// Answers when its time is up, or earlier if it is told to.
module server #(TIME = 1) (input clk, req, hurry, output ack);
  logic [7:0] left = 0;
  assign ack = left == 1 || (left != 0 && hurry);
  always_ff @(posedge clk)
    if (left == 0 || ack) left <= req ? TIME : 0;
    else left <= left - 1;
endmodule

module answers #(TIME = 1, LIMIT = 1) (input clk, req, hurry);
  wire ack;
  server #(TIME) unit (clk, req, hurry, ack);
`ifdef BY_HAND
  logic [$clog2(LIMIT+1)-1:0] waited = 0;
  always_ff @(posedge clk) begin
    waited <= waited != 0 && !ack ? waited + 1 : req;
    if (waited == LIMIT) assert (ack);
  end
`else
  assert property (@(posedge clk) req |-> ##[1:LIMIT] ack);
`endif
endmodule

module window (input clk, req, hurry);
  answers #(60, 60) check (.*);
endmodule

module window_missed (input clk, req, hurry);
  answers #(201, 200) check (.*);
endmodule

module long_run (input clk, req, hurry);
  wire ack;
  server #(50) unit (clk, req, hurry, ack);
  wire waiting = unit.left != 0 && !ack;
`ifdef BY_HAND
  logic [5:0] run = 0;
  always_ff @(posedge clk) begin
    run <= waiting ? run + 1 : 0;
    if (run == 49) assert (!waiting);
  end
`else
  assert property (@(posedge clk) waiting[*49] |=> !waiting);
`endif
endmodule

module burst (input clk, start, beat);
  logic [6:0] left = 0;
  wire idle = left == 0;
  always_ff @(posedge clk) left <= idle ? (start ? 32 : 0) : left - beat;
`ifdef BY_HAND
  logic active = 0, ended = 0;
  logic [4:0] beats = 0;
  always_ff @(posedge clk) begin
    ended <= active && beat && beats == 31;
    if (active && beat) {active, beats} <= {beats != 31, beats + 5'd1};
    if (start && idle) active <= 1;
    assert (!(active && idle) && !(ended && !idle));
  end
`else
  assert property (@(posedge clk) start && idle |=> (!idle throughout beat[->32]) ##1 idle);
`endif
endmodule

module assumed_window (input clk, want, ack);
  logic pending = 0;
  logic [7:0] watchdog = 0;
  wire req = want && !pending;
  always_ff @(posedge clk) begin
    pending <= req || (pending && !ack);
    watchdog <= pending && !ack ? watchdog + 1 : 0;
  end
`ifdef BY_HAND
  logic [5:0] waited = 0;
  always_ff @(posedge clk) begin
    waited <= waited != 0 && !ack ? waited + 1 : req;
    if (waited == 50) assume (ack);
    assert (watchdog < 50);
  end
`else
  assume property (@(posedge clk) req |-> ##[1:50] ack);
  assert property (@(posedge clk) watchdog < 50);
`endif
endmodule

// Four stages that scramble a word, and undo that.
module data_latency (input clk, valid, input [7:0] in);
  logic [7:0] a, b, c, out;
  always_ff @(posedge clk) begin
    a <= in + 8'd37;
    b <= {a[4:0], a[7:5]} ^ 8'h5a;
    c <= {b[2:0], b[7:3]} ^ 8'h4b;
    out <= c - 8'd37;
  end
`ifdef BY_HAND
  logic [3:0] valids = 0;
  logic [3:0][7:0] sent;
  always_ff @(posedge clk) begin
    valids <= {valids[2:0], valid};
    sent <= {sent[2:0], in};
    if (valids[3]) assert (out == sent[3]);
  end
`else
  property carried;
    logic [7:0] sent;
    (valid, sent = in) |-> ##4 out == sent;
  endproperty
  assert property (@(posedge clk) carried);
`endif
endmodule

module data_order (input clk, push, pop, pick, input [3:0] in);
  logic [3:0] slots[4];
  logic [2:0] head = 0, tail = 0;
  wire enters = push && tail != (head ^ 3'd4);
  wire leaves = pop && tail != head;
  wire [3:0] out = slots[head[1:0]];
  always_ff @(posedge clk) begin
    if (enters) slots[tail[1:0]] <= in;
    tail <= tail + enters;
    head <= head + leaves;
  end
`ifdef BY_HAND
  logic watching = 0;
  logic [3:0] word = 0;
  logic [2:0] tag = 0;
  always_ff @(posedge clk)
    if (!watching) begin
      if (enters && pick) {watching, word, tag} <= {1'b1, in, tail};
    end else if (leaves && head == tag) begin
      watching <= 0;
      assert (out == word);
    end
`else
  property in_order;
    logic [3:0] word;
    logic [2:0] tag;
    (enters, word = in, tag = tail) ##1 (leaves && head == tag)[->1] |-> out == word;
  endproperty
  assert property (@(posedge clk) in_order);
`endif
endmodule

module round_robin #(N = 1) (input clk, input [N-1:0] request, output waiting);
  logic [N-1:0] preferred = 0;
  wire [N-1:0] urgent = request & preferred;
  wire [N-1:0] candidates = urgent != 0 ? urgent : request;
  wire [N-1:0] grant = candidates & -candidates;
  always_ff @(posedge clk) if (grant != 0) preferred <= ~(grant - 1) << 1;
  assign waiting = request[N/2] && !grant[N/2];
endmodule

module bounded_wait (input clk, input [23:0] request);
  wire waiting;
  round_robin #(24) arbiter (.*);
`ifdef BY_HAND
  logic [4:0] waited = 0;
  always_ff @(posedge clk) begin
    waited <= waiting ? waited + 1 : 0;
    assert (waited < 24);
  end
`else
  assert property (@(posedge clk) waiting |-> ##[1:23] !waiting);
`endif
endmodule

// Only s_eventually of a plain signal is left to the checker.
module no_starvation (input clk, input [15:0] request);
  wire waiting;
  round_robin #(16) arbiter (.*);
`ifdef BY_HAND
  logic pending = 0;
  always_ff @(posedge clk) pending <= (pending || request[8]) && waiting;
  assert property (@(posedge clk) s_eventually !pending);
`else
  assert property (@(posedge clk) request[8] |-> s_eventually !waiting);
`endif
endmodule
