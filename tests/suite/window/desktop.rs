//! A private X server with the real binary on it, driven by xdotool.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::screenshot::Screenshot;
use crate::support::skip;

/// The longest wait for anything. Only a failing test waits this long.
const TIMEOUT: Duration = Duration::from_secs(25);

/// The lock that lets one window run at a time, because a software driver keeps every core busy.
pub static WINDOW_LOCK: Mutex<()> = Mutex::new(());

pub struct Process(pub Child);

impl Process {
    /// Returns how often the process's main thread has been given the processor, and for how many
    /// clock ticks.
    pub fn activity(&self) -> Vec<String> {
        let process = self.0.id();
        let read =
            |file| fs::read_to_string(format!("/proc/{process}/task/{process}/{file}")).unwrap();
        let (status, stat) = (read("status"), read("stat"));
        let switches = status.lines().filter(|line| line.contains("ctxt_switches"));
        switches
            .chain(stat.split(' ').skip(13).take(2))
            .map(str::to_owned)
            .collect()
    }
}

pub fn poll_until_timeout<T>(mut look: impl FnMut() -> Option<T>) -> Option<T> {
    let deadline = Instant::now() + TIMEOUT;
    loop {
        match look() {
            None if Instant::now() < deadline => std::thread::sleep(Duration::from_millis(50)),
            found => return found,
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

pub struct Desktop {
    viewer: Option<Process>,
    _server: Process,
    pub display: String,
    /// The viewer's working folder, which also holds its log and the server's pixels.
    pub folder: TempDir,
    _lock: MutexGuard<'static, ()>,
}

impl Desktop {
    pub fn new() -> Option<Self> {
        let turn = WINDOW_LOCK.lock().unwrap_or_else(PoisonError::into_inner);
        let folder = tempfile::tempdir().unwrap();
        let mut server = Command::new("Xvfb");
        server.args(
            "-displayfd 1 -screen 0 1600x1000x24 -nolisten tcp -nocursor -noreset -fbdir"
                .split(' '),
        );
        server
            .arg(folder.path())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let xdotool = Command::new("xdotool").arg("version").output();
        let Ok(mut server) = xdotool.and_then(|_| server.spawn()).map(Process) else {
            skip("Xvfb and xdotool are not both installed");
            return None;
        };
        let number = BufReader::new(server.0.stdout.as_mut().unwrap())
            .lines()
            .next();
        let display = format!(":{}", number.expect("Xvfb names its display").unwrap());
        let desktop = Self {
            viewer: None,
            _server: server,
            display,
            folder,
            _lock: turn,
        };
        // The pointer starts in the middle, where the stage would show what is under it.
        desktop.xdotool("mousemove 0 0");
        Some(desktop)
    }

    /// Starts a desktop for tests of the GPU renderer, or skips the test if there is no adapter.
    pub fn with_gpu() -> Option<Self> {
        if retrocel::gpu::Headless::new().is_err() {
            skip("there is no GPU adapter");
            return None;
        }
        Self::new()
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_retrocel"));
        command
            .args(line.split_whitespace())
            .current_dir(&self.folder);
        command
            .env_remove("WAYLAND_DISPLAY")
            .env_remove("WAYLAND_SOCKET");
        command
            .env("DISPLAY", &self.display)
            .env("WINIT_X11_SCALE_FACTOR", "1");
        command
    }

    pub fn open(&mut self, line: &str) {
        self.run(&mut self.command(line));
    }

    /// Starts the viewer, and returns once its first display frame is up and its window has the
    /// keyboard.
    pub fn run(&mut self, command: &mut Command) {
        self.viewer = None;
        self.wait_for("the last window to go", || {
            self.window().is_none().then_some(())
        });
        let log = File::create(self.folder.path().join("log")).unwrap();
        self.viewer = Some(Process(command.stderr(log).spawn().unwrap()));
        self.on_window("windowfocus --sync", "");
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.folder.path().join("log")).unwrap_or_default()
    }

    pub fn xdotool(&self, line: &str) -> String {
        let mut command = Command::new("xdotool");
        let output = command
            .args(line.split_whitespace())
            .env("DISPLAY", &self.display)
            .output();
        String::from_utf8(output.unwrap().stdout)
            .unwrap()
            .trim()
            .to_owned()
    }

    fn window(&self) -> Option<String> {
        // The title gets its item with the first frame.
        self.xdotool("search --name .-.retrocel$")
            .lines()
            .next()
            .map(str::to_owned)
    }

    pub fn on_window(&self, verb: &str, arguments: &str) -> String {
        let window = self.wait_for("a window", || self.window());
        self.xdotool(&format!("{verb} {window} {arguments}"))
    }

    pub fn screenshot(&self) -> Screenshot {
        Screenshot::from_xwd(&fs::read(self.folder.path().join("Xvfb_screen0")).unwrap())
    }

    #[track_caller]
    pub fn wait_for<T>(&self, what: &str, look: impl FnMut() -> Option<T>) -> T {
        poll_until_timeout(look)
            .unwrap_or_else(|| panic!("gave up waiting for {what}\n{}", self.log()))
    }

    #[track_caller]
    pub fn wait_for_title(&self, title: &str) {
        let title = format!("{title} - retrocel");
        self.wait_for(&title, || {
            (self.on_window("getwindowname", "") == title).then_some(())
        });
    }

    pub fn activity(&self) -> Vec<String> {
        self.viewer.as_ref().unwrap().activity()
    }

    pub fn wait_for_success(&mut self) {
        let mut viewer = self.viewer.take().unwrap();
        let status = self.wait_for("the viewer to end", || viewer.0.try_wait().unwrap());
        assert!(status.success(), "{status}\n{}", self.log());
    }
}
