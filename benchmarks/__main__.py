import argparse
import os
import platform
from importlib import import_module

PARTS = (
    "core",
    "peers",
    "proofs",
    "prices",
    "anytime",
    "methods",
    "narrow",
    "goals",
    "seats",
    "ties",
    "allocating",
    "rules",
    "timetables",
    "supervised",
    "revising",
    "effort",
    "results",
    "reading",
    "analysis",
    "workbench",
    "parallel",
)

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)} (default: all)")
    parts = parser.parse_args().parts or PARTS
    print(f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores")
    for part in parts:
        print(f"\n## {part}\n", flush=True)
        import_module(f"benchmarks.{part}").main()
