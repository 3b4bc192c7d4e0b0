//! Tests every listed build, and the search in those that are not.

use retrocel_fixtures::Rng;
use retrocel_fixtures::castlevania::{Build, Entity, Title, samples};

use super::entities::set_overlay;
use super::*;

fn unlisted(american: &str, code: &str, revision: u8) -> fixture::Game {
    fixture::Game::new(Build::listed(american).unlisted(code, revision, 0x1A4))
}

#[test]
fn every_listed_build_plays_as_the_loose_files_do() {
    for (seed, build) in (0..).zip(Build::all()) {
        let edition = format!("{} revision {}, ROM", build.code, build.revision);
        let last = if build.title == Title::OrderOfEcclesia {
            "enemy/2"
        } else {
            "weapon/1"
        };
        let mut game = samples::game(build, seed);
        let art = samples::art(&mut Rng::new(seed), 4, 2);
        let placed = game.add_art("more", &art);
        let entities = game.build.plain_entities();
        let object = *entities.last().unwrap();
        game.set_entity(object, &placed);
        let game = open(&game);
        assert_eq!(game.edition(), edition);
        for item in ["enemy/1", "player/0", "skill/1", last] {
            assert!(item_names(&game).contains(&item), "{edition} lacks {item}");
            assert!(!game.load(item).unwrap().images().is_empty());
        }
        let loose = load_loose(art.sprite.encode(), with_art(&art.pages, &art.palette)).unwrap();
        for item in [object.item_name(), format!("asset/{}", placed.sprite.index)] {
            assert!(
                sample_playback(&game.load(&item).unwrap()) == sample_playback(&loose),
                "{item} of {edition}"
            );
        }
    }
}

#[test]
fn the_korean_and_european_builds_have_their_own_overlay_numbers() {
    // The American enemy 110 is in overlay 26.
    for (build, overlay) in [("YR9K", 25), ("YR9P", 29)] {
        let mut game = empty_game(build);
        let mut art = game.add_art("a", &dot_art(1));
        art.palette = game.append(Some(overlay), &palette_from(100, 1).encode());
        game.set_entity(Entity::Enemy(110), &art);
        let game = open(&game);
        assert_eq!(row(&game.load("enemy/110").unwrap(), 1), [color(101)]);
        assert_eq!(game.warnings(), []);
    }
}

#[test]
fn an_unlisted_build_offers_its_enemies_and_assets() {
    for (american, code, revision) in [
        ("ACVE", "ACVP", 0),
        ("ACBE", "ACBP", 0),
        ("YR9E", "YR9E", 1),
    ] {
        let mut game = unlisted(american, code, revision);
        let art = game.add_art("a", &dot_art(3));
        game.set_entity(Entity::Enemy(1), &art);
        game.set_player(0, &art);
        let game = open(&game);
        assert_eq!(item_names(&game), ["enemy/1", "asset/2"]);
        assert_eq!(row(&game.load("enemy/1").unwrap(), 1), [color(3)]);
        assert!(game.edition().ends_with("unlisted"));
        assert_warns(&game.warnings(), "not listed");
    }
}

#[test]
fn an_unlisted_build_tries_each_overlay_that_covers_the_routine() {
    let mut game = unlisted("ACVE", "ACVP", 0);
    let stranger = game.add_art(
        "stranger",
        &Art {
            palette: palette_from(100, 1),
            ..dot_art(2)
        },
    );
    let art = game.add_art("a", &dot_art(3));
    game.set_entity(Entity::Enemy(14), &art);
    game.set_routine(Entity::Enemy(14), game.rom.overlays[12].segment.address);
    game.add_creation_routine(Some(11), &stranger);
    game.add_creation_routine(Some(12), &art);
    // The American Golem is in overlay 28.
    game.rom.overlays.truncate(20);
    let asset = load(&game, "enemy/14");
    assert_eq!(row(&asset, 1), [color(3)]);
    assert_warns(asset.warnings(), "overlay 12");
}

#[test]
fn a_borrowed_row_keeps_its_offset_and_owns_up_to_its_lost_address() {
    let mut game = unlisted("ACVE", "ACVP", 0);
    let art = game.add_art("a", &dot_art(1));
    game.set_entity(Entity::Enemy(26), &art);
    let asset = load(&game, "enemy/26");
    assert_eq!(row(&asset, 1), [color(33)]);
    assert_warns(asset.warnings(), "not known for this build");
}

#[test]
fn a_search_that_fails_says_which_table_it_missed() {
    let mut game = unlisted("ACVE", "ACVP", 0);
    game.place(game.build.enemies.record(50), &[0; 8]);
    assert_warns(&open(&game).warnings(), "the enemy table was not found");
    game.rom.files.clear();
    assert_fails(
        try_open(&game),
        ErrorKind::Unsupported,
        &["no asset list", "compressed"],
    );
}

#[test]
fn an_editors_overlay_is_resident_unless_it_may_be_an_ordinary_one() {
    let (free, shared) = (0x023C_0000, 0x023A_0000);
    let cases = [
        (empty_game("ACVE"), shared, true),
        (empty_game("ACBE"), free, true),
        (empty_game("YR9E"), free, true),
        (empty_game("YR9J"), free, true),
        (unlisted("ACVE", "ACVP", 0), free, true),
        (unlisted("ACVE", "ACVP", 0), shared, false),
    ];
    for (mut game, address, is_resident) in cases {
        let mut art = game.add_art("a", &dot_art(1));
        game.rom.overlays.push(fixture::Overlay::default());
        let id = game.build.overlay_count();
        set_overlay(&mut game, id, address, palette_from(100, 1).encode());
        art.palette = address;
        game.set_entity(Entity::Enemy(1), &art);
        assert_eq!(row(&load(&game, "enemy/1"), 1) == [color(101)], is_resident);
    }
}
