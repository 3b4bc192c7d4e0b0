//! Tests users' own art: the builder, Aseprite's files, and sheets.

mod builder;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "aseprite")]
mod files;
#[cfg(feature = "aseprite")]
mod places;
#[cfg(all(feature = "aseprite", feature = "export"))]
mod round_trip;
#[cfg(feature = "aseprite")]
mod sheets;

use std::fmt::Debug;

use retrocel::{Asset, DrawList, ErrorKind, Player, Rect, Rgba, Shot};

const RED: Rgba = [255, 0, 0, 255];
const BLUE: Rgba = [0, 0, 255, 255];
const CLEAR: Rgba = [0; 4];

fn shot(player: &Player, shot: Shot) -> Vec<Rgba> {
    let mut list = DrawList::new();
    player.draw(&mut list);
    shot.draw(&list).unwrap().rgba().as_chunks().0.to_vec()
}

fn pixels(asset: &Asset, frame: u32, view: Rect) -> Vec<Rgba> {
    let mut player = Player::new(asset);
    player.show_frame(frame).unwrap();
    shot(&player, Shot::new(view))
}

/// Returns the frame and the ticks of each step.
fn steps(asset: &Asset, animation: usize) -> Vec<(u32, u64)> {
    let steps = asset.animations()[animation].steps().iter();
    steps
        .map(|step| (step.frame().unwrap().0, step.duration().0))
        .collect()
}

fn hitboxes(asset: &Asset, frame: usize) -> Vec<Rect> {
    let hitboxes = asset.frames()[frame].hitboxes().iter();
    hitboxes.map(|hitbox| hitbox.rect()).collect()
}

#[track_caller]
fn refused<T: Debug>(outcome: retrocel::Result<T>, kind: ErrorKind, words: &str) {
    let error = outcome.unwrap_err();
    assert!(error.to_string().contains(words), "{error}");
    assert_eq!(error.kind(), kind, "{error}");
}
