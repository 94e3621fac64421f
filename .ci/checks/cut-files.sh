#!/usr/bin/env bash
# Gives our cut files to readers that we did not write: LinuxCNC's interpreter, QtPlasmaC's filter, ezdxf and hp2xx.
set -euo pipefail
source .ci/tools.sh
need_debian linuxcnc-uspace hp2xx
need_python ezdxf mypy
mypy --strict tests/output/audit_dxf.py tests/output/qtplasmac_filter.py

build_programs
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT
nest() { target/debug/snugnest nest "$@" --iterations 0 --threads 1 >"$out/log" 2>&1 || { cat "$out/log"; exit 1; }; }

drawings=(samples/kit.dxf samples/bracket.dxf samples/shirt.dxf samples/wallet.svg tests/output/fixtures/logo.svg)
public=../shared/corpus/dxf/mearm-chassis.dxf
if [ -f "$public" ]; then
    drawings+=("$public")
    SNUGNEST_DRAWINGS=$public cargo test --quiet --workspace --test output -- --ignored
fi

target/debug/snugnest machine linuxcnc | sed 's/^unit = "mm"/unit = "inch"/' >"$out/inch.toml"
for drawing in "${drawings[@]}"; do
    name=$out/$(basename "$drawing" | tr . -)
    for machine in grbl-laser grbl-router linuxcnc plasma "$out/inch.toml"; do
        nest "$drawing" --sheet 2400x1500 --kerf 0.2 --lead-in 1 --machine "$machine" -o "$name-$(basename "$machine").nc"
    done
    nest "$drawing" --sheet 2400x1500 --kerf 3 --machine mach3 --common-line --tabs 3 --labels --corner-relief dogbone \
        --origin upper-right --park 0,0 --cut-offcut -o "$name-tabs.nc"
    nest "$drawing" --sheet 2400x1500 --kerf 1.2 --machine plasma --material-number 1 --scribe --labels --tabs 2 \
        -o "$name-scribe-plasma.nc"
    for knife in drag-knife tangential-knife; do
        nest "$drawing" --roll 1500 --machine "$knife" -o "$name-$knife.nc"
    done
    nest "$drawing" --sheet 2400x1500 --mirror --labels --sheet-outline --remnant -o "$name.dxf" -o "$name.plt"
    nest "$drawing" --sheet 2400x1500 --mirror --labels --dxf-version r12 -o "$name-r12.dxf"
done

plates=../shared/corpus/dxf/aluminium-parts-inch.dxf
if [ -f "$plates" ]; then
    nest "$plates" --sheet 2400x1500 --kerf 1.5 --machine plasma -o "$out/plates-plasma.nc"
fi
filter=$(command -v qtplasmac_gcode)
python3 tests/output/qtplasmac_filter.py "$filter" "$out"/*plasma*.nc
# A feed of its own differs from the material's, which the filter must notice.
nest samples/bracket.dxf --sheet 600x400 --kerf 1.5 --machine plasma --feed 1234 -o "$out/own-feed.ngc"
if python3 tests/output/qtplasmac_filter.py "$filter" "$out/own-feed.ngc" >/dev/null; then exit 1; fi

printf 'T0 P0 X0 Y0\nT1 P1 X0 Y0\n' >"$out/tools.tbl"
programs=("$out"/*.nc)
for program in "${programs[@]}"; do
    # With no machine, rs274 has no HAL pins, no M190, no input to wait for and only one spindle.
    sed -i -E 's/#<_hal\[plasmac.cut-feed-rate\]>/3000/; /^M190 |^M66 /d; s/ \$1/ $0/' "$program"
    # rs274 keeps its parameters and tool table in the working and home folders.
    (cd "$out" && HOME=$out rs274 -t tools.tbl -g "$program" >canon 2>log) || { echo "$program:"; cat "$out/log"; exit 1; }
    # It must have made every cutting move, and reached the end.
    [ "$(grep -cE 'STRAIGHT_FEED|ARC_FEED' "$out/canon")" = "$(grep -c '^G[123] ' "$program")" ]
    grep -q PROGRAM_END "$out/canon"
done
echo "rs274: ran ${#programs[@]} programs"

python3 tests/output/audit_dxf.py "$out"/*.dxf

for plot in "$out"/*.plt; do
    hp2xx -m eps -f "$out/plot.eps" "$plot" >"$out/log" 2>&1
    grep -q 'Unexpected event(s): *0' "$out/log" && grep -q 'command(s) ignored: *0' "$out/log" || { cat "$out/log"; exit 1; }
done
echo "hp2xx: read every plot"
