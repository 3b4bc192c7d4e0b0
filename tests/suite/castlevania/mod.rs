//! Tests Castlevania (DS), from loose files to whole games.

mod builds;
mod containers;
mod drawing;
mod editions;
mod entities;
mod fallback;
mod poses;
mod records;
mod skeletons;
mod sprites;
mod swings;

use crate::probe::flagged;
use retrocel::{Asset, DrawList, Error, ErrorKind, Game, Input, Options, Player, Rect, Rgba, Shot};
use retrocel_fixtures::castlevania::{
    self as fixture, Art, Frame, Page, PaletteList, Part, Sprite,
};

const CLEAR: Rgba = [0; 4];

/// Returns colour number `number` of [`numbered_palette`], which tells that number apart from all
/// others.
fn color(number: u16) -> Rgba {
    let expand = |channel: u16| (channel << 3 | channel >> 2) as u8;
    [expand(number & 31), expand(number >> 5), 255, 255]
}

fn numbered_palette(rows: u16) -> PaletteList {
    palette_from(0, rows)
}

/// Returns a palette whose first colour is `color(first)`. Bit 15 is set, and must be ignored.
fn palette_from(first: u16, rows: u16) -> PaletteList {
    let colours = (first..first + 16 * rows).map(|number| number | 0xFC00);
    PaletteList {
        colours: colours.collect(),
    }
}

/// Returns a narrow 4-bit page of one pixel value.
fn plain_page(value: u8) -> Page {
    Page {
        pixels: vec![value; 128 * 128],
        ..Page::default()
    }
}

/// Returns a part of one pixel at `x`, 0.
fn dot(x: i16, page: u8, palette: u8) -> Part {
    Part {
        x,
        width: 1,
        height: 1,
        page,
        palette,
        ..Part::default()
    }
}

/// Returns a sprite of one frame.
fn still(parts: &[Part]) -> Sprite {
    Sprite {
        frames: vec![Frame::new(parts)],
        ..Sprite::default()
    }
}

/// Returns art of one pixel at the origin, which shows as `color(value)`.
fn dot_art(value: u8) -> Art {
    Art {
        sprite: still(&[dot(0, 0, 0)]),
        pages: vec![plain_page(value)],
        palette: numbered_palette(4),
        skeleton: None,
    }
}

fn with_art(pages: &[Page], palette: &PaletteList) -> Options {
    let options = Options::new().palette(Input::bytes("colors.pal", palette.encode()));
    let add = |options: Options, page: &Page| options.gfx(Input::bytes("page.dat", page.encode()));
    pages.iter().fold(options, add)
}

fn without_art() -> Options {
    Options::new().art_is_optional(true)
}

fn load_loose(bytes: Vec<u8>, options: Options) -> Result<Asset, Error> {
    Game::open_with(Input::bytes("p_test.dat", bytes), options)?.load("sprite")
}

fn empty_game(code: &str) -> fixture::Game {
    fixture::Game::new(fixture::Build::listed(code))
}

fn try_open(game: &fixture::Game) -> Result<Game, Error> {
    Game::open(Input::bytes("game.nds", game.encode()))
}

fn open(game: &fixture::Game) -> Game {
    try_open(game).unwrap()
}

fn load(game: &fixture::Game, item: &str) -> Asset {
    open(game).load(item).unwrap()
}

fn item_names(game: &Game) -> Vec<&str> {
    game.items().iter().map(|item| item.name()).collect()
}

fn pixels(player: &Player, view: Rect) -> Vec<Rgba> {
    let mut list = DrawList::new();
    player.draw(&mut list);
    Shot::new(view)
        .draw(&list)
        .unwrap()
        .rgba()
        .as_chunks()
        .0
        .to_vec()
}

/// Returns the pixels from the origin to the right, at tick 0.
fn row(asset: &Asset, width: u32) -> Vec<Rgba> {
    pixels(&Player::new(asset), Rect::new(0, 0, width, 1))
}

/// Returns the picture and hitboxes at some ticks of every animation.
fn sample_playback(asset: &Asset) -> Vec<(Vec<Rgba>, Vec<retrocel::Hitbox>)> {
    let mut player = Player::new(asset);
    let mut samples = Vec::new();
    for animation in 0..asset.animations().len().max(1) as u32 {
        player.play(animation).unwrap();
        for tick in [0, 5, 13] {
            player.seek(tick);
            samples.push((
                pixels(&player, Rect::new(-32, -64, 64, 64)),
                player.hitboxes().collect(),
            ));
        }
    }
    samples
}

#[track_caller]
fn assert_warns(warnings: &[retrocel::Warning], text: &str) {
    let says_so = |warning: &retrocel::Warning| flagged(warning.message()).contains(text);
    assert!(warnings.iter().any(says_so), "no {text:?} in {warnings:?}");
}

#[track_caller]
fn assert_fails<T>(outcome: Result<T, Error>, kind: ErrorKind, texts: &[&str]) {
    let Err(error) = outcome else {
        panic!("succeeded instead of failing with {texts:?}");
    };
    assert_eq!(error.kind(), kind, "{error}");
    for text in texts {
        assert!(
            flagged(&error.message()).contains(text),
            "no {text:?} in: {error}"
        );
    }
}
