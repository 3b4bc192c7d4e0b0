//! `--replace`, beyond the law that it equals a rebuilt game.

use retrocel::{ErrorKind, Game, Input, Options};
use retrocel_fixtures::{castlevania, disgaea, zipped};

use super::{ART, KNIGHT, demo_file, edited_knight};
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
