"""Time to a first layout, total time and memory for large jobs on 1220x610 sheets with a spacing of 2.

Runs each INPUT[:QUANTITY] given, and with --curved a generated drawing of that many distinct curved parts.
"""

import argparse
import json
import math
import random
import subprocess
import tempfile
from pathlib import Path

import cut_file
import runs

SHEET = (1220, 610)
SPACING = 2
FLAGS = [f"--sheet={SHEET[0]}x{SHEET[1]}", f"--spacing={SPACING}"]


def curved_part(generator: random.Random, x: float, y: float) -> str:
    """A smooth blob: a quadratic spline about a ring of random radii."""
    count, size, stretch = generator.randint(6, 12), generator.uniform(15, 55), generator.uniform(0.5, 1)
    radii = [size * generator.uniform(0.55, 1) for _ in range(count)]
    angles = [math.tau * index / count for index in range(count)]
    ring = [
        complex(x + radius * math.cos(angle), y + stretch * radius * math.sin(angle))
        for radius, angle in zip(radii, angles, strict=True)
    ]
    middles = [(ring[index] + ring[(index + 1) % count]) / 2 for index in range(count)]
    steps = "".join(
        f"Q{bend.real:.3f} {bend.imag:.3f} {end.real:.3f} {end.imag:.3f}"
        for bend, end in zip(ring, middles, strict=True)
    )
    return f'<path fill="none" stroke="black" d="M{middles[-1].real:.3f} {middles[-1].imag:.3f}{steps}Z"/>'


def curved_drawing(count: int) -> str:
    generator, across = random.Random(1), math.isqrt(count) + 1
    parts = "\n".join(
        curved_part(generator, 60 + 120 * (index % across), 60 + 120 * (index // across)) for index in range(count)
    )
    side = 120 * across
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="{side}mm" height="{side}mm" viewBox="0 0 {side} {side}">\n{parts}\n</svg>'


def sheets_used(run: runs.Run) -> float:
    sheets = run.result["sheets"]
    return float(len(sheets) - 1 + sheets[-1]["used_length"] / SHEET[0])


def check(binary: Path, job: str | Path, run: runs.Run) -> None:
    """Has the layout written as DXF, outside the timed run, and checks each sheet that differs."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "start.json").write_text(json.dumps(run.result))
        command: list[str | Path] = [binary, "nest", job, *FLAGS, "--start", folder / "start.json", "--time=0"]
        command += ["--per-pattern", "-o", folder / "cut.dxf", "-o", folder / "written.json"]
        subprocess.run(command, check=True, capture_output=True)
        sheets = json.loads((folder / "written.json").read_text())["sheets"]
        for pattern, sheet in {sheet["pattern"]: sheet for sheet in sheets}.items():
            [path] = folder.glob(f"cut-pattern{pattern}x*.dxf" if len(sheets) > 1 else "cut.dxf")
            cut_file.check(path, len(sheet["placements"]), SHEET, SPACING)


def measure(build: argparse.Namespace, writer: Path, job: str | Path, seed: int) -> list[float]:
    at_once = argparse.Namespace(**{**vars(build), "time": 0})
    first, full = (runs.nest(budget, seed, job, *FLAGS) for budget in (at_once, build))
    for run in (first, full):
        check(writer, job, run)
    return [full.placed, first.seconds, sheets_used(first), full.seconds, sheets_used(full), round(full.peak_megabytes)]


def main() -> None:
    flags = runs.parser(__doc__, seconds=10, seeds=1)
    runs.add_beside_argument(flags)
    flags.add_argument("inputs", nargs="*")
    flags.add_argument("--curved", type=int)
    options = flags.parse_args()
    figures = ["Parts", "First layout, s", "Sheets at first", "Whole command, s", "Sheets at the end", "Peak MB"]
    runs.print_header("Job", "Build", *figures)
    with tempfile.TemporaryDirectory() as folder:
        inputs = list(options.inputs)
        if options.curved:
            inputs.append(Path(folder) / "curved.svg")
            inputs[-1].write_text(curved_drawing(options.curved))
        for job in inputs:
            for seed in range(1, options.seeds + 1):
                for name, build in runs.builds(options).items():
                    runs.print_row(Path(job).name, name, *measure(build, options.binary, job, seed))


if __name__ == "__main__":
    main()
