"""Run the named benchmarks, or all of them, each in a fresh process."""

import subprocess
import sys

NAMES = (
    "single",
    "batch",
    "comparison",
    "ellipsoids",
    "hulls",
    "programs",
    "polyhedra",
    "sums",
    "tables",
    "reading",
    "marking",
    "completion",
    "applications",
    "canvas",
    "studies",
    "site",
    "load",
    "load_with_curves",
)

if __name__ == "__main__":
    for name in sys.argv[1:] or NAMES:
        if name not in NAMES:
            sys.exit(f"No benchmark {name!r}; there are {', '.join(NAMES)}.")
        print(f"\n== {name}", flush=True)
        subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
