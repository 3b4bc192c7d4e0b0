# shellcheck shell=bash disable=SC2154
# Runs programs of other platforms. It is sourced after common.sh.

# It holds a link to the whole disk, which a tool that walks the checkout would follow.
export WINEPREFIX=${XDG_CACHE_HOME:-$HOME/.cache}/retrocel/wine
export WINEDEBUG=${WINEDEBUG:--all} WINEDLLOVERRIDES=mscoree,mshtml=

prepare_wine() {
    local shim=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
    [[ ! -f $WINEPREFIX/ready ]] || return 0
    install_packages wine wine64 gcc-mingw-w64-x86-64-win32
    mkdir -p "$WINEPREFIX"
    env -u DISPLAY wineboot --init > /dev/null 2>&1
    [[ -f $shim ]] || x86_64-w64-mingw32-gcc -shared -o "$shim" "$root/tests/platforms/process_prng.c"
    wineserver --wait
    touch "$WINEPREFIX/ready"
}

# Wine takes the encoding of names from the locale.
on_windows() { LC_ALL=C.UTF-8 wine "$@"; }

# old_system ARCH: prints the folder of an unpacked Debian 11, whose glibc is the oldest that we support.
old_system() {
    local system=$tools/bullseye-$1 mirror
    if [[ ! -d $system ]]; then
        install_packages debootstrap >&2
        mirror=$(debian_mirror)
        as_root rm -rf "$system.part"
        mkdir -p "$tools"
        # With --foreign it only unpacks, and runs none of that system's programs.
        as_root debootstrap --foreign --variant=minbase --arch="$1" bullseye "$system.part" "${BULLSEYE_MIRROR:-$mirror}" > /dev/null ||
            fail "Debian 11 could not be fetched; set BULLSEYE_MIRROR to a mirror that has it"
        as_root mv "$system.part" "$system"
    fi
    echo "$system"
}

on_old_linux() {
    local libraries
    libraries=$(old_system amd64)/lib/x86_64-linux-gnu
    "$libraries/ld-linux-x86-64.so.2" --inhibit-cache --library-path "$libraries" "$@"
}

on_arm() {
    local system
    command -v qemu-aarch64 > /dev/null || install_packages qemu-user
    system=$(old_system arm64)
    qemu-aarch64 -L "$system" "$@"
}

# unpacked NAME: prints the folder of that archive's contents. It is built if there is none.
unpacked() {
    local folder=$tools/unpacked/$1 archive
    [[ -d $dist/$1 ]] || "$root/.ci/dist" "$1" >&2
    archive=$(echo "$dist/$1"/*)
    if [[ ! $folder -nt $archive ]]; then
        rm -rf "$folder" "$folder.part"
        mkdir -p "$folder.part"
        case $archive in
            *.zip) install_packages unzip && unzip -q "$archive" -d "$folder.part" ;;
            *) tar --extract --file "$archive" --directory "$folder.part" ;;
        esac
        mv "$folder.part"/* "$folder"
        rmdir "$folder.part"
        touch "$folder"
    fi
    echo "$folder"
}
