"""Parts placed and sheets used on instances that bring their own bins, such as puzzles and hides."""

import runs


def main() -> None:
    flags = runs.parser(__doc__, seconds=10, seeds=3)
    runs.add_instance_arguments(flags)
    options = flags.parse_args()
    runs.print_header("Instance", "Parts", "Placed, by seed", "Sheets, by seed")
    for instance in runs.instance_files(options.instances):
        results = [runs.nest(options, seed, instance) for seed in range(1, options.seeds + 1)]
        sheets = [runs.checked(instance, run.result).sheets for run in results]
        placed = ", ".join(str(run.placed) for run in results)
        runs.print_row(instance.stem, results[0].placed + results[0].unplaced, placed, ", ".join(map(str, sheets)))


if __name__ == "__main__":
    main()
