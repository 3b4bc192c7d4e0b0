//! Helpers for opening bytes and examining the result.

use std::fmt::Debug;

use retrocel::{
    Asset, DrawList, ErrorKind, Game, Hint, Input, Message, Player, Rect, Rgba, Shot, Warning,
};

pub const CLEAR: Rgba = [0; 4];

/// Wraps bytes as an input whose name gives no hint of the content.
pub fn file(bytes: Vec<u8>) -> Input {
    Input::bytes("input.bin", bytes)
}

pub fn names(game: &Game) -> Vec<&str> {
    game.items().iter().map(|item| item.name()).collect()
}

pub fn label<'a>(game: &'a Game, name: &str) -> &'a str {
    let item = game.items().iter().find(|item| item.name() == name);
    item.expect("the item is listed").label()
}

pub fn at_tick(asset: &Asset, tick: u64) -> Player {
    let mut player = Player::new(asset);
    player.seek(tick);
    player
}

pub fn pixels_in(player: &Player, view: Rect) -> Vec<Rgba> {
    let mut list = DrawList::new();
    player.draw(&mut list);
    let picture = Shot::new(view).draw(&list).unwrap();
    picture.rgba().as_chunks().0.to_vec()
}

pub fn pixels(player: &Player) -> Vec<Rgba> {
    pixels_in(player, player.natural_view())
}

#[track_caller]
pub fn assert_fails<T: Debug>(outcome: retrocel::Result<T>, kind: ErrorKind, phrases: &[&str]) {
    let error = outcome.unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    for phrase in phrases {
        assert!(
            flagged(&error.message()).contains(phrase),
            "{phrase}: {error}"
        );
    }
}

/// Asserts that there is one warning for each phrase, in order.
#[track_caller]
pub fn assert_warns(warnings: &[Warning], phrases: &[&str]) {
    assert_eq!(warnings.len(), phrases.len(), "{warnings:?}");
    for (warning, phrase) in warnings.iter().zip(phrases) {
        assert!(
            flagged(warning.message()).contains(phrase),
            "{phrase}: {warning}"
        );
    }
}

/// Returns a message as the command words it, so that a test can tell a hint from mere text.
pub fn flagged(message: &Message) -> String {
    message.worded(|hint| match hint {
        Hint::Option { name, value, .. } => {
            let value = value.iter().map(|value| format!(" {value}"));
            format!("--{name}{}", value.collect::<String>())
        }
        other => other.to_string(),
    })
}
