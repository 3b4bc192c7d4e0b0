//! Tests the real window under Xvfb, using it as a person would and judging it by its pixels and
//! its title.

mod desktop;
mod games;
mod screenshot;
mod systems;
#[cfg(unix)]
mod wayland;

use std::fs;
use std::process::Command;
use std::time::Duration;

use retrocel::{DrawList, Game, Player, Shot};
use retrocel_fixtures::{demo, write_files};

use self::desktop::Desktop;
use self::screenshot::{BACKDROP, Rgb, Screenshot};

const STILL: &str = "--paused --background 105030";
const KNIGHT: &str = "castlevania/knight";

/// Returns the demo's knight as the library draws him.
fn knight(animation: u32, tick: u64, zoom: u32) -> Screenshot {
    let mut player = Player::new(&Game::demo().load(KNIGHT).unwrap());
    player.play(animation).unwrap();
    player.seek(tick);
    let mut list = DrawList::new();
    player.draw(&mut list);
    let picture = Shot::new(list.bounds().union(retrocel::Rect::new(-99, -99, 198, 198)))
        .zoomed(zoom)
        .on(BACKDROP);
    Screenshot::from_picture(&picture.draw(&list).unwrap())
        .sprite()
        .unwrap()
        .1
}

#[track_caller]
fn wait_for_sprite(desktop: &Desktop, expected: &Screenshot) {
    desktop.wait_for("the exact picture", || {
        desktop
            .screenshot()
            .sprite()
            .filter(|(_, shown)| shown == expected)
    });
}

/// Returns a command that finds no GPU, because wgpu is told to use a backend that this system
/// lacks.
fn without_adapter(desktop: &Desktop, line: &str) -> Command {
    let mut command = desktop.command(line);
    command.env("WGPU_BACKEND", "metal");
    command
}

#[test]
fn the_demo_opens_and_its_picture_changes() {
    let Some(mut desktop) = Desktop::with_gpu() else {
        return;
    };
    desktop.open("--background 105030");
    desktop.wait_for_title(KNIGHT);
    let mut pictures = Vec::new();
    desktop.wait_for("four pictures", || {
        pictures.extend(
            desktop
                .screenshot()
                .sprite()
                .filter(|sprite| !pictures.contains(sprite)),
        );
        (pictures.len() == 4).then_some(())
    });
    desktop.xdotool("key ctrl+q");
    desktop.wait_for_success();
    assert!(!desktop.log().contains("CPU renderer"));
}

#[test]
fn keys_step_zoom_and_change_the_animation_and_every_pixel_is_exact() {
    let Some(mut desktop) = Desktop::with_gpu() else {
        return;
    };
    for backend in ["gpu", "cpu"] {
        desktop.open(&format!("{STILL} --scale 2 --tick 30 --backend {backend}"));
        wait_for_sprite(&desktop, &knight(0, 30, 2));
        desktop.xdotool("key Right Right Right Right Right Right Right Left plus");
        desktop.wait_for_title("castlevania/knight, paused at tick 36");
        wait_for_sprite(&desktop, &knight(0, 36, 3));
        desktop.xdotool("key bracketright");
        wait_for_sprite(&desktop, &knight(1, 0, 3));
    }
}

#[test]
fn the_stage_is_exact_on_a_dense_display_and_after_resizing() {
    let Some(mut desktop) = Desktop::with_gpu() else {
        return;
    };
    let mut command = desktop.command(&format!("{STILL} --scale 3"));
    desktop.run(command.env("WINIT_X11_SCALE_FACTOR", "1.25"));
    wait_for_sprite(&desktop, &knight(0, 0, 3));
    let (before, _) = desktop.screenshot().stage().unwrap();
    desktop.on_window("windowunmap --sync", "");
    desktop.on_window("windowsize", "1401 703");
    desktop.on_window("windowmap --sync", "");
    desktop.wait_for("a lower stage", || {
        desktop
            .screenshot()
            .stage()
            .filter(|(after, _)| after.size().y + 100 < before.size().y)
    });
    wait_for_sprite(&desktop, &knight(0, 0, 3));
}

#[test]
fn search_finds_an_item_and_the_arrows_go_on_to_the_next() {
    let Some(mut desktop) = Desktop::new() else {
        return;
    };
    desktop.open(STILL);
    desktop.xdotool("type /sc2k");
    desktop.xdotool("key Return");
    desktop.wait_for_title("sc2k/harbour, paused at tick 0");
    desktop.xdotool("key Down");
    desktop.wait_for_title("sc2k/fire, paused at tick 0");
}

#[test]
fn space_pauses_and_the_window_then_sleeps() {
    let Some(mut desktop) = Desktop::new() else {
        return;
    };
    desktop.open("");
    desktop.xdotool("key space Home");
    desktop.wait_for_title("castlevania/knight, paused at tick 0");
    let asleep = desktop.wait_for("two seconds without waking", || {
        let before = desktop.activity();
        std::thread::sleep(Duration::from_secs(2));
        (desktop.activity() == before).then_some(before)
    });
    desktop.xdotool("key space");
    desktop.wait_for_title(KNIGHT);
    assert_ne!(desktop.activity(), asleep);
}

