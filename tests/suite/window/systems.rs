//! Tests the window on systems that are set up in other ways, or lack something.

use std::fs;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use retrocel_fixtures::{demo, write_files};

use super::desktop::{Desktop, poll_until_timeout};
use super::{STILL, knight, wait_for_sprite};

fn complaint(output: Output) -> String {
    let text = String::from_utf8(output.stderr).unwrap();
    assert!(
        output.status.code() == Some(1) && !text.contains("panicked"),
        "{text}"
    );
    text
}

/// Runs a command that should refuse to start, and returns its complaint. The process is killed
/// after a while, because a window that did open would never close by itself.
fn refusal(command: &mut Command) -> String {
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    poll_until_timeout(|| child.try_wait().unwrap());
    child.kill().ok();
    complaint(child.wait_with_output().unwrap())
}

fn without_display(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_retrocel"));
    for name in ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"] {
        command.env_remove(name);
    }
    command.env("TMPDIR", folder).current_dir(folder);
    command
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_the_demo_becomes_a_new_gif() {
    let folder = tempfile::tempdir().unwrap();
    for count in 1..=2 {
        let output = without_display(folder.path()).output().unwrap();
        let text = String::from_utf8(output.stdout).unwrap();
        assert!(
            output.status.success() && text.contains("DISPLAY"),
            "{text}"
        );
        let path = Path::new(text.lines().nth(1).unwrap());
        let gif = fs::read(path).unwrap();
        assert!(path.parent() == Some(folder.path()) && gif.starts_with(b"GIF89a"));
        assert!(
            gif.windows(3)
                .filter(|bytes| bytes == b"\x21\xF9\x04")
                .count()
                > 3
        );
        assert_eq!(fs::read_dir(&folder).unwrap().count(), count);
    }
    let refused = without_display(folder.path())
        .env("TMPDIR", "/no/such/folder")
        .output();
    assert!(complaint(refused.unwrap()).contains("/no/such/folder"));
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_a_game_gets_an_export_command_that_works() {
    let folder = tempfile::tempdir().unwrap();
    write_files(&folder.path().join("it's mine"), &demo::files()).unwrap();
    let text = complaint(
        without_display(folder.path())
            .arg("it's mine/alfred/ALFRED.1")
            .args(["--item", "room/9"])
            .output()
            .unwrap(),
    );
    assert!(
        text.contains("no display") && text.contains("`retrocel render`"),
        "{text}"
    );
    let line = text.split_once(": retrocel ").unwrap().1;
    let mut shell = Command::new("sh");
    shell.args([
        "-c",
        &format!("\"$0\" {line}"),
        env!("CARGO_BIN_EXE_retrocel"),
    ]);
    assert!(shell.current_dir(&folder).status().unwrap().success());
    assert!(folder.path().join("room-9.gif").exists());
}

#[test]
fn bad_input_reads_the_same_with_no_display() {
    let folder = tempfile::tempdir().unwrap();
    for (line, cause) in [
        ("--item alfred/walker --set z=999", "does not fit"),
        ("no-such-file", "no-such-file"),
    ] {
        let output = without_display(folder.path())
            .args(line.split(' '))
            .output();
        assert!(complaint(output.unwrap()).contains(cause));
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn a_stale_wayland_display_beside_a_good_x_is_passed_over() {
    let Some(mut desktop) = Desktop::new() else {
        return;
    };
    let (mut command, stale) = (
        desktop.command(&format!("{STILL} --scale 2")),
        desktop.folder.path().join("gone"),
    );
    desktop.run(command.env("WAYLAND_DISPLAY", stale));
    wait_for_sprite(&desktop, &knight(0, 0, 2));
}

#[test]
fn a_missing_keyboard_library_is_named_with_its_package() {
    let Some(desktop) = Desktop::new() else {
        return;
    };
    // The loader stops at the first file of the name.
    for name in ["libxkbcommon-x11.so", "libxkbcommon-x11.so.0"] {
        fs::write(desktop.folder.path().join(name), "").unwrap();
    }
    let mut command = desktop.command("");
    assert!(
        refusal(command.env("LD_LIBRARY_PATH", desktop.folder.path()))
            .contains("libxkbcommon-x11-0")
    );
}

#[test]
fn an_adapter_name_that_matches_none_lists_the_adapters() {
    let Some(mut desktop) = Desktop::with_gpu() else {
        return;
    };
    let named = |line| {
        let mut command = desktop.command(line);
        command.env("WGPU_ADAPTER_NAME", "Voodoo");
        command
    };
    for line in ["--backend gpu", "render --backend gpu -o a.png"] {
        assert!(refusal(&mut named(line)).contains("Voodoo; the adapters are \""));
    }
    let mut command = named(STILL);
    desktop.run(&mut command);
    assert!(desktop.log().contains("the adapters are") && desktop.log().contains("CPU renderer"));
}

#[test]
fn the_window_is_exact_on_opengl_es_3() {
    let Some(mut desktop) = Desktop::with_gpu() else {
        return;
    };
    let on_gles = |line: &str| {
        let mut command = desktop.command(line);
        command.envs([
            ("WGPU_BACKEND", "gl"),
            ("MESA_GL_VERSION_OVERRIDE", "2.1"),
            ("MESA_GLES_VERSION_OVERRIDE", "3.0"),
        ]);
        command
    };
    let probe = on_gles("render --backend gpu -o a.png").output().unwrap();
    if String::from_utf8_lossy(&probe.stderr).contains("no GPU adapter") {
        return crate::support::skip("there is no OpenGL ES driver");
    }
    let mut command = on_gles(&format!("{STILL} --scale 2 --backend gpu"));
    desktop.run(&mut command);
    wait_for_sprite(&desktop, &knight(0, 0, 2));
}

/// With the compute extension, this is the context that NVIDIA's driver gives.
#[test]
fn opengl_3_3_draws_exactly_or_is_refused() {
    let Some(mut desktop) = Desktop::with_gpu() else {
        return;
    };
    let on_gl = |line: &str, extensions: &str| {
        let mut command = desktop.command(line);
        command.envs([
            ("WGPU_BACKEND", "gl"),
            ("MESA_GL_VERSION_OVERRIDE", "3.3"),
            ("MESA_GLSL_VERSION_OVERRIDE", "330"),
            ("MESA_EXTENSION_OVERRIDE", extensions),
        ]);
        command
    };
    let render = |backend: &str, extensions| {
        let line = format!("render --item castlevania/knight --backend {backend} -o -");
        on_gl(&line, extensions).output().unwrap()
    };
    let plain = render("gpu", "-GL_ARB_compute_shader");
    if String::from_utf8_lossy(&plain.stderr).contains("no GPU adapter") {
        return crate::support::skip("there is no OpenGL driver");
    }
    assert!(plain.status.success() && plain.stdout == render("cpu", "").stdout);

    let extended = render("gpu", "");
    let is_refused = String::from_utf8_lossy(&extended.stderr).contains("test pixel");
    assert_eq!(extended.status.success(), !is_refused);
    assert!(is_refused || extended.stdout == plain.stdout);

    let mut window = on_gl(&format!("{STILL} --scale 2"), "");
    desktop.run(&mut window);
    wait_for_sprite(&desktop, &knight(0, 0, 2));
}

#[test]
fn letter_keys_work_by_their_place_on_a_russian_layout() {
    let Some(mut desktop) = Desktop::new() else {
        return;
    };
    // The first key that xdotool sends brings its own layout, so the change comes after it.
    desktop.xdotool("key Right");
    let layout = Command::new("setxkbmap")
        .args(["-display", &desktop.display, "ru"])
        .status();
    assert!(layout.unwrap().success());
    desktop.open(STILL);
    // Key 42 is G on an American keyboard.
    desktop.xdotool("key 42");
    desktop.wait_for_title("gallery");
}

#[test]
fn an_unmapped_window_sleeps_until_it_is_mapped_again() {
    let Some(mut desktop) = Desktop::new() else {
        return;
    };
    desktop.open("--backend cpu --background 105030");
    desktop.wait_for_title("castlevania/knight");
    let window = desktop.xdotool("search --name retrocel");
    desktop.xdotool(&format!("windowunmap --sync {}", window.trim()));
    let asleep = desktop.wait_for("sleep", || {
        let before = desktop.activity();
        std::thread::sleep(std::time::Duration::from_millis(700));
        Some(before).filter(|before| *before == desktop.activity())
    });
    desktop.xdotool(&format!("windowmap --sync {}", window.trim()));
    let first = desktop.wait_for("the stage", || desktop.screenshot().sprite());
    desktop.wait_for("movement", || {
        desktop.screenshot().sprite().filter(|it| *it != first)
    });
    assert_ne!(desktop.activity(), asleep);
}
