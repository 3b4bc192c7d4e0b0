//! Tests that our own exported sheets open again.

use retrocel::export::{Engine, Export, Format};
use retrocel::{Game, Input};

use super::*;

/// Returns the asset, and how many files it came from.
fn reopened(export: &Export, player: &Player) -> (Asset, usize) {
    let encoded = export.encode(player, "sheet.json").unwrap();
    let named = |(path, bytes): &(std::path::PathBuf, Vec<u8>)| {
        (path.to_str().unwrap().to_owned(), bytes.clone())
    };
    let files = Vec::from_iter(encoded.files().iter().map(named));
    let count = files.len();
    let game = Game::open(Input::files("out", files)).unwrap();
    (game.load("sprite").unwrap(), count)
}

fn demo(item: &str) -> Asset {
    Game::demo().load(item).unwrap()
}

fn sheet() -> Export {
    Export::new(Format::Sheet).every_animation(true)
}

/// Compares every tick of each animation, and on into its second loop.
fn assert_plays_alike(original: &Asset, copy: &Asset, look: impl Fn(Shot) -> Shot) {
    assert_eq!(original.rate(), copy.rate());
    assert_eq!(original.animations().len(), copy.animations().len());
    for animation in 0..original.animations().len() {
        let mut players = [original, copy].map(Player::new);
        for player in &mut players {
            player.play(animation as u32).unwrap();
        }
        let (ticks, view) = (players[0].loop_ticks(), players[0].natural_view());
        assert_eq!(players[1].loop_ticks(), ticks, "animation {animation}");
        for tick in 0..ticks.0 * 3 / 2 {
            let [first, second] = players.each_mut().map(|player| {
                player.seek(tick);
                let hitboxes = Vec::from_iter(player.hitboxes().map(|it| it.rect()));
                (shot(player, look(Shot::new(view))), hitboxes)
            });
            assert!(first == second, "animation {animation}, tick {tick}");
        }
    }
}

#[test]
fn a_sheet_has_the_same_pictures_ticks_and_hitboxes() {
    for item in ["castlevania/knight", "castlevania/golem", "disgaea/fighter"] {
        let original = demo(item);
        let (copy, _) = reopened(&sheet(), &Player::new(&original));
        assert_plays_alike(&original, &copy, |shot| shot);
        let ids = |asset: &Asset| Vec::from_iter(asset.animations().iter().map(|it| it.id()));
        assert_eq!(ids(&original), ids(&copy));
    }
}

#[test]
fn so_has_every_other_kind_of_sheet() {
    let original = demo("castlevania/knight");
    let exports = [
        (sheet().zoomed(3), 2),
        (sheet().trim(false).indexed(true), 2),
        (sheet().page_size(100), 3),
        (sheet().page_size(100).for_engine(Engine::Pixi), 4),
        (sheet().for_engine(Engine::Phaser), 2),
        (sheet().for_engine(Engine::Godot), 3),
        (sheet().for_engine(Engine::Love), 3),
        (Export::new(Format::Frames).every_animation(true), 10),
    ];
    for (export, least_files) in exports {
        let (copy, files) = reopened(&export, &Player::new(&original));
        assert!(files >= least_files, "{files} files");
        assert_plays_alike(&original, &copy, |shot| shot);
    }
}

#[test]
fn a_fine_sheet_keeps_its_detail() {
    let original = demo("castlevania/golem");
    let (copy, _) = reopened(&sheet().zoomed(2).fine(true), &Player::new(&original));
    assert_plays_alike(&original, &copy, |shot| shot.zoomed(2).fine(true));
}

#[test]
fn own_art_that_ends_or_turns_round_does_so_after_an_export_too() {
    use retrocel_fixtures::aseprite::{io::ColorMode, samples};
    let bytes = samples::file(&mut retrocel_fixtures::Rng::new(1), ColorMode::Rgba);
    let original = Game::open(Input::bytes("art", bytes))
        .unwrap()
        .load("sprite")
        .unwrap();
    let (copy, _) = reopened(&sheet(), &Player::new(&original));
    assert_plays_alike(&original, &copy, |shot| shot.on([0; 3]));
    assert_eq!(copy.animations()[1].name(), "hit");
}