/// Returns the middle of the second wide lit bit in the lab's first row of bits, which is X's
/// direction.
fn direction_bit(screen: &Screenshot) -> Option<(usize, usize)> {
    const LIT: Rgb = [0xFF, 0xC4, 0x6B];
    let sidebar = screen.stage()?.0.max().x as usize;
    screen.rows.iter().enumerate().find_map(|(y, row)| {
        let runs = row[sidebar..]
            .chunk_by(|a, b| a == b)
            .scan(sidebar, |end, run| {
                *end += run.len();
                Some((*end - run.len() / 2, run))
            });
        let (x, _) = runs
            .filter(|(_, run)| run[0] == LIT && run.len() > 30)
            .nth(1)?;
        Some((x, y + 10))
    })
}

#[test]
fn a_click_on_a_movement_bit_sends_the_sprite_the_other_way() {
    let Some(mut desktop) = Desktop::new() else {
        return;
    };
    desktop.open(&format!(
        "{STILL} --item alfred/walker --view -100,-20,300,160 --scale 2"
    ));
    let wait_for_left_edge = |what, passes: &dyn Fn(i32) -> bool| {
        let narrow = || {
            desktop
                .screenshot()
                .sprite()
                .filter(|(rect, _)| rect.size().x < 120)
        };
        desktop.wait_for(what, || {
            narrow()
                .map(|(rect, _)| rect.min().x)
                .filter(|&x| passes(x))
        })
    };
    // Without its path the sprite is alone on the stage. It takes 16 ticks to show the same frame
    // again.
    desktop.xdotool("key t");
    let start = wait_for_left_edge("the sprite alone", &|_| true);
    desktop.xdotool("key --repeat 16 Right");
    wait_for_left_edge("a walk to the right", &|x| x == start + 16 * 3 * 2);

    let (x, y) = desktop.wait_for("the lab", || direction_bit(&desktop.screenshot()));
    desktop.xdotool(&format!("mousemove {x} {y} click 1"));
    desktop.wait_for("the bit to go out", || {
        direction_bit(&desktop.screenshot()).is_none().then_some(())
    });
    // The edit acts from tick 0, and the tick stays.
    wait_for_left_edge("a walk to the left", &|x| x == start - 16 * 3 * 2);
}

#[test]
fn a_changed_file_reloads_and_a_half_written_one_leaves_the_picture_up() {
    let Some(mut desktop) = Desktop::new() else {
        return;
    };
    write_files(desktop.folder.path(), &demo::files()).unwrap();
    let files =
        "castlevania/p_knight.dat --gfx castlevania/f_knight0.dat --palette castlevania/knight.pal";
    desktop.open(&format!("{files} {STILL} --scale 2 --tick 40"));
    let first = knight(0, 40, 2);
    wait_for_sprite(&desktop, &first);

    let path = |name: &str| desktop.folder.path().join("castlevania").join(name);
    let whole = fs::read(path("p_knight.dat")).unwrap();
    fs::write(path("p_knight.dat"), &whole[..whole.len() / 2]).unwrap();
    desktop.wait_for_title("sprite, paused at tick 40, error");
    desktop.xdotool("key Escape");
    desktop.wait_for_title("sprite, paused at tick 40");
    wait_for_sprite(&desktop, &first);

    fs::copy(path("golem.pal"), path("knight.pal")).unwrap();
    fs::write(path("p_knight.dat"), whole).unwrap();
    let size = |picture: &Screenshot| (picture.rows.len(), picture.rows[0].len());
    desktop.wait_for("the same frame in new colours", || {
        desktop
            .screenshot()
            .sprite()
            .filter(|(_, shown)| size(shown) == size(&first) && *shown != first)
    });
    desktop.wait_for_title("sprite, paused at tick 40");
}

#[test]
fn a_screenshot_is_saved_in_the_working_folder() {
    let Some(mut desktop) = Desktop::new() else {
        return;
    };
    desktop.open("--paused --tick 5");
    desktop.xdotool("key ctrl+s");
    let path = desktop
        .folder
        .path()
        .join("retrocel-castlevania-knight-tick-5.png");
    assert!(
        desktop
            .wait_for("the file", || fs::read(&path).ok())
            .starts_with(b"\x89PNG")
    );
}

#[test]
fn with_no_adapter_it_plays_on_the_cpu_and_says_so() {
    let Some(mut desktop) = Desktop::new() else {
        return;
    };
    desktop.run(&mut without_adapter(
        &desktop,
        &format!("{STILL} --scale 2"),
    ));
    wait_for_sprite(&desktop, &knight(0, 0, 2));
    assert!(desktop.log().contains("plays on the CPU renderer"));

    let refused = without_adapter(&desktop, "--backend gpu").output().unwrap();
    assert_eq!(refused.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&refused.stderr).contains("--backend cpu"));
}

#[test]
fn a_window_that_outgrows_the_gpu_goes_on_on_the_cpu() {
    let Some(mut desktop) = Desktop::with_gpu() else {
        return;
    };
    let mut command = desktop.command(&format!("{STILL} --scale 2 --tick 9"));
    desktop.run(&mut command);
    // This width is the most that X allows, which is more than current devices can draw.
    desktop.on_window("windowsize", "32767 40");
    desktop.wait_for("the note", || {
        desktop.log().contains("CPU renderer").then_some(())
    });
    // The note comes before the window is replaced, so the first to be resized may be the old one.
    desktop.wait_for("the new window", || {
        desktop.on_window("windowsize", "1280 800");
        desktop.screenshot().sprite()
    });
    wait_for_sprite(&desktop, &knight(0, 9, 2));
}
