"""Sheets used beside PackingSolver in the same run. Needs Python 3.12 and `pip install packingsolver`.

Each strip instance becomes a job of three times its parts, on square sheets as high as the strip.
"""

import json
import tempfile
from pathlib import Path

import peer
import runs
from layout import Json

MULTIPLE = 3


def sheet_job(strip: Json) -> Json:
    side = strip["strip_height"]
    items = [{**item, "demand": MULTIPLE * item["demand"]} for item in strip["items"]]
    square = {"type": "simple_polygon", "data": [[0, 0], [side, 0], [side, side], [0, side]]}
    return {
        "items": items,
        "bins": [{"id": 0, "cost": 1, "stock": sum(item["demand"] for item in items), "shape": square}],
    }


def main() -> None:
    flags = runs.parser(__doc__, seconds=10, seeds=2)
    runs.add_instance_arguments(flags)
    options = flags.parse_args()
    runs.print_header("Instance", "Parts", "snugnest, by seed", "PackingSolver")
    for strip in runs.instance_files(options.instances):
        job = sheet_job(json.loads(strip.read_text()))
        with tempfile.TemporaryDirectory() as folder:
            instance = Path(folder) / strip.name
            instance.write_text(json.dumps(job))
            results = [runs.nest(options, seed, instance) for seed in range(1, options.seeds + 1)]
            if any(run.unplaced for run in results):
                raise SystemExit(f"{strip.stem}: parts are unplaced")
            ours = ", ".join(str(runs.checked(instance, run.result).sheets) for run in results)
        theirs = peer.solve(job, options.time, is_knapsack=False)["sheets"]
        is_whole = sum(len(sheet["placements"]) for sheet in theirs) == results[0].placed
        runs.print_row(strip.stem, results[0].placed, ours, len(theirs) if is_whole else "no layout")


if __name__ == "__main__":
    main()
