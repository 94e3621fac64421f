"""Density on strip instances, beside sparrow in the same run. Needs `pip install spyrrow`."""

import argparse
import json
from pathlib import Path
from statistics import mean

import runs
import spyrrow


def sparrow_density(instance: Path, seconds: float, threads: int, seed: int) -> float:
    data = json.loads(instance.read_text())
    items = []
    for item in data["items"]:
        outline = [(x, y) for x, y in item["shape"]["data"]]
        items.append(spyrrow.Item(str(item["id"]), outline, item["demand"], item.get("allowed_orientations")))
    # The cutoff is that of sparrow's own command line.
    settings = spyrrow.StripPackingConfig(
        total_computation_time=round(seconds),
        num_workers=threads,
        seed=seed,
        early_termination=False,
        narrow_concavity_cutoff=(0.01, 0.01),
    )
    solution = spyrrow.StripPackingInstance(instance.stem, data["strip_height"], items).solve(settings)
    return 100 * float(solution.density)


def density(build: argparse.Namespace, instance: Path, seed: int) -> float:
    figures = runs.checked(instance, runs.nest(build, seed, instance, "--rotations", build.rotations).result)
    if figures.unplaced:
        raise SystemExit(f"{instance.stem}: parts are unplaced")
    return figures.density


def main() -> None:
    flags = runs.parser(__doc__, seconds=10, seeds=3)
    runs.add_instance_arguments(flags)
    runs.add_beside_argument(flags)
    flags.add_argument("--rotations", default="free", help="for the items that list no orientations")
    flags.add_argument("--alone", action="store_true", help="do not run sparrow")
    options = flags.parse_args()
    builds = runs.builds(options)
    peers = [] if options.alone else ["sparrow", "Lead"]
    runs.print_header("Instance", *builds, *peers, "Each seed of snugnest")
    rows = []
    for instance in runs.instance_files(options.instances):
        by_seed = []
        for seed in range(1, options.seeds + 1):
            densities = [density(build, instance, seed) for build in builds.values()]
            if not options.alone:
                theirs = sparrow_density(instance, options.time, options.threads, seed)
                densities += [theirs, densities[0] - theirs]
            by_seed.append(densities)
        rows.append([mean(column) for column in zip(*by_seed, strict=True)])
        runs.print_row(instance.stem, *rows[-1], ", ".join(runs.cell(densities[0]) for densities in by_seed))
    runs.print_row("Mean", *(mean(column) for column in zip(*rows, strict=True)), "")


if __name__ == "__main__":
    main()
