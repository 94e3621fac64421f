"""Checks the readers of PDF, DWG, LightBurn and HPGL against other programs. Usage: formats.py COMMAND FOLDER"""

import json
import random
import re
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

COMMAND = sys.argv[1]
SAMPLES = ["bracket.dxf", "kit.dxf", "shirt.dxf", "wallet.svg"]
AREA_SLACK = 0.001
INKSCAPE_PLOT = ["/usr/bin/python3", "/usr/share/inkscape/extensions/hpgl_output.py"]
# Each reading runs under these caps, which only a runaway would reach.
MAX_SECONDS = 20
MAX_BYTES = 1 << 30
DAMAGED_COPIES = 20


class Totals(NamedTuple):
    parts: int
    holes: int
    area: float


def run(*arguments: str | Path) -> bytes:
    return subprocess.run(arguments, check=True, capture_output=True).stdout


def cap() -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (MAX_SECONDS, MAX_SECONDS))
    resource.setrlimit(resource.RLIMIT_AS, (MAX_BYTES, MAX_BYTES))


def inspect(file: Path) -> Totals | str:
    """The totals, or else the error."""
    done = subprocess.run([COMMAND, "inspect", "--json", file], check=False, capture_output=True, preexec_fn=cap)
    said = done.stderr.decode()
    assert done.returncode in (0, 1, 3) and "panicked" not in said, (file, done.returncode, said)
    if done.returncode == 1:
        return said
    parts = json.loads(done.stdout)["parts"]
    assert all(part["area"] > 0 for part in parts), file
    return Totals(
        sum(part["quantity"] for part in parts),
        sum(part["quantity"] * part["holes"] for part in parts),
        sum(part["quantity"] * part["area"] for part in parts),
    )


def compare(file: Path, expected: Totals | str) -> float:
    """Returns the share by which the area is off."""
    found = inspect(file)
    assert isinstance(found, Totals) and isinstance(expected, Totals), (file, found, expected)
    error = abs(found.area / expected.area - 1)
    assert found[:2] == expected[:2] and error <= AREA_SLACK, (file, found, expected)
    return error


def copies_of(svg: Path) -> list[Path]:
    """The drawing as PDF and HPGL, by each program."""
    by_inkscape, by_rsvg, by_ghostscript = (svg.with_suffix(f".{maker}.pdf") for maker in ("inkscape", "rsvg", "gs"))
    run("inkscape", svg, "-o", by_inkscape)
    run("rsvg-convert", "--format", "pdf", svg, "-o", by_rsvg)
    run("gs", "-q", "-sDEVICE=pdfwrite", "-o", by_ghostscript, by_rsvg)
    # Inkscape plots all with one pen, unless a layer's name gives another.
    with_pens, plot = svg.with_suffix(".pens.svg"), svg.with_suffix(".hpgl")
    with_pens.write_text(re.sub('label="(engrave|stitch marks)"', 'label="pen 2"', svg.read_text()))
    plot.write_bytes(run(*INKSCAPE_PLOT, with_pens))
    return [by_inkscape, by_rsvg, by_ghostscript, plot, svg.with_suffix(".plt")]


def check_samples(folder: Path) -> None:
    errors = []
    for name in SAMPLES:
        svg = (folder / name).with_suffix(".svg")
        run(COMMAND, "convert", Path("samples", name), "-o", svg, "-o", svg.with_suffix(".plt"))
        expected = inspect(svg)
        errors += [compare(copy, expected) for copy in copies_of(svg)]
    print(f"{len(errors)} copies of the samples read back; the worst area is off by {max(errors):.3%}")


def check_pdf_variants(folder: Path) -> None:
    source, file = folder / "bracket.rsvg.pdf", folder / "variant.pdf"
    expected = inspect(source)
    for options in (
        ["--object-streams=generate"],
        ["--linearize"],
        ["--qdf"],
        ["--rotate=90"],
        # Protected against changes, with no password to open it.
        ["--object-streams=generate", "--encrypt", "", "secret", "256", "--"],
        ["--allow-weak-crypto", "--encrypt", "", "secret", "128", "--"],
    ):
        run("qpdf", *options, source, file)
        compare(file, expected)
    run("qpdf", "--encrypt", "secret", "secret", "256", "--", source, file)
    assert "password" in str(inspect(file))
    run("gs", "-q", "-sDEVICE=pdfimage8", "-r72", "-o", file, source)
    assert "a scan" in str(inspect(file))


def check_damage(files: list[Path], folder: Path) -> None:
    """A PDF or a DWG has checksums, so it must read as before or not at all."""
    generator, copy, refused = random.Random(16), folder / "damaged.dxf", 0
    for file in files:
        whole, expected = file.read_bytes(), inspect(file)
        for index in range(DAMAGED_COPIES):
            damaged = bytearray(whole)
            if index % 4 == 0:
                del damaged[generator.randrange(len(damaged)) :]
            else:
                damaged[generator.randrange(len(damaged))] ^= 1 << generator.randrange(8)
            copy.write_bytes(damaged)
            found = inspect(copy)
            refused += isinstance(found, str)
            assert isinstance(found, str) or found == expected or file.suffix not in (".pdf", ".dwg"), (file, index)
    print(f"{DAMAGED_COPIES * len(files)} damaged copies: {refused} refused, and the rest sound")


def check_public(corpus: Path) -> None:
    errors = []
    for case in json.loads((corpus / "cases.json").read_text()):
        file, answer = corpus / case["file"], case["expect"]
        if file.suffix in (".pdf", ".ai", ".dwg") and answer:
            errors.append(compare(file, Totals(answer["parts"], answer["holes"], answer["area_mm2"])))
        elif file.suffix in (".dwg", ".lbrn2"):
            errors.append(compare(file, inspect(file.with_suffix(".dxf" if file.suffix == ".dwg" else ".svg"))))
    print(f"{len(errors)} public files match their answers or twins; the worst area is off by {max(errors):.3%}")


def main() -> None:
    corpus = Path(sys.argv[2])
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        check_samples(folder)
        check_pdf_variants(folder)
        files = [folder / f"bracket.{ending}" for ending in ("inkscape.pdf", "gs.pdf", "hpgl", "plt")]
        if (corpus / "cases.json").exists():
            check_public(corpus)
            files += sorted(corpus.glob("example_*.dwg"))
        else:
            print(f"skipped: there is no {corpus}")
        check_damage(files, folder)


if __name__ == "__main__":
    main()
