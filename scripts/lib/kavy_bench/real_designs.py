"""Public designs, in a folder that has each repository as OWNER/NAME."""

import shlex
from dataclasses import dataclass
from pathlib import Path

from . import BenchError

PRIM = "vendor/lowrisc_ip/ip/prim/rtl"
GENERIC = "vendor/lowrisc_ip/ip/prim_generic/rtl"
IBEX_PACKAGES = " ".join([*(f"{PRIM}/prim_{name}_pkg.sv"
                            for name in ("util", "count", "mubi", "secded", "cipher")),
                          f"{GENERIC}/prim_ram_1p_pkg.sv rtl/ibex_pkg.sv rtl/ibex_cheriot_pkg.sv"])


@dataclass(frozen=True)
class RealDesign:
    top: str
    repository: str
    # Files, and those flags that kavy and slang spell alike.
    sources: str
    # As NAME=VALUE.
    parameters: tuple[str, ...] = ()

    def folder(self, root: Path) -> Path:
        folder = root.resolve() / self.repository
        if not folder.is_dir():
            raise BenchError(f"{folder}: no such folder; clone {self.repository} there")
        return folder

    def arguments(self, root: Path) -> list[str]:
        """For the logic alone, without the design's own properties."""
        words = [word if word.startswith("-") else str(self.folder(root) / word)
                 for word in shlex.split(self.sources)]
        return [*words, "-D", "SYNTHESIS"]


DESIGNS = [
    RealDesign("ibex_top", "lowRISC/ibex",
               f"{IBEX_PACKAGES} rtl/ibex_top.sv -y rtl -y {PRIM} -y {GENERIC} -I {PRIM} "
               "-I vendor/lowrisc_ip/dv/sv/dv_utils"),
    RealDesign("prim_packer_fifo", "lowRISC/ibex", f"{PRIM}/prim_packer_fifo.sv -I {PRIM}"),
    RealDesign("picorv32", "YosysHQ/picorv32", "picorv32.v",
               ("COMPRESSED_ISA=1", "ENABLE_MUL=1", "ENABLE_DIV=1", "ENABLE_IRQ=1")),
    RealDesign("zipcore", "ZipCPU/zipcpu",
               " ".join(f"rtl/core/{name}.v" for name in
                        ("zipcore", "idecode", "cpuops", "div", "mpyop", "slowmpy")),
               ("OPT_MPY=36",)),
    RealDesign("axilxbar", "ZipCPU/wb2axip", "rtl/axilxbar.v rtl/addrdecode.v rtl/skidbuffer.v"),
    RealDesign("axidma", "ZipCPU/wb2axip", "rtl/axidma.v rtl/sfifo.v rtl/skidbuffer.v",
               ("LGMAXBURST=4",)),
    RealDesign("wbuart", "ZipCPU/wbuart32", "rtl/wbuart.v rtl/rxuart.v rtl/txuart.v rtl/ufifo.v"),
    RealDesign("cc_fifo", "pulp-platform/common_cells", "src/cc_pkg.sv src/cc_fifo.sv -I include"),
    RealDesign("cc_rr_arb_tree", "pulp-platform/common_cells",
               "src/cc_pkg.sv src/cc_rr_arb_tree.sv src/cc_lzc.sv -I include"),
    RealDesign("cc_ecc_decode", "pulp-platform/common_cells",
               "src/cc_pkg.sv src/cc_ecc_decode.sv -I include"),
]


def chosen_designs(names: list[str] | None) -> list[RealDesign]:
    for name in names or []:
        if all(design.top != name for design in DESIGNS):
            raise BenchError(f"no design is named {name}")
    return [design for design in DESIGNS if not names or design.top in names]
