//! Runs the manual's example in a real window, with real key presses.

use std::collections::HashSet;
use std::path::Path;
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use retrocel_bevy::retrocel::Rect;

use crate::command::{output_of, render};
use crate::harness::TIMEOUT;
use crate::picture::{BACKDROP, Picture, Rgb};

#[test]
fn the_manual_holds_the_whole_example() {
    let manual = include_str!("../../../../docs/bevy.md");
    assert!(manual.contains(include_str!("../../examples/character.rs")));
}

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

impl Running {
    fn start(arguments: &[&str]) -> Self {
        let tests = std::env::current_exe().unwrap();
        let example = tests.parent().unwrap().join("../examples/character");
        Self(Command::new(example).args(arguments).spawn().unwrap())
    }

    /// Repeats the xdotool command `act` until the screen passes the test.
    fn wait_until(&mut self, what: &str, act: &str, test: impl Fn(&Picture) -> bool) -> Picture {
        let start = Instant::now();
        loop {
            xdotool(act);
            let picture = screen();
            if test(&picture) {
                return picture;
            }
            assert_eq!(self.0.try_wait().unwrap(), None, "it quit before {what}");
            assert!(start.elapsed() < TIMEOUT, "never seen: {what}");
            std::thread::sleep(Duration::from_millis(30));
        }
    }
}

fn xdotool(line: &str) {
    output_of(Command::new("xdotool").args(line.split(' ')));
}

/// Captures the screen, which has 32 bits a pixel. The pixels are at the end of xwd's dump.
fn screen() -> Picture {
    let dump = output_of(Command::new("xwd").args(["-root", "-silent"]));
    let field = |index: usize| u32::from_be_bytes(dump.as_chunks().0[index]) as usize;
    let (width, height) = (field(4), field(5));
    let pixels = dump[dump.len() - width * height * 4..].as_chunks().0.iter();
    let pixels = pixels.map(|&[b, g, r, _]| [r, g, b]).collect();
    Picture { width, pixels }
}

fn colors_of(arguments: &[&str]) -> HashSet<Rgb> {
    let picture = render(Rect::new(-100, -100, 200, 200), arguments);
    HashSet::from_iter(picture.pixels.into_iter().filter(|&it| it != BACKDROP))
}

/// Returns the column of each pixel that passes the test.
fn columns(picture: &Picture, test: impl Fn(&Rgb) -> bool) -> Vec<usize> {
    let found = picture.pixels.iter().enumerate().filter(|(_, it)| test(it));
    found.map(|(index, _)| index % picture.width).collect()
}

#[test]
fn the_character_walks_attacks_flashes_and_comes_from_a_chosen_file() {
    let golem = colors_of(&["--item", "castlevania/golem", "--anim", "2"]);
    let knight = &colors_of(&["--item", "castlevania/knight", "--anim", "1"]) - &golem;
    let left_of_knight = |it: &Picture| columns(it, |it| knight.contains(it)).into_iter().min();
    let count = |it: &Picture, colors: &HashSet<Rgb>| columns(it, |it| colors.contains(it)).len();
    let (point, mut example) = ("mousemove 20 20", Running::start(&[]));
    let both_show = |it: &Picture| count(it, &knight) > 2000 && count(it, &golem) > 2000;
    let start = left_of_knight(&example.wait_until("both show", point, both_show)).unwrap();

    xdotool("search --name character windowfocus --sync");
    // Short steps stop the knight from passing through the golem between two screenshots.
    let step = "keydown Right sleep 0.1 keyup Right";
    let has_walked = |it: &Picture| left_of_knight(it).is_some_and(|left| left > start + 100);
    example.wait_until("he walks", step, has_walked);
    // A flash replaces each of the knight's colours with a paler one.
    let is_white = |it: &Picture| it.count([255; 3]) > 2000;
    let is_hit = |it: &Picture| left_of_knight(it).is_none() && is_white(it);
    let is_near = |it: &Picture| left_of_knight(it).is_none_or(|left| left > start + 320);
    example.wait_until("he reaches the golem", step, is_near);
    example.wait_until("he is hit", point, is_hit);
    let golem_is_hit = |it: &Picture| count(it, &golem) < 2000 && it.count([255; 3]) > 10_000;
    example.wait_until("he hits the golem", "key space", golem_is_hit);
    drop(example);

    let imp = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/courtyard/imp.aseprite");
    let imp = [imp.to_str().unwrap()];
    let colors = &(&colors_of(&imp) - &golem) - &knight;
    let shows = |it: &Picture| count(it, &colors) > 1000 && count(it, &knight) < 1000;
    Running::start(&imp).wait_until("the chosen file", point, shows);
}
