#!/usr/bin/env bash
# Checks the app's page with tsc, ESLint and Prettier, then drives the real binary with Chromium.
set -euo pipefail
source .ci/tools.sh
need_debian chromium
command -v npm >/dev/null || need_debian nodejs npm
need_python ezdxf
npm --prefix tests/app ci --silent

tools=tests/app/node_modules/.bin
sources=(src/bin/snugnest/app/page tests/app benches/app.mjs)
$tools/tsc --project tests/app
$tools/eslint --config tests/app/eslint.config.js "${sources[@]}"
$tools/prettier --print-width 120 --log-level warn --check "${sources[@]}"
if grep -q '://.*\.tgz' tests/app/package-lock.json; then
    echo "tests/app/package-lock.json names a registry; remove its 'resolved' lines"
    exit 1
fi

build_programs
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT
SNUGNEST_DOWNLOADS=$out node --test --test-concurrency=1 --test-reporter=spec tests/app/*.test.js

# The first job's downloads, in readers that we did not write.
python3 tests/output/audit_dxf.py "$out/nest.dxf"
outside=../shared/tools
if [ -d "$outside" ]; then
    need_python shapely svgelements numpy
    # This one takes every layer that is on for a cut.
    hide_marks='import sys, ezdxf; d = ezdxf.readfile(sys.argv[1]); d.layers.get("MARK").off(); d.saveas(sys.argv[2])'
    python3 -c "$hide_marks" "$out/nest.dxf" "$out/cuts.dxf"
    python3 "$outside/check_cut_file.py" "$out/cuts.dxf" --sheet 400x250 --spacing 2 --margin 5
    python3 "$outside/replay_cuts.py" "$out/nest.nc" "$out/nest.dxf" --kerf 0.2 --skip-layer MARK
fi
