# shellcheck shell=bash disable=SC2154
# Links against an older glibc than the machine's. It is sourced after common.sh.

# This is the glibc of Debian 11, Ubuntu 20.04 and Steam's runtime.
readonly oldest_glibc=2.31

# old_glibc_linker TARGET: prints the path of a linker for `-C linker=`. Zig brings the symbols of every glibc along.
old_glibc_linker() {
    local zig=$tools/zig arch=${1%%-*}
    if [[ ! -x $zig/bin/python-zig ]]; then
        install_packages python3-venv >&2
        python3 -m venv "$zig"
        "$zig/bin/pip" install --quiet --disable-pip-version-check ziglang==0.17.1 >&2
    fi
    # It is renamed into place, since another build may be running it.
    printf '#!/usr/bin/env bash\nexec %q cc -target %s "$@"\n' "$zig/bin/python-zig" "$arch-linux-gnu.$oldest_glibc" > "$zig/new-$$"
    chmod +x "$zig/new-$$"
    mv "$zig/new-$$" "$zig/$arch-gcc"
    echo "$zig/$arch-gcc"
}

# use_old_glibc TARGET: makes cargo link for that target with `old_glibc_linker`.
use_old_glibc() {
    local triple=${1//-/_} linker
    linker=$(old_glibc_linker "$1")
    export "CARGO_TARGET_${triple^^}_LINKER=$linker"
}

# check_glibc FILE: fails if it asks for anything newer.
check_glibc() {
    local newest
    newest=$(readelf --version-info "$1" | grep -o 'GLIBC_[0-9.]*[0-9]' | sort -V | tail -n 1)
    echo "${1##*/} needs $newest"
    printf '%s\n' "$newest" "GLIBC_$oldest_glibc" | sort -V --check=quiet || fail "that is newer than $oldest_glibc"
}
