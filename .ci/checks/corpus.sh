#!/usr/bin/env bash
# Reads the public corpus of real drawings, if it lies beside the project, and compares with its manifest.
set -euo pipefail
source .ci/tools.sh
need_python mypy
mypy --strict .ci/checks/corpus.py benches/import.py

if [ ! -f ../shared/corpus/manifest.json ]; then
    echo "skipped: there is no ../shared/corpus"
    exit 0
fi
build_programs
python3 .ci/checks/corpus.py "${CARGO_TARGET_DIR:-target}/debug/snugnest" ../shared/corpus
