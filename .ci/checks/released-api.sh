#!/usr/bin/env bash
# Holds the Rust API to that of the last release, with cargo-semver-checks.
set -euo pipefail
release=b7b11b1
checker_version=0.51.0

if ! cargo semver-checks --version 2>/dev/null | grep -qF "$checker_version"; then
    # Unoptimised, it builds in a third of the time, and still checks one crate in seconds.
    cargo install --quiet --locked --debug --config profile.dev.debug=false "cargo-semver-checks@$checker_version"
fi

# Both descriptions are made here from the locked dependencies, most of which they share.
export CARGO_TARGET_DIR=$PWD/target/released-api
describe() {
    RUSTC_BOOTSTRAP=1 cargo rustdoc --quiet --locked --lib --manifest-path "$1/Cargo.toml" \
        --config 'profile.dev.package."*".opt-level=0' -- \
        -Z unstable-options --output-format json --document-private-items --document-hidden-items --cap-lints allow
    mv "$CARGO_TARGET_DIR/doc/snugnest.json" "$2"
}
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
git cat-file -e "$release" 2>/dev/null || git fetch --quiet --unshallow
git archive "$release" | tar -x -C "$work"
describe "$work" "$work/released.json"
describe . "$work/current.json"
cargo semver-checks --release-type minor --baseline-rustdoc "$work/released.json" --current-rustdoc "$work/current.json"
