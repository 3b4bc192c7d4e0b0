//! Tests Disgaea PC through the public API.

mod containers;
mod drawing;
mod hydration;
mod labels;
mod limits;
mod packing;
mod timing;
mod weapons;

use retrocel::{Asset, DrawList, Error, ErrorKind, Game, Input, Options, Player, Rect, Shot};
use retrocel_fixtures::disgaea::{Archive, Cutout, Layer, Sheet, SheetFile};

use crate::probe::flagged;

/// Returns a colour table whose entry N has the red N, and is solid unless it starts a row.
fn colors(rows: u8, green: u8) -> Vec<[u8; 4]> {
    let color = |entry: u8| {
        [
            entry,
            green,
            0,
            if entry.is_multiple_of(16) { 0 } else { 255 },
        ]
    };
    (0..rows * 16).map(color).collect()
}

/// Returns a sheet of 3 by 2 that reads `123/456`.
fn digits() -> Sheet {
    Sheet {
        width: 3,
        height: 2,
        pixels: vec![1, 2, 3, 4, 5, 6],
        ..Sheet::default()
    }
}

/// Returns a cutout of all of [`digits`], with its top left at the origin.
fn whole() -> Cutout {
    Cutout {
        size: [3, 2],
        ..Cutout::default()
    }
}

/// Returns a sprite with one layer of `cutouts` from [`digits`], and two rows of [`colors`].
fn sprite(cutouts: &[Cutout]) -> SheetFile {
    SheetFile {
        layers: vec![Layer::new(cutouts)],
        colour_tables: vec![colors(2, 0)],
        sheets: vec![digits()],
        ..SheetFile::default()
    }
}

/// Returns the bytes of a sprite that is one pixel of `index`.
fn dot(index: u8) -> Vec<u8> {
    let mut file = sprite(&[whole()]);
    file.sheets[0].pixels = vec![index];
    file.encode()
}

fn archive(members: &[(u16, Vec<u8>)]) -> Archive {
    Archive {
        members: members.into(),
        padding: 0,
    }
}

fn open_with(bytes: Vec<u8>, options: Options) -> retrocel::Result<Game> {
    Game::open_with(Input::bytes("file.dat", bytes), options)
}

fn open(bytes: Vec<u8>) -> retrocel::Result<Game> {
    open_with(bytes, Options::new())
}

fn try_load(bytes: Vec<u8>) -> retrocel::Result<Asset> {
    open(bytes)?.load("sprite/0")
}

fn load(file: &SheetFile) -> Asset {
    try_load(file.encode()).unwrap()
}

fn names(game: &Game) -> Vec<&str> {
    game.items().iter().map(|item| item.name()).collect()
}

fn pixels(player: &Player, view: Rect) -> Vec<[u8; 4]> {
    let mut list = DrawList::new();
    player.draw(&mut list);
    let picture = Shot::new(view).draw(&list).unwrap();
    picture.rgba().as_chunks().0.to_vec()
}

/// Returns the top left of what is drawn, and its lines: each pixel's red in base 36, or `.` if
/// clear.
fn sketch(player: &Player) -> String {
    let view = Rect::new(-32, -32, 64, 64);
    let pixels = pixels(player, view);
    let at = |x: i32, y: i32| pixels[((y + 32) * 64 + x + 32) as usize];
    let points = (-32..32).flat_map(|y| (-32..32).map(move |x| (x, y)));
    let drawn = points.filter(|&(x, y)| at(x, y)[3] > 0);
    let bounds = drawn.fold(Rect::default(), |all, (x, y)| {
        all.union(Rect::new(x, y, 1, 1))
    });
    if bounds.is_empty() {
        return String::new();
    }
    let (min, max) = (bounds.min(), bounds.max());
    let symbol = |[red, _, _, alpha]: [u8; 4]| match alpha {
        0 => '.',
        _ => char::from_digit(red.into(), 36).unwrap_or('?'),
    };
    let line = |y| (min.x..max.x).map(|x| symbol(at(x, y))).collect::<String>();
    let lines: Vec<_> = (min.y..max.y).map(line).collect();
    format!("{},{} {}", min.x, min.y, lines.join("/"))
}

fn sketch_item(game: &Game, item: &str) -> String {
    sketch(&Player::new(&game.load(item).unwrap()))
}

#[track_caller]
fn assert_error<T>(outcome: retrocel::Result<T>, kind: ErrorKind, words: &str) {
    let error: Error = outcome.err().expect("it was accepted");
    assert!(flagged(&error.message()).contains(words), "{error}");
    assert_eq!(error.kind(), kind, "{error}");
}

#[track_caller]
fn assert_warns(warnings: &[retrocel::Warning], words: &str) {
    let has_words = |warning: &retrocel::Warning| flagged(warning.message()).contains(words);
    assert!(warnings.iter().any(has_words), "{warnings:?}");
}
