//! Targets for what people type or click, against games that stay open.

use std::sync::LazyLock;

use retrocel::frontend::{ItemOptions, Link};
use retrocel::{Asset, DrawList, Game, Input, Options};
use retrocel_fixtures::Rng;
use retrocel_fixtures::castlevania::{Build, samples};

use crate::BRIEF;
use crate::exercise::{error_checked, load, with_lines};

const BUILDS: [&str; 3] = ["ACVE", "ACBE", "YR9E"];

/// The items of each ROM are listed up front, or a wrong name would list them in the middle of a run.
static ROMS: LazyLock<[Game; 3]> = LazyLock::new(|| {
    BUILDS.map(|code| {
        let rom = samples::game(Build::listed(code), 1).encode();
        let game = Game::open(Input::bytes("rom", rom)).expect("a sample opens");
        assert!(!game.items().is_empty());
        game
    })
});

pub(crate) static DEMO: LazyLock<Vec<(String, Asset)>> = LazyLock::new(|| {
    let game = Game::demo();
    let loaded = |name: &str| (name.to_owned(), game.load(name).expect("the demo loads"));
    game.items()
        .iter()
        .map(|item| loaded(item.name()))
        .collect()
});

/// Loads an item. The input is a byte that chooses the ROM, a line with the item's name, and lines of
/// options.
pub fn rom_options(input: &[u8]) {
    let Some((&choices, text)) = input.split_first() else {
        return;
    };
    let (item, lines) = text.split_at(memchr::memchr(b'\n', text).unwrap_or(text.len()));
    let (game, rng) = (
        &ROMS[usize::from(choices) % ROMS.len()],
        &mut Rng::new(choices.into()),
    );
    let options = with_lines(Options::new().art_is_optional(rng.one_in(4)), lines);
    load(game, &String::from_utf8_lossy(item), &options, BRIEF, rng);
}

pub fn rom_options_seeds() -> Vec<Vec<u8>> {
    // The samples' descriptors, page lists and palettes lie from here on.
    let addresses = (0x0210_0000..0x0210_0100).step_by(4);
    let at = |address: u32| format!("enemy/1\ngfx={address:#x}\npalette={:#x}", address + 16);
    let named = [
        "asset/3\ngfx=/sc/f_enemy0.dat\ngfx=sc/f_skill0.dat\npalette=/sc/f_enemy1.dat",
        "enemy/1\nskeleton=/jnt/j_doll.jnt\npalette-offset=2",
        "player/0\nfade\npalette-stride=256",
        "weapon/1\nbase=2100000\nheader=2100000",
        "skill/1\nweapon=9203:1\nrotate=1\npassers-by=7",
    ];
    let texts = named
        .map(str::to_owned)
        .into_iter()
        .chain(addresses.map(at));
    let for_each_rom = |text: String| [0, 1, 2].map(|rom| [&[rom], text.as_bytes()].concat());
    texts.flat_map(for_each_rom).collect()
}

/// Reads a link to the web page, writes it again, and follows it into the demo.
pub fn link(text: &str) {
    let Some(link) = error_checked(text.parse::<Link>()) else {
        return;
    };
    let written = link.to_string();
    let again: Link = written.parse().expect("a link that we wrote can be read");
    assert_eq!((&again.setup, again.to_string()), (&link.setup, written));
    let _ = ItemOptions::of(&link.options).apply_to(Options::new());
    let asset = DEMO.iter().find(|(name, _)| *name == link.item);
    if let Some(mut player) = asset.and_then(|(_, asset)| error_checked(link.setup.player(asset))) {
        link.moment.seek(&mut player);
        player.draw(&mut DrawList::new());
    }
}

pub fn link_seeds() -> Vec<Vec<u8>> {
    let links = [
        "v=1&item=alfred/room&set=sprite.0.x=-7&set=sprite.1.movement.0=0x002B&tick=120&paused=true",
        "v=1&item=alfred/room&set=sprite.0.delay.1=3&set=sprite.0.frames.0=2&movement-bits=documented",
        "v=1&item=castlevania/golem&anim=1&variant=0&rate=60000/1001&mirror=true&tick=7",
        "v=1&item=castlevania/knight&frame=2&fade=true&palette-offset=1&palette-stride=16",
        "v=1&game=Disgaea+PC&item=sprite%2F1&weapon=9203:4&rotate=2&passers-by=8190&rate=59.94",
    ];
    links.map(|link| link.as_bytes().to_vec()).into()
}
