"""Compares `snugnest inspect` with a corpus's manifest. Usage: corpus.py COMMAND FOLDER"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

# For the files whose manifest entry has a note in place of an answer: flags, totals, and words of a warning.
NOTED: list[tuple[str, list[str], dict[str, int], str]] = [
    ("dxf/cycloidal-no-subclass.dxf", [], {"parts": 1}, ""),
    ("dxf/flange-views.dxf", [], {}, "several views"),
    ("dxf/garment-clo-aama.dxf", [], {"parts": 9, "holes": 0, "slits": 18}, ""),
    ("dxf/garment-gerber-graded.dxf", [], {"parts": 28, "holes": 0}, "--size"),
    ("dxf/garment-gerber-graded.dxf", ["--size", "36"], {"parts": 2}, "unfolded"),
    ("dxf/iris-wrong-unit.dxf", [], {}, "--unit mm"),
    ("dxf/mearm-open-paths.dxf", [], {}, "taken for its holes"),
    ("dxf/redox-undeclared-inch.dxf", [], {}, "--unit in"),
    ("dxf/sheet-metal-bend-lines.dxf", [], {"parts": 1, "holes": 25, "slits": 0, "marks": 2}, ""),
    ("dxf/tray-paper-space.dxf", [], {"parts": 10, "holes": 373}, "paper space"),
    ("dxf/wikihouse-test-sheet.dxf", [], {}, "--join"),
    ("dxf/wikihouse-test-sheet.dxf", ["--join", "0.4"], {"parts": 56, "holes": 136}, "DONOTCUT"),
    ("svg/label-coreldraw.svg", [], {"parts": 1, "holes": 0, "width": 90}, "marked"),
    ("svg/living-hinge.svg", [], {"parts": 1, "slits": 312, "width": 154}, "trimmed"),
    ("svg/maslow-sled.svg", [], {"parts": 3, "marks": 4}, "counterbore"),
    ("svg/phone-holder-boxes.svg", [], {"parts": 6, "holes": 20, "slits": 0}, "a scale bar"),
    ("svg/phone-holder-boxes.svg", ["--skip", "*-1"], {"parts": 6, "holes": 20}, "tiny loops"),
    ("svg/square-inkscape-048.svg", [], {"parts": 1, "holes": 0, "width": 100}, "marked"),
]

# Asking too often is a fault too. Of the drawings with an answer, read with no flags, no more than these may ask.
MOST_WITH_DOUBTS = 5
AREA_SLACK = 0.005


def inspect(name: str, flags: list[str]) -> Any:
    command = [sys.argv[1], "inspect", "--json", str(Path(sys.argv[2], name)), *flags]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def total(report: Any, field: str) -> float:
    return float(sum(part["quantity"] * (1 if field == "parts" else part[field]) for part in report["parts"]))


def is_right(report: Any, expected: dict[str, float]) -> bool:
    for field, value in expected.items():
        if field == "area_mm2":
            if abs(total(report, "area") / value - 1) > AREA_SLACK:
                return False
        elif total(report, field) != value:
            return False
    return True


def readings(name: str) -> list[Any]:
    """The reading with no flags, and then that of each choice. Checks that each choice settles its doubt."""
    found = [inspect(name, [])]
    for doubt in found[0]["doubts"]:
        for index, choice in enumerate(doubt["choices"]):
            chosen = inspect(name, choice)
            assert all(other["message"] != doubt["message"] for other in chosen["doubts"]), (name, choice)
            assert index > 0 or chosen["parts"] == found[0]["parts"], (name, choice, "is not the reading in force")
            found.append(chosen)
    return found


def check_coloured_drawings() -> None:
    cases = json.loads(Path(sys.argv[2], "more", "cases.json").read_text())
    cases = [case for case in cases if case["expect"] and case["file"].endswith(".svg")]
    unaided = 0
    for case in cases:
        found = readings(f"more/{case['file']}")
        unaided += is_right(found[0], case["expect"])
        if case["may_ask"]:
            assert any(is_right(report, case["expect"]) for report in found), case["file"]
        else:
            assert is_right(found[0], case["expect"]) and not found[0]["doubts"], case["file"]
    print(f"{len(cases)} drawings in several colours hold, {unaided} of them with no flags")


def main() -> None:
    manifest = json.loads(Path(sys.argv[2], "manifest.json").read_text())
    entries = manifest["files"] if isinstance(manifest, dict) else manifest
    errors, asking = [], []
    for entry in entries:
        expected = entry["expect"] or entry.get("expect_with_args")
        if readings(entry["file"])[0]["doubts"] and expected:
            asking.append(entry["file"])
        if expected:
            report = inspect(entry["file"], [] if entry["expect"] else entry["measure_args"])
            errors.append(abs(total(report, "area") / expected["area_mm2"] - 1))
            assert errors[-1] <= AREA_SLACK, (entry["file"], total(report, "area"))
            assert all(total(report, field) == expected[field] for field in ("parts", "holes")), entry["file"]
        else:
            assert any(name == entry["file"] for name, *_ in NOTED), f"{entry['file']} is not checked"
    for name, flags, totals, words in NOTED:
        report = inspect(name, flags)
        found = {field: round(total(report, field)) for field in totals}
        assert found == totals and words in " ".join(report["warnings"]), (name, found, report["warnings"])
    print(f"{len(entries)} files read; {len(errors)} have an answer, and the worst area is off by {max(errors):.3%}")
    print(f"{len(asking)} of those raise a doubt with no flags: {', '.join(asking)}")
    assert len(asking) <= MOST_WITH_DOUBTS
    check_coloured_drawings()


if __name__ == "__main__":
    main()
