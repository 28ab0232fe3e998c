"""Random SystemVerilog designs, and their comparison with Icarus Verilog."""
