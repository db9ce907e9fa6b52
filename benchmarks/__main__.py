import importlib
import os
import platform
import sys

PARTS = (
    "exact",
    "fisher",
    "report",
    "growth",
    "reading",
    "frames",
    "joining",
    "models",
    "summaries",
    "diagrams",
    "editor",
)

print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
print("| work | ours | against | ratio | bound | within it |\n|:--|--:|--:|--:|--:|:--|")
for part in sys.argv[1:] or PARTS:
    if part not in PARTS:
        sys.exit(f"There is no part {part!r}. Choose from {', '.join(PARTS)}.")
    for row in importlib.import_module(f"benchmarks.{part}").rows():
        print(row, flush=True)
