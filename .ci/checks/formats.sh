#!/usr/bin/env bash
# Reads PDF and HPGL that other programs make of our samples, damaged copies of those, and the public files if present.
set -euo pipefail
source .ci/tools.sh
need_debian inkscape librsvg2-bin ghostscript qpdf python3-cssselect python3-lxml python3-numpy
need_python mypy
mypy --strict .ci/checks/formats.py

build_programs
python3 .ci/checks/formats.py "${CARGO_TARGET_DIR:-target}/debug/snugnest" ../shared/corpus/more
