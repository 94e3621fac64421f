#!/usr/bin/env bash
# Installs the extension in a fresh Inkscape profile, and runs it there.
set -euo pipefail
source .ci/tools.sh
need_debian inkscape xvfb xauth fonts-dejavu-core python3-cssselect python3-lxml python3-numpy
need_python mypy numpy shapely svgelements

mypy --config-file plugins/inkscape/mypy.ini plugins/inkscape/install.py plugins/inkscape/extension
build_programs
INKSCAPE_PROFILE_DIR=$(mktemp -d)
export INKSCAPE_PROFILE_DIR
trap 'rm -r "$INKSCAPE_PROFILE_DIR"' EXIT
python3 plugins/inkscape/install.py --library "${CARGO_TARGET_DIR:-target}/debug/libsnugnest.so"
python3 plugins/inkscape/tests/test_extension.py "$@"
