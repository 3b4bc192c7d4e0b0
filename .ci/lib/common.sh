# shellcheck shell=bash
# What every script here needs. It is sourced, and leaves the current folder alone.

root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
# The hosts, the benchmark and the fuzzer are workspaces of their own; this lets them share what is built.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}
# shellcheck disable=SC2034
readonly root dist=$CARGO_TARGET_DIR/dist tools=$CARGO_TARGET_DIR/tools

step() { printf '\n== %s (at %d s)\n' "$*" "$SECONDS"; }

fail() {
    echo "error: $*" >&2
    exit 1
}

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs those of these Debian packages that are missing.
install_packages() {
    if [[ $(dpkg-query --show --showformat='${db:Status-Status}\n' "$@" 2>&1 | sort -u) != installed ]]; then
        as_root apt-get update -qq
        as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@" > /dev/null
    fi
}

# Prints the address of the mirror that this machine takes Debian's packages from.
debian_mirror() {
    # shellcheck disable=SC2016
    apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p
}

# Debian 12's own Node is too old, so this cannot simply install it.
require_node() {
    local found
    found=$(node --version 2> /dev/null) || found=none
    if [[ $found == none ]] || ! printf '%s\n' v20.16 "$found" | sort -V --check=quiet; then
        fail "this needs Node 20.16 or later with npm, and found $found"
    fi
}

# Installs the locked npm packages of this folder, unless they are there.
install_node_modules() {
    require_node
    if [[ ! $1/node_modules/.package-lock.json -nt $1/package-lock.json ]]; then
        (cd "$1" && npm ci --no-audit --no-fund --ignore-scripts --loglevel=error)
    fi
}

# Runs a `cargo test` that chooses tests by name. It fails if a renaming has left it none.
some_tests() {
    local report
    report=$("$@" 2>&1) || fail "$report"
    echo "$report"
    grep --quiet '^test result: ok\. [1-9]' <<< "$report" || fail "no test was run by: $*"
}

# conform COMMAND BACKEND...: runs the conformance cases on that build of the command.
conform() {
    local backend
    for backend in "${@:2}"; do
        RETROCEL=$1 some_tests cargo test --quiet --locked --manifest-path "$root/Cargo.toml" --test suite -- \
            "holds_on_the_$backend" --nocapture
    done
}

# Generated games, for `node_tests`.
write_games() {
    rm -rf "$tools/games"
    cargo run --quiet --locked --manifest-path "$root/Cargo.toml" --example write_games -- "$tools/games"
}

# Runs these files of tests in Node, which compare what they see with the release build's output.
node_tests() {
    DIST=$dist GAMES=$tools/games RETROCEL=$CARGO_TARGET_DIR/release/retrocel \
        node --test --test-reporter=spec --test-concurrency=1 --test-timeout=1200000 "$@"
}
