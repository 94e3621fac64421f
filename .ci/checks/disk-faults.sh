#!/usr/bin/env bash
# A set of sheets, and a workshop's offcuts, under a kill or a failure at every rename; and a disk that refuses to sync.
set -euo pipefail
source .ci/tools.sh
need_debian strace

build_programs
snugnest=$PWD/target/debug/snugnest
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
    echo "disk faults: $*" >&2
    exit 1
}

# Runs snugnest with a fault at one call, and fails if there was no such call.
faults=0
inject() {
    local call=$1 fault=$2 when=$3
    shift 3
    (strace -f -o trace -e "trace=$call" -e "inject=$call:$fault:when=$when" "$snugnest" "$@" || true) &>log
    grep -qE 'INJECTED|killed by SIGKILL' trace || return 1
    faults=$((faults + 1))
    at="$fault at $call number $when: $(cat log)"
}

printf 'name,length,width,qty\nold,100,50,3\n' >old.csv
printf 'name,length,width,qty\nnew,100,50,3\n' >new.csv
flags=(--sheet 110x60 --iterations 0 --threads 1 -o set/nest.svg -o set/nest.json)
for fault in signal=KILL error=EIO; do
    for ((when = 1; ; when++)); do
        rm -rf set
        mkdir set
        "$snugnest" nest old.csv "${flags[@]}" >/dev/null
        inject /^rename "$fault" "$when" nest new.csv "${flags[@]}" || break
        old=$(grep -ls '"old"' set/* | wc -l || true) new=$(grep -ls '"new"' set/* | wc -l || true)
        [ "$old" = 0 ] || [ "$new" = 0 ] || fail "two nests are mixed after $at"
        [ "$fault" = signal=KILL ] || [ "$old $(ls -A set | wc -l)" = "4 4" ] || fail "the old set is not back after $at"
    done
done

fresh_shop() {
    rm -rf shop
    mkdir -p shop/inbox "shop/offcuts/no material"
    printf 'sheet = "300x200"\niterations = 0\nsettle = 0\noutput = "json"\noffcuts = true\n' >shop/workshop.toml
    echo '<svg xmlns="http://www.w3.org/2000/svg" width="300mm" height="200mm" viewBox="0 0 300 200">
        <rect width="300" height="200"/></svg>' >"shop/offcuts/no material/spare.svg"
    printf 'length,width,qty\n80,190,1\n' >shop/inbox/side.csv
}

for fault in signal=KILL error=ENOSPC; do
    for call in /^mkdir /^rename fdatasync; do
        for ((when = 1; ; when++)); do
            fresh_shop
            inject "$call" "$fault" "$when" batch shop || break
            "$snugnest" batch shop &>>log || fail "the next run failed after $at"
            [ "$(find shop -name spare.svg)" = "shop/done/side/offcuts/used/no material/spare.svg" ] || fail "$at"
            stock=$(ls shop/offcuts/*)
            [[ $stock =~ ^[0-9]+-side.dxf$ ]] || fail "the stock is '$stock' after $at"
            grep -q "label it ${stock%.dxf}" shop/done/side/OFFCUTS.txt || fail "wrong label after $at"
        done
        for ((when = 1; ; when++)); do
            fresh_shop
            "$snugnest" batch shop >/dev/null
            mv shop/done/side shop/not-cut
            inject "$call" "$fault" "$when" batch shop || break
            "$snugnest" batch shop &>>log || fail "the next run failed after $at"
            [ "$(ls shop/offcuts/*) $(find shop -name spare.svg | wc -l)" = "spare.svg 1" ] || fail "not given back after $at"
        done
    done
done
[ "$faults" -ge 60 ] || fail "only $faults faults were injected"

for refusal in EINVAL EOPNOTSUPP; do
    fresh_shop
    inject fdatasync,fsync "error=$refusal" 1+ batch shop || fail "nothing is synced"
    [ -s shop/done/side/side.json ] && [ "$(wc -l <shop/summary.csv)" = 2 ] || fail "$at"
done
echo "disk faults: $faults injected faults mixed no set and lost no offcut"
