"""Running snugnest on an instance, and checking the layout. Shared by the engine's benchmarks. Needs GNU time."""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import layout
from layout import Json

ROOT = Path(__file__).resolve().parents[2]


@dataclass
class Run:
    result: Json
    seconds: float
    peak_megabytes: float

    @property
    def placed(self) -> int:
        return sum(len(sheet["placements"]) for sheet in self.result["sheets"])

    @property
    def unplaced(self) -> int:
        return sum(entry["count"] for entry in self.result["unplaced"])


def parser(description: str | None, seconds: float, seeds: int) -> argparse.ArgumentParser:
    flags = argparse.ArgumentParser(description=description)
    flags.add_argument("--binary", type=Path, default=ROOT / "target/release/snugnest")
    flags.add_argument("--time", type=float, default=seconds, help="seconds for each run")
    flags.add_argument("--threads", type=int, default=2)
    flags.add_argument("--seeds", type=int, default=seeds)
    return flags


def add_instance_arguments(flags: argparse.ArgumentParser) -> None:
    flags.add_argument("instances", type=Path, nargs="+", help="jagua-rs instances, or folders of them")


def add_beside_argument(flags: argparse.ArgumentParser) -> None:
    flags.add_argument("--beside", type=Path, help="another build of snugnest, to run in turn with this one")


def builds(options: argparse.Namespace) -> dict[str, argparse.Namespace]:
    """The options for each build to run, by its name."""
    found = {"snugnest": options}
    if options.beside:
        found[str(options.beside)] = argparse.Namespace(**{**vars(options), "binary": options.beside})
    return found


def instance_files(paths: list[Path]) -> list[Path]:
    return [file for path in paths for file in (sorted(path.glob("*.json")) if path.is_dir() else [path])]


def nest(options: argparse.Namespace, seed: int, *arguments: str | Path) -> Run:
    """Runs `snugnest nest`. A layout that its own check turned down fails the benchmark."""
    with tempfile.TemporaryDirectory() as folder:
        output, memory = Path(folder) / "result.json", Path(folder) / "kilobytes"
        # A child of this process would start with Python's own memory as its peak.
        command = ["time", "--quiet", "--format=%M", f"--output={memory}"]
        command += [options.binary, "nest", *map(str, arguments), f"--output={output}", f"--seed={seed}"]
        command += [f"--time={options.time}", f"--threads={options.threads}"]
        started = time.monotonic()
        process = subprocess.run(command, check=False, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        seconds = time.monotonic() - started
        if process.returncode not in (0, 3) or "final check" in process.stderr:
            sys.exit(process.stderr)
        return Run(json.loads(output.read_text()), seconds, int(memory.read_text()) / 1024)


def checked(instance: Path, result: Json) -> layout.Figures:
    """An invalid layout fails the benchmark."""
    return layout.measure(json.loads(instance.read_text()), result)


def cell(value: object) -> str:
    return f"{value:.2f}" if isinstance(value, float) else str(value)


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(cell, cells)) + " |", flush=True)


def print_header(*cells: str) -> None:
    print_row(*cells)
    print("|---" * len(cells) + "|")
