# shellcheck shell=bash disable=SC2154
# Finds Godot, or installs it. It is sourced after common.sh.

# Sets $godot: to $GODOT if that is set, and else to Debian sid's, since Debian 12 has only Godot 3.
find_godot() {
    local sid=$tools/sid
    godot=${GODOT:-$sid/godot}
    [[ -z ${GODOT:-} && ! -x $godot ]] || return 0
    install_packages debootstrap patchelf
    local mirror libraries=$sid/usr/lib/x86_64-linux-gnu
    mirror=$(debian_mirror)
    as_root rm -rf "$sid"
    mkdir -p "$sid"
    as_root debootstrap --variant=minbase sid "$sid" "$mirror" > /dev/null
    as_root env DEBIAN_FRONTEND=noninteractive chroot "$sid" apt-get install -y -qq --no-install-recommends \
        godot libgl1 libglx-mesa0 libgl1-mesa-dri libxcursor1 libxinerama1 libxi6 libxrandr2 libxkbcommon0 > /dev/null
    # With sid's own loader and libraries it runs outside the chroot, for any user. A library that has a
    # search path of its own would not use the program's.
    local library search=(--force-rpath --set-rpath "$libraries:$libraries/pulseaudio")
    while read -r library; do
        [[ -z $(patchelf --print-rpath "$library" 2> /dev/null) ]] || as_root patchelf "${search[@]}" "$library"
    done < <(find "$libraries" -maxdepth 1 -type f -name 'lib*.so*')
    as_root patchelf --set-interpreter "$libraries/ld-linux-x86-64.so.2" "${search[@]}" --output "$godot" "$sid/usr/bin/godot"
}
