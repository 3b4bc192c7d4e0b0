#!/usr/bin/env bash
# Tests the Windows archive under Wine, on an X server of its own. `.ci/platforms` runs this script.
set -euo pipefail
source "$(dirname "$0")/../../.ci/lib/common.sh"
source "$(dirname "$0")/../../.ci/lib/foreign.sh"

install_packages xvfb xauth xdotool xclip imagemagick mesa-vulkan-drivers libvulkan1
prepare_wine
[[ ${1:-} == --on-x ]] || exec xvfb-run --auto-servernum --server-args='-screen 0 1280x890x24 -nocursor' "$0" --on-x

native=$(unpacked linux)/retrocel
scratch=$(mktemp -d)
trap 'wineserver --kill || true; rm -rf "$scratch"' EXIT
cp -r "$(unpacked windows)"/. "$scratch"
cd "$scratch"
cp lib/retrocel.dll .
readonly cc=(x86_64-w64-mingw32-gcc -std=c99 -Wall -Wextra -Wpedantic -Wconversion -Werror -Iinclude)
"${cc[@]}" "$root/tests/platforms/meddler.c" -o meddler.exe

retrocel() { on_windows retrocel.exe "$@"; }
meddler() { on_windows meddler.exe "$@"; }

# exits STATUS COMMAND...: runs the command, and fails unless it exits with that status.
exits() {
    local status=0
    "${@:2}" || status=$?
    ((status == $1)) || fail "${*:2}: status $status, not $1"
}

# A search fails outright if some window, such as the console, closes in the middle of it.
window_titled() {
    for _ in {1..180}; do
        xdotool search --onlyvisible --limit 1 --name "$1" 2> /dev/null && return
        sleep 0.5
    done
    fail "no window is titled $1"
}

# shows WINDOW ARGS...: waits until the stage holds what `render ARGS` draws, at 4x.
shows() {
    local window=$1 try
    shift
    "$native" render "$@" --scale 4 --background 2B303E -o expected.png
    for try in {1..20}; do
        import -window "$window" screen.png
        [[ -z ${SHOTS:-} ]] || cp screen.png "$SHOTS/wine-$SECONDS-$try.png"
        if node "$root/hosts/web/tests/find.js" screen.png expected.png; then return; fi
        sleep 1
    done
    fail "the window never showed $*"
}

step "The DLL and the static library write binary output, and take UTF-8 paths"
cp demo/disgaea/ANM00.DAT Canción悪魔.1
cc "$root/examples/c/pixels.c" "-I$root/include" "${native%/*}/lib/libretrocel.a" -lm -ldl -lpthread -o pixels
"${cc[@]}" "$root/examples/c/pixels.c" lib/libretrocel.dll.a -o shared.exe
"${cc[@]}" "$root/examples/c/pixels.c" lib/libretrocel.a -lntdll -luserenv -lws2_32 -o static.exe
for program in shared.exe static.exe; do
    on_windows "$program" Canción悪魔.1 sprite/1 | cmp - <(./pixels Canción悪魔.1 sprite/1)
done

step "The command prints, also through cmd.exe"
on_windows cmd /c 'retrocel list' | cmp - <("$native" list)

step "A sheet whose JSON is open elsewhere is replaced whole or not at all"
retrocel export --item castlevania/knight -o a.json
before=$(cksum a.json a.png && ls -A)
exits 1 meddler hold a.json 'retrocel.exe export --item castlevania/golem -o a.json'
[[ $(cksum a.json a.png && ls -A) == "$before" ]]

step "A path of more than 260 characters"
deep=$(printf 'a-folder-with-a-long-name-%d/' {1..11})
mkdir -p "$deep"
for _ in new again; do retrocel export --item castlevania/knight -o "${deep}a.json"; done
cmp a.png "${deep}a.png"

step "Ctrl-C after the first save ends it cleanly"
exits 130 meddler interrupt 'out/sprite-1006.png' 'retrocel.exe export demo/sc2k-town/LARGE.DAT --all --format json --scale 16 -o out'
[[ $(find out -name '*.png' | wc -l) == $(find out -type f -not -name '*.png' | wc -l) ]]

for backend in gpu cpu; do
    step "The viewer draws on the $backend, and reloads what an editor saves"
    cp demo/castlevania/* .
    knight=(p_knight.dat --gfx f_knight0.dat --palette knight.pal)
    retrocel "${knight[@]}" --paused --scale 4 --backend "$backend" &
    window=$(window_titled 'sprite, paused')
    shows "$window" "${knight[@]}"
    meddler rewrite golem.pal knight.pal
    shows "$window" "${knight[@]}"
    cp demo/castlevania/knight.pal saved.pal
    meddler replace saved.pal knight.pal
    shows "$window" "${knight[@]}"
    meddler rewrite demo/castlevania/p_knight.dat p_knight.dat
    xdotool windowfocus "$window" key ctrl+q
    wait $!
done

step "The copied line works in cmd.exe"
mkdir "Tom’s & Jo's (1)"
cp demo/alfred/ALFRED.1 "Tom’s & Jo's (1)"
retrocel "Tom’s & Jo's (1)" --item room/9 --set sprite.0.x=77 --tick 5 --paused --backend cpu &
window=$(window_titled 'room/9')
xdotool windowfocus "$window" sleep 1 key s sleep 2
[[ -z ${SHOTS:-} ]] || import -window root "$SHOTS/wine-lab.png"
line=$(timeout 20 xclip -out -selection clipboard)
xdotool key ctrl+q
wait $!
echo "$line"
LINE="${line/ play / render } -o copied.png" on_windows cmd /c '%LINE%'
"$native" render demo/alfred --item room/9 --set sprite.0.x=77 --tick 5 -o - | cmp - copied.png

step "A game that is dropped on the program opens, and an error stays until it is read"
meddler explorer - 'retrocel.exe demo\sc2k\HARBOUR.MIF' &
xdotool windowfocus "$(window_titled ' - retrocel$')" key ctrl+q
wait $!
meddler explorer - 'retrocel.exe README.md' &
window=$(window_titled '^retrocel$')
sleep 1
[[ -z ${SHOTS:-} ]] || import -window root "$SHOTS/wine-error.png"
xdotool windowfocus "$window" key Return
exits 1 wait $!
