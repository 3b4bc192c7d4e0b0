//! Drives SDL3 in a separate process, which `../sdl3` implements.

use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};

use retrocel_peers::Contestant;
use retrocel_peers::art::Rgb;

pub struct Sdl3(Child);

impl Sdl3 {
    pub fn start(scene: &str, is_indexed: bool) -> Self {
        let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml");
        // `cargo run` builds only the program that it runs.
        let child = Command::new(env!("CARGO"))
            .args([
                "run",
                "--quiet",
                "--release",
                "--bin",
                "sdl3",
                "--manifest-path",
                manifest,
            ])
            .args([scene, if is_indexed { "indexed" } else { "expanded" }])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn();
        Self(child.expect("cargo starts"))
    }

    fn ask(&mut self, what: &str, frame: usize) -> Vec<u8> {
        let (input, output) = (
            self.0.stdin.as_mut().unwrap(),
            self.0.stdout.as_mut().unwrap(),
        );
        writeln!(input, "{what} {frame}").expect("SDL3 listens");
        let mut length = 0_usize.to_ne_bytes();
        output.read_exact(&mut length).expect("SDL3 answers");
        let mut answer = vec![0; usize::from_ne_bytes(length)];
        output.read_exact(&mut answer).expect("SDL3 answers");
        answer
    }
}

impl Contestant for Sdl3 {
    fn picture_of(&mut self, frame: usize) -> Vec<Rgb> {
        self.ask("picture", frame).as_chunks().0.to_vec()
    }

    fn take_turn(&mut self, first_frame: usize) -> Vec<f64> {
        let answer = self.ask("turn", first_frame);
        answer
            .as_chunks()
            .0
            .iter()
            .map(|&bytes| f64::from_ne_bytes(bytes))
            .collect()
    }
}

impl Drop for Sdl3 {
    fn drop(&mut self) {
        // Waiting closes the child's standard input, which makes it exit.
        self.0.wait().expect("it was started");
    }
}
