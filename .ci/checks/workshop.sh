#!/usr/bin/env bash
# The command's completions, man pages and systemd unit in the programs that read them, and the workshop folder under
# a kill or a full disk at every step that changes the disk.
set -euo pipefail
source .ci/tools.sh
need_debian strace groff-base systemd
need_python mypy
mypy --strict benches/workshop.py

build_programs
snugnest=$PWD/target/debug/snugnest
samples=$PWD/samples
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
    echo "workshop: $*" >&2
    exit 1
}

"$snugnest" completions bash >completions
offered=$(bash -c 'source completions; COMP_WORDS=(snugnest batch --wa); COMP_CWORD=2
    _snugnest snugnest --wa batch; echo "${COMPREPLY[*]}"')
[ "$offered" = --watch ] || fail "bash completes --wa to '$offered'"

"$snugnest" man pages >/dev/null
for page in pages/*.1; do
    complaints=$(groff -man -Tutf8 -k -ww -z "$page" 2>&1)
    [ -z "$complaints" ] || fail "$complaints"
done

sed "s|/usr/local/bin/snugnest|$snugnest|" "$samples/snugnest-workshop.service" >workshop.service
complaints=$(systemd-analyze verify ./workshop.service 2>&1 | grep workshop.service || true)
[ -z "$complaints" ] || fail "$complaints"

# strace counts each thread's calls apart, so every shop has one job: a good one or a bad one.
faults=0
for job in "done $samples/bracket.dxf" "failed $samples/../rustfmt.toml"; do
    shelf=${job%% *} input=${job#* }
    file=$(basename "$input")
    for fault in signal=KILL error=ENOSPC; do
        for call in '/^mkdir' '/^rename' '/^unlink' '/^rmdir' write fdatasync fsync ftruncate flock; do
            for ((when = 1; ; when++)); do
                rm -rf shop
                mkdir -p shop/inbox
                printf 'sheet = "300x200"\niterations = 0\nsettle = 0\n' >shop/workshop.toml
                cp "$input" shop/inbox
                (strace -f -o trace -e "trace=$call" -e "inject=$call:$fault:when=$when" "$snugnest" batch shop || true) &>log
                grep -qE 'INJECTED|killed by SIGKILL' trace || break
                faults=$((faults + 1))
                "$snugnest" batch shop &>>log || true
                at="$fault at $call number $when: $(cat log)"
                result=shop/$shelf/${file%.*}
                [ "$(echo shop/{inbox,done,failed,.work}/*/ | tr ' ' '\n' | grep -vF '*')" = "$result/" ] || fail "$at"
                cmp -s "$input" "$result/input/$file" || fail "input lost after $at"
                [ "$(ls -A "$result" | wc -l)" -ge "$([ "$shelf" = done ] && echo 4 || echo 2)" ] || fail "partial after $at"
                [ "$(grep -c ",$shelf/" shop/summary.csv) $(wc -l <shop/summary.csv)" = "1 2" ] || fail "summary after $at"
            done
        done
    done
done
[ "$faults" -ge 60 ] || fail "only $faults faults were injected"
echo "workshop: $faults injected faults lost nothing"
