# shellcheck shell=bash disable=SC2154
# Links against an older glibc than the machine's. It is sourced after common.sh.

# That of Debian 11, Ubuntu 20.04 and Steam's runtime.
readonly oldest_glibc=2.31

# Prints the path of a linker for `-C linker=`. Zig brings the symbols of every glibc along.
old_glibc_linker() {
    local zig=$tools/zig
    if [[ ! -x $zig/bin/python-zig ]]; then
        install_packages python3-venv >&2
        python3 -m venv "$zig"
        "$zig/bin/pip" install --quiet --disable-pip-version-check ziglang==0.17.1 >&2
    fi
    printf '#!/usr/bin/env bash\nexec %q cc -target x86_64-linux-gnu.%s "$@"\n' "$zig/bin/python-zig" "$oldest_glibc" > "$zig/gcc"
    chmod +x "$zig/gcc"
    echo "$zig/gcc"
}

# check_glibc FILE: fails if it asks for anything newer.
check_glibc() {
    local newest
    newest=$(objdump --private-headers "$1" | grep -o 'GLIBC_[0-9.]*[0-9]' | sort -V | tail -n 1)
    echo "${1##*/} needs $newest"
    printf '%s\n' "$newest" "GLIBC_$oldest_glibc" | sort -V --check=quiet || fail "that is newer than $oldest_glibc"
}
