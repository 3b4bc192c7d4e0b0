//! Tests the window under a headless sway.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::{MutexGuard, PoisonError};
use std::time::Duration;

use tempfile::TempDir;

use super::desktop::{Process, WINDOW_LOCK, poll_until_timeout};
use super::screenshot::Screenshot;
use super::{STILL, knight};
use crate::support::skip;

const NOBODY: u32 = 65534;

struct Sway {
    _server: Process,
    folder: TempDir,
    _lock: MutexGuard<'static, ()>,
}

impl Sway {
    fn new(screen: &str) -> Option<Self> {
        let turn = WINDOW_LOCK.lock().unwrap_or_else(PoisonError::into_inner);
        let folder = tempfile::tempdir().unwrap();
        let config = format!(
            "output * resolution {screen}\nxwayland disable\nfor_window [title=retrocel] floating enable"
        );
        fs::write(folder.path().join("config"), config).unwrap();
        let mut server = Command::new("sway");
        server
            .args(["--config", "config"])
            .current_dir(&folder)
            .stderr(Stdio::null());
        server.envs([
            ("WLR_BACKENDS", "headless"),
            ("WLR_RENDERER", "pixman"),
            ("WLR_LIBINPUT_NO_DEVICES", "1"),
        ]);
        server
            .env("XDG_RUNTIME_DIR", folder.path())
            .env_remove("SWAYSOCK");
        // sway refuses to run as root.
        if folder.path().metadata().unwrap().uid() == 0 {
            std::os::unix::fs::chown(&folder, Some(NOBODY), Some(NOBODY)).unwrap();
            server.uid(NOBODY).gid(NOBODY);
        }
        let grim = Command::new("grim").arg("-h").output();
        let Ok(server) = grim.and_then(|_| server.spawn()) else {
            skip("sway and grim are not both installed");
            return None;
        };
        let sway = Self {
            _server: Process(server),
            folder,
            _lock: turn,
        };
        poll_until_timeout(|| sway.socket("sway-ipc").and(sway.socket("wayland-")))
            .expect("sway starts");
        poll_until_timeout(|| {
            sway.ask("-t get_outputs")
                .contains("HEADLESS")
                .then_some(())
        })
        .expect("sway has a screen");
        Some(sway)
    }

    fn socket(&self, prefix: &str) -> Option<PathBuf> {
        let mut names = fs::read_dir(&self.folder)
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap());
        names
            .find(|name| name.starts_with(prefix) && !name.ends_with("lock"))
            .map(|name| self.folder.path().join(name))
    }

    fn command(&self, program: &str, line: &str) -> Command {
        let mut command = Command::new(program);
        command
            .args(line.split_whitespace())
            .env_remove("DISPLAY")
            .env("XDG_RUNTIME_DIR", self.folder.path());
        command
            .env("WAYLAND_DISPLAY", self.socket("wayland-").unwrap())
            .env("SWAYSOCK", self.socket("sway-ipc").unwrap());
        command
    }

    fn ask(&self, line: &str) -> String {
        String::from_utf8(self.command("swaymsg", line).output().unwrap().stdout).unwrap()
    }

    fn open(&self, line: &str) -> Process {
        let viewer = Process(
            self.command(env!("CARGO_BIN_EXE_retrocel"), line)
                .spawn()
                .unwrap(),
        );
        poll_until_timeout(|| {
            self.ask("-t get_tree")
                .contains(" - retrocel")
                .then_some(viewer.0.id())
        })
        .expect("a window opens");
        viewer
    }

    /// Hides the window, and returns once the program has slept for a second.
    fn hide(&self, program: &Process) {
        self.ask("workspace 2");
        let is_idle = poll_until_timeout(|| {
            let before = program.activity();
            std::thread::sleep(Duration::from_secs(1));
            (program.activity() == before).then_some(())
        });
        assert!(is_idle.is_some(), "it is busy while hidden");
    }

    fn close_while_hidden(&self, mut program: Process) {
        self.hide(&program);
        self.ask(&format!("[pid={}] kill", program.0.id()));
        let status = poll_until_timeout(|| program.0.try_wait().unwrap());
        assert!(status.is_some_and(|status| status.success()), "{status:?}");
    }

    fn screenshot(&self) -> Screenshot {
        Screenshot::from_ppm(&self.command("grim", "-t ppm -").output().unwrap().stdout)
    }
}

#[test]
fn the_first_window_fits_a_small_screen_and_every_pixel_is_exact() {
    let Some(sway) = Sway::new("1024x600") else {
        return;
    };
    let _viewer = sway.open(&format!("{STILL} --scale 2"));
    let tree: serde_json::Value = serde_json::from_str(&sway.ask("-t get_tree")).unwrap();
    let asked = &tree["nodes"][1]["nodes"][0]["floating_nodes"][0]["geometry"];
    assert!(
        asked["width"].as_u64().unwrap() <= 1024 && asked["height"].as_u64().unwrap() <= 600,
        "{asked}"
    );
    let expected = knight(0, 0, 2);
    assert!(
        poll_until_timeout(|| sway
            .screenshot()
            .sprite()
            .filter(|(_, shown)| *shown == expected))
        .is_some()
    );
}

#[test]
fn a_playing_window_that_is_hidden_idles_plays_on_when_shown_and_closes() {
    let Some(sway) = Sway::new("1400x900") else {
        return;
    };
    for backend in ["gpu", "cpu"] {
        let viewer = sway.open(&format!("--background 105030 --backend {backend}"));
        sway.hide(&viewer);
        sway.ask("workspace 1");
        let first = poll_until_timeout(|| sway.screenshot().sprite()).expect("it shows again");
        assert!(
            poll_until_timeout(|| sway.screenshot().sprite().filter(|next| *next != first))
                .is_some()
        );
        sway.close_while_hidden(viewer);
        sway.ask("workspace 1");
    }
}

#[test]
fn the_courtyard_example_idles_and_closes_when_hidden() {
    let example =
        PathBuf::from(env!("CARGO_BIN_EXE_retrocel")).with_file_name("examples/courtyard");
    if !example.exists() {
        return skip("the examples have not been built");
    }
    let Some(sway) = Sway::new("1400x900") else {
        return;
    };
    let game = Process(sway.command(example.to_str().unwrap(), "").spawn().unwrap());
    poll_until_timeout(|| sway.ask("-t get_tree").contains("xdg_shell").then_some(()))
        .expect("a window opens");
    sway.close_while_hidden(game);
}
