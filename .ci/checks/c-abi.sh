#!/usr/bin/env bash
# Installs the C library, and builds and runs real C programs against it.
set -euo pipefail
source .ci/tools.sh
need_debian g++ cmake make pkg-config valgrind

build_programs
built=${CARGO_TARGET_DIR:-$PWD/target}/debug
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
plugins/c-abi/install.sh --prefix "$work" --built "$built" >/dev/null
export PKG_CONFIG_PATH=$work/lib/pkgconfig LD_LIBRARY_PATH=$work/lib
read -ra include <<<"$(pkg-config --cflags snugnest)"
read -ra link <<<"$(pkg-config --libs snugnest)"
strict=(-Wall -Wextra -Werror -pedantic "${include[@]}")
checked=(valgrind --quiet --fair-sched=yes --error-exitcode=9 --leak-check=full --errors-for-leak-kinds=all)

echo "both libraries export exactly the header's functions, and need no C++ runtime"
grep -v '^ *//' "$work/include/snugnest.h" | grep -o 'snugnest_[a-z_]*(' | tr -d '(' | sort >"$work/declared"
nm -D --defined-only -j "$work/lib/libsnugnest.so" | sort | diff "$work/declared" -
nm -g --defined-only -j "$work/lib/libsnugnest.a" | sort | diff "$work/declared" -
if ldd "$work/lib/libsnugnest.so" | grep -F 'c++'; then exit 1; fi

echo "the header is C99 and C++, and the examples link"
printf '#include <snugnest.h>\nint main() { return snugnest_job_free(snugnest_job_new()) != SNUGNEST_STATUS_OK; }\n' |
    c++ -std=c++11 "${strict[@]}" -x c++ - "${link[@]}" -o "$work/cpp"
"$work/cpp"
cmake -S plugins/c-abi/example -B "$work/cmake" >/dev/null
cmake --build "$work/cmake" >/dev/null
"$work/cmake/linked" | grep '^6 tabs'
read -ra static <<<"$(pkg-config --static --libs snugnest | sed 's/-lsnugnest/-l:libsnugnest.a/')"
cc -std=c99 "${strict[@]}" plugins/c-abi/example/linked.c "${static[@]}" -o "$work/static"
LD_LIBRARY_PATH= "$work/static" | grep '^6 tabs'

echo "the host's files equal the command's"
cc -std=c99 "${strict[@]}" plugins/c-abi/example/host.c -ldl -o "$work/host"
mkdir "$work/by-host" "$work/by-command"
for format in json dxf nc; do
    "$work/host" libsnugnest.so.1 samples/kit.dxf 900 600 "$work/by-host/nest.$format" \
        spacing 2 seed 7 iterations 300 threads 2 2>/dev/null
done
"$built/snugnest" nest samples/kit.dxf --sheet 900x600 --spacing 2 --seed 7 --iterations 300 --threads 2 \
    -o "$work/by-command/nest.json" -o "$work/by-command/nest.dxf" -o "$work/by-command/nest.nc" >/dev/null
diff -r "$work/by-host" "$work/by-command"

echo "the tests pass in silence, natively and under valgrind"
cc -std=c99 -g "${strict[@]}" plugins/c-abi/tests/*.c "${link[@]}" -pthread -lm -o "$work/tests"
"$work/tests" "$work" 2>&1 | diff /dev/null -
"${checked[@]}" "$work/tests" "$work"

echo "the host of each release runs, built with that release's header and with today's"
for release in tests/released/*/; do
    for header in "$release" "$work/include"; do
        cc -std=c99 -Wall -Wextra -Werror -I "$header" -x c - <"$release/host.c" "${link[@]}" -lm -o "$work/released"
        "$work/released"
    done
done
