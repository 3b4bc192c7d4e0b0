//! Tests `--replace`, beyond the property that it equals a rebuilt game.

use std::collections::BTreeSet;

use retrocel::{ErrorKind, Game, Input, Options, diff};
use retrocel_fixtures::{castlevania, disgaea, small_games, zipped};

use super::{ART, KNIGHT, SQUIRE, demo_file, demo_shell, edited_knight, open};
use crate::probe::{assert_fails, assert_warns};

const FLIP: (usize, &[u8]) = (0x4D, &[3]);

fn opened(game: Input, name: &str, bytes: Vec<u8>) -> retrocel::Result<Game> {
    Game::open_with(
        game,
        Options::new().replace(name, Input::bytes("mine.dat", bytes)),
    )
}

#[test]
fn a_name_must_fit_exactly_one_file_and_the_nearest_is_given() {
    let rom = Input::bytes("game.nds", castlevania::samples::smallest_game(1).encode());
    for (name, nearest) in [
        ("so/p_enemi.dat", "\"so/p_enemy.dat\""),
        ("_enemy.dat", "\"p_enemy.dat\""),
    ] {
        let outcome = opened(rom.clone(), name, demo_file(KNIGHT));
        assert_fails(outcome, ErrorKind::NotFound, &[name, nearest]);
    }
    let game = opened(rom, r"\SO\P_Enemy.dat", demo_file(KNIGHT)).unwrap();
    assert_eq!(game.load("enemy/1").unwrap().animations().len(), 4);

    let mut subdata = disgaea::samples::subdata(1);
    subdata.archives.insert(2, subdata.start.sprites.clone());
    let mut files = subdata.install();
    files.push(("readme.txt".into(), b"Only glanced at".into()));
    let (install, sprite) = (
        Input::files("game", files),
        &subdata.start.sprites.members[1].1,
    );
    let with = |name| opened(install.clone(), name, sprite.clone());
    assert_fails(
        with("sprite 1"),
        ErrorKind::Argument,
        &["2 of the game's files", "ANM02.DAT/sprite 1"],
    );
    assert_fails(with("readme.txt"), ErrorKind::NotFound, &["readme.txt"]);
    assert!(with("ANM02.DAT/sprite 1").is_ok());
}

#[test]
fn a_fault_of_the_replacement_is_blamed_on_it_and_a_damaged_original_is_not_read() {
    let rom = Input::bytes("game.nds", castlevania::samples::smallest_game(1).encode());
    let game = opened(rom, "p_enemy.dat", demo_file(KNIGHT)[..99].into()).unwrap();
    assert_eq!(game.load("enemy/1").unwrap_err().file(), Some("mine.dat"));

    let zip = Input::bytes(
        "a.zip",
        zipped(&[("p_a.dat".into(), demo_file(KNIGHT)[..99].into())], true),
    );
    assert!(Game::open(zip.clone()).is_err());
    assert!(opened(zip, "p_a.dat", demo_file(KNIGHT)).is_ok());
}

#[test]
fn a_replacement_that_comes_too_late_is_not_passed_over_in_silence() {
    let late = Options::new().replace("p_knight.dat", "mine.dat");
    let knight = Game::demo().load_with("castlevania/knight", &late).unwrap();
    assert_warns(knight.warnings(), &["p_knight.dat is not replaced"]);
}

#[test]
fn the_command_reads_it_in_a_file_or_the_demo_and_writes_over_neither() {
    let shell = edited_knight(&[FLIP]);
    let picture = |line: &str| {
        shell.ok(&format!("render {line} --frame 0 -o a.png"));
        shell.read("a.png")
    };
    let (edited, replace) = (
        picture(&format!("mine.dat {ART}")),
        "--replace p_knight.dat=mine.dat",
    );
    assert!(edited != picture(&format!("{KNIGHT} {ART}")));
    assert!(edited == picture(&format!("{KNIGHT} {ART} {replace}")) && edited == picture(replace));

    let before = [shell.read("mine.dat"), shell.read(KNIGHT)];
    for output in ["mine.dat", KNIGHT] {
        shell.exits(
            1,
            &format!("hydrate castlevania {replace} --load-address 2200000 -o {output}"),
        );
    }
    assert_eq!(before, [shell.read("mine.dat"), shell.read(KNIGHT)]);
    shell
        .exits(2, "list --replace mine.dat")
        .says("so/p_zombi.dat=mine.dat");
    shell
        .exits(1, "list --replace p_knight.dat=absent.dat")
        .says("absent.dat");
    shell
        .exits(1, "list --replace p_knight.dat=castlevania")
        .says("this is a folder");
    shell
        .exits(1, "list --replace p_night.dat=mine.dat")
        .says("the nearest is \"p_knight.dat\"");
}

#[test]
fn an_items_name_in_place_of_a_files_gets_the_items_files() {
    let rom = Input::bytes("game.nds", castlevania::samples::smallest_game(1).encode());
    assert_fails(
        opened(rom, "enemy/1", demo_file(KNIGHT)),
        ErrorKind::NotFound,
        &["enemy/1 is an item", "game.nds/so/p_enemy.dat"],
    );
}

#[test]
fn every_file_of_every_item_can_be_extracted_and_put_back() {
    let mut count = 0;
    for (title, files) in small_games() {
        let game = open(&files, Options::new());
        for item in game.items().iter().map(|it| it.name()) {
            let (asset, extracted) = (game.load(item), game.extract(item).unwrap());
            let origins = asset.as_ref().unwrap().origins().iter();
            assert_eq!(
                BTreeSet::from_iter(origins.map(|it| &it.file)),
                BTreeSet::from_iter(extracted.iter().map(|it| &it.0)),
                "{title:?} {item}"
            );
            count += extracted.len();
            let put_back = |options: Options, (path, bytes): (String, Vec<u8>)| {
                options.replace(&path, Input::bytes("copy", bytes))
            };
            let again = open(&files, extracted.into_iter().fold(Options::new(), put_back));
            let differences = diff::compare_loaded(&asset, &again.load(item)).unwrap();
            assert!(differences.is_empty(), "{title:?} {item}: {differences:?}");
        }
    }
    assert!(count > 50, "{count}");
}

#[test]
fn extracting_again_keeps_an_edited_copy() {
    let shell = demo_shell(&[SQUIRE]);
    let line = format!("extract {SQUIRE} --item weapon/1 -o mine");
    shell.ok(&line).prints("SQUIRE.NDS/so/p_sabre.dat");
    shell.ok(&line);
    shell.write("mine/p_sabre.dat", b"my work");
    shell.exits(1, &line).says("p_sabre.dat");
    assert_eq!(shell.read("mine/p_sabre.dat"), b"my work");
    shell.exits(1, "extract -o mine").says("demo folder");
}

#[test]
fn a_replaced_page_that_does_not_load_is_an_error_in_the_comparison() {
    let shell = demo_shell(&[SQUIRE]);
    shell.write("page.png", b"not a page");
    let report = shell.json(&format!(
        "diff {SQUIRE} --match weapon/1 --replace f_sabre0.dat=page.png --json"
    ));
    let difference = &report["items"][0]["differences"][0];
    assert_eq!(difference["field"], "error", "{report}");
    assert!(difference["new"].to_string().contains("page.png"));
}
