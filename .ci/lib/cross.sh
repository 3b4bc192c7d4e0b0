# shellcheck shell=bash disable=SC2030,SC2031,SC2034,SC2154
# Cargo for other platforms. It is sourced after common.sh.

readonly windows=x86_64-pc-windows-gnu arm=aarch64-unknown-linux-gnu macos=aarch64-apple-darwin
readonly linux=x86_64-unknown-linux-gnu wasm=wasm32-unknown-unknown
readonly debian_rust=$tools/rust

# Where `cross` builds for the workspace in the current folder. It is apart from the rest, since it may
# come from another compiler; and two workspaces would each rebuild the other's standard library.
crossed() {
    [[ $PWD == "$root" ]] && echo "$CARGO_TARGET_DIR/cross" || echo "$CARGO_TARGET_DIR/cross-${PWD##*/}"
}

# cross TARGET COMMAND ARGS...: a cargo command for that target. It takes rustup's standard library if
# that is installed (`rustup target add`), and else builds one with Debian's compiler.
cross() (
    local target=$1 command=$2 unstable=()
    shift 2
    case $target in
        "$windows") install_packages gcc-mingw-w64-x86-64-win32 ;;
        "$arm") install_packages gcc-aarch64-linux-gnu libc6-dev-arm64-cross ;;
    esac
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=${CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER:-aarch64-linux-gnu-gcc}
    export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="-Ctarget-feature=+simd128"
    if [[ ! -d $(rustc --print target-libdir --target "$target") ]]; then
        CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$(rustc --print target-libdir)/../bin/rust-lld
        export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER
        [[ -d $debian_rust ]] || unpack_debian_rust
        export RUSTC=$debian_rust/usr/bin/rustc RUSTC_BOOTSTRAP=1
        export LD_LIBRARY_PATH=$debian_rust/usr/lib/x86_64-linux-gnu:$debian_rust/usr/lib
        [[ $target != "$windows" ]] || build_windows_startup
        [[ $target == "$wasm" ]] && unstable=("-Zbuild-std=std,panic_abort") || unstable=("-Zbuild-std=std,panic_unwind")
        if [[ $command == clippy ]]; then
            # Clippy has to match the compiler, and rustup's cargo would run its own.
            CARGO=$(rustup which cargo) CARGO_TARGET_DIR=$(crossed) \
                exec "$debian_rust/usr/bin/cargo-clippy" clippy --target "$target" "${unstable[@]}" "$@"
        fi
    fi
    CARGO_TARGET_DIR=$(crossed) cargo "$command" --target "$target" "${unstable[@]}" "$@"
)

# It is unpacked and not installed, because it conflicts with rustup.
unpack_debian_rust() (
    needs() { apt-cache depends "$1" | awk -v kind="^$2" '$1 == "Depends:" && $2 ~ kind { print $2 }'; }
    as_root apt-get update -qq
    local std llvm libraries
    std=$(needs libstd-rust-web-dev libstd-rust)
    llvm=$(needs "$std" libllvm)
    mapfile -t libraries < <(needs "$llvm" 'lib|zlib')
    install_packages "${libraries[@]}"
    rm -rf "$debian_rust.part"
    mkdir -p "$debian_rust.part"
    cd "$debian_rust.part" || exit
    apt-get download -qq -o APT::Sandbox::User="$(id -un)" \
        rustc-web rust-web-clippy rust-web-src libstd-rust-web-dev "$std" "$llvm"
    for package in *.deb; do dpkg --extract "$package" .; done
    rm ./*.deb
    mv "$debian_rust.part" "$debian_rust"
)

# The two objects that MinGW programs start and end with, which -Zbuild-std leaves out.
build_windows_startup() {
    local libraries part
    libraries=$("$RUSTC" --print target-libdir --target "$windows")
    mkdir -p "$libraries"
    for part in rsbegin rsend; do
        [[ -f $libraries/$part.o ]] || "$RUSTC" --target "$windows" --emit=obj -o "$libraries/$part.o" \
            "$("$RUSTC" --print sysroot)/lib/rustlib/src/rust/library/rtstartup/$part.rs"
    done
}
