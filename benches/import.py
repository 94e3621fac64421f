"""Times `snugnest inspect` on shuffled loose lines, arcs and circles, and measures its peak memory.

Usage: python3 benches/import.py [COMMAND]   (default: target/release/snugnest)
"""

import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ENTITIES_PER_PART = 10
BLACK, BLUE = 7, 5
# Holes of another colour make a second group, whose place among the outlines is then surveyed.
RUNS = [(10_000, BLACK), (100_000, BLACK), (1_000_000, BLACK), (100_000, BLUE)]


def part(number: int, hole_colour: int) -> Iterator[str]:
    """A rounded rectangle of a size of its own, with two holes in the colour of the given index."""
    left, bottom = 50.0 * (number % 300), 40.0 * (number // 300)
    right, top = left + 30 + number % 97 / 10, bottom + 20 + number % 89 / 10
    for x, y, x2, y2 in [
        (left, bottom - 2, right, bottom - 2),
        (right + 2, bottom, right + 2, top),
        (left, top + 2, right, top + 2),
        (left - 2, bottom, left - 2, top),
    ]:
        yield f"0\nLINE\n8\n0\n10\n{x:.4f}\n20\n{y:.4f}\n11\n{x2:.4f}\n21\n{y2:.4f}\n"
    for quarter, (x, y) in enumerate([(right, top), (left, top), (left, bottom), (right, bottom)]):
        yield f"0\nARC\n8\n0\n10\n{x:.4f}\n20\n{y:.4f}\n40\n2\n50\n{90 * quarter}\n51\n{90 * quarter + 90}\n"
    for x in (left + 6, right - 6):
        yield f"0\nCIRCLE\n8\n0\n62\n{hole_colour}\n10\n{x:.4f}\n20\n{bottom + 8:.4f}\n40\n3\n"


def write(path: Path, parts: int, hole_colour: int) -> None:
    entities = [entity for number in range(parts) for entity in part(number, hole_colour)]
    random.Random(1).shuffle(entities)
    path.write_text("0\nSECTION\n2\nENTITIES\n" + "".join(entities) + "0\nENDSEC\n0\nEOF\n")


def measure(command: str, path: Path, parts: int) -> tuple[float, float]:
    """Seconds of processor time, and peak megabytes."""
    with subprocess.Popen([command, "inspect", path], stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        summary = process.stdout.read().partition("\n")[0]
        usage = os.wait4(process.pid, 0)[2]
    assert summary.startswith(f"{parts} parts, {2 * parts} holes"), summary
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> None:
    command = sys.argv[1] if len(sys.argv) > 1 else "target/release/snugnest"
    with tempfile.TemporaryDirectory() as folder:
        for entities, hole_colour in RUNS:
            path, parts = Path(folder, "loose.dxf"), entities // ENTITIES_PER_PART
            # A child's peak counts from its parent's, so the drawing is made in a process of its own.
            if (child := os.fork()) == 0:
                write(path, parts, hole_colour)
                os._exit(0)
            os.waitpid(child, 0)
            seconds, megabytes = min(measure(command, path, parts) for _ in range(3))
            colours = "one colour " if hole_colour == BLACK else "two colours"
            print(f"{entities:>9} entities  {colours}  {seconds:6.2f} s  {megabytes:5.0f} MB", flush=True)


if __name__ == "__main__":
    main()
