//! Tests many files from one command: each animation, some items, and contact sheets.

use retrocel::export::{Export, Format};
use retrocel::{ArtBuilder, Game, Player, Shot, TickRate, Ticks};

use super::decode::{self, Image};
use crate::cli::shell::Shell;

#[test]
fn each_animations_file_is_the_one_that_it_would_have_alone() {
    let shell = Shell::new();
    let look = "--item disgaea/fighter --weapon 9200 --variant 1 --mirror --scale 2";
    let count = Game::demo()
        .load("disgaea/fighter")
        .unwrap()
        .animations()
        .len();
    for format in ["gif", "apng"] {
        shell.ok(&format!(
            "export {look} --anim all --format {format} -o {format}"
        ));
        let names = shell.names(format);
        assert_eq!(names.len(), count);
        for (number, name) in names.iter().enumerate() {
            shell.ok(&format!("export {look} --anim {number} -o alone.{format}"));
            assert!(
                shell.read(&format!("{format}/{name}")) == shell.read(&format!("alone.{format}")),
                "{name}"
            );
        }
    }
    shell.ok("export --all --match castlevania/* --anim all --format gif -o all");
    assert!(
        shell
            .names("all")
            .iter()
            .all(|name| name.starts_with("castlevania-"))
    );
    assert!(shell.names("all/castlevania-knight").len() > 2);
}

#[test]
fn an_animations_name_is_made_safe_for_every_system() {
    let mut art = ArtBuilder::new(TickRate::new(60, 1).unwrap());
    let frame = art.add_rgba_frame([1, 1], &[9; 4], [0, 0], &[]).unwrap();
    let long = "東".repeat(300);
    let names = [
        "../../up", "CON", "a:b*c?. ", "", "Walk", "walk", &long, "\0\n", "a.b", "é", "x",
    ];
    for name in names {
        art.add_animation(name, &[(frame, Ticks(1))], 0).unwrap();
    }
    let (export, player) = (
        Export::new(Format::Gif).file_per_animation(true),
        Player::new(&art.finish().unwrap()),
    );
    let encoded = export.encode(&player, "d").unwrap();
    let stems = encoded
        .files()
        .iter()
        .map(|(path, _)| path.strip_prefix("d").unwrap().to_str().unwrap());
    let cut = format!("06-{}", "東".repeat(39));
    let expected = [
        "00-up", "01-CON", "02-a-b-c", "03", "04-Walk", "05-walk", &cut, "07", "08-a-b", "09-é",
        "10-x",
    ];
    assert_eq!(
        Vec::from_iter(stems),
        expected.map(|stem| format!("{stem}.gif"))
    );
}

#[test]
fn a_file_whose_name_was_not_given_never_replaces_the_users_own() {
    for (line, folder) in [
        (
            "export --item castlevania/knight --anim all --format gif -o d",
            "d",
        ),
        ("export --item alfred/room --format pages -o d", "d"),
        ("export --all --format contact --page-size 320 -o a.png", ""),
    ] {
        let shell = Shell::new();
        shell.ok(line);
        shell.ok(line);
        let mut names = shell.names(folder);
        names.retain(|name| name != "a.png");
        let [first, last] = [0, names.len() - 1].map(|it| format!("./{folder}/{}", names[it]));
        std::fs::remove_file(shell.path(&first)).unwrap();
        shell.write(&last, "my own");
        shell.exits(1, line).says("another program saved it");
        assert!(shell.read(&last) == b"my own" && !shell.path(&first).exists());
    }
}

#[test]
fn a_pattern_chooses_by_name_or_label_in_every_command() {
    let (shell, game) = (Shell::new(), Game::demo());
    let label = game
        .items()
        .iter()
        .find(|it| it.name() == "alfred/room")
        .unwrap()
        .label();
    let label = label.to_uppercase().replace(' ', "?");
    let flags = format!("--match {label} --match */KNIGHT --match castlevania/kn*");
    let listed = shell.json(&format!("list --json {flags}"));
    let names = listed["items"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["name"].as_str().unwrap());
    assert_eq!(Vec::from_iter(names), ["castlevania/knight", "alfred/room"]);
    assert_eq!(shell.json(&format!("check --json {flags}"))["checked"], 2);
    let told = shell.ok(&format!(
        "export --all --format gpl -o d {flags} --match zombie"
    ));
    told.says("warning").says("matches \"zombie\"");
    assert_eq!(
        shell.names("d"),
        ["alfred-room.gpl", "castlevania-knight.gpl"]
    );
    for command in [
        "list",
        "check",
        "export --all --format gif -o none",
        "export --all --format contact -o none",
    ] {
        shell
            .exits(1, &format!("{command} --match knigh"))
            .says("no item's name or label matches");
        shell
            .exits(2, &format!("{command} --match [a"))
            .says("is no pattern");
    }
    assert_eq!(shell.names(""), ["d"]);
}

#[test]
fn a_flag_that_the_format_would_ignore_is_refused() {
    let shell = Shell::new();
    for (flags, reason) in [
        ("--mirror -o a.gpl", "--mirror is for an APNG"),
        ("--scale 2 -o a.act", "and this is a Photoshop palette"),
        ("--anim 1 --format pages -o d", "--anim is for"),
        ("--anim all -o a.pal", "--anim is for"),
        (
            "--layout rows -o a.gif",
            "--layout is for a sheet, and this is a GIF",
        ),
        ("--extrude 1 -o a.aseprite", "--extrude is for a sheet"),
        ("--anim all -o a.gif", "name a folder, with --format gif"),
        ("--anim all --frame 1 --format gif -o d", "give one of them"),
        (
            "--anim 1 --all-frames -o a.json",
            "--all-frames goes with every animation",
        ),
        (
            "--anim all --format gif -o -",
            "standard output takes one file",
        ),
        (
            "--all --anim all --format contact -o a.png",
            "one picture for each item",
        ),
        ("--all --format contact -o a.gif", "end the name in .png"),
        ("--match * -o a.gif", "--all"),
    ] {
        shell.exits(2, &format!("export {flags}")).says(reason);
    }
    assert!(shell.names("").is_empty());
}

/// Returns whether the solid pixels of `part` are somewhere in `page`.
fn shows(page: &Image, part: &Image) -> bool {
    let solid = Vec::from_iter(
        part.pixels
            .iter()
            .enumerate()
            .filter(|(_, it)| it[3] == 255),
    );
    let is_at = |corner: usize| {
        let at = |n: usize| {
            page.pixels
                .get(corner + n / part.width * page.width + n % part.width)
        };
        solid.iter().all(|&(n, pixel)| at(n) == Some(pixel))
    };
    !solid.is_empty() && (0..page.pixels.len()).any(is_at)
}

#[test]
fn a_contact_sheet_shows_every_item_on_as_many_pages_as_it_takes() {
    let (shell, game) = (Shell::new(), Game::demo());
    for (flags, side, scale) in [("", 2048, 1), ("--page-size 900 --scale 2", 900, 2)] {
        shell.ok(&format!("export --all --format contact {flags} -o a.png"));
        let pages = Vec::from_iter(
            shell
                .names("")
                .iter()
                .map(|name| decode::png(&shell.read(name))),
        );
        assert_eq!(pages.len() > 1, scale == 2);
        assert!(pages.iter().all(|page| page.width.max(page.height) <= side));
        for item in [
            "castlevania/knight",
            "disgaea/fighter",
            "alfred/walker",
            "sc2k/fire",
        ] {
            let player = Player::featured(&game.load(item).unwrap());
            let picture = Image::of(&player, &Shot::new(player.bounds()).zoomed(scale));
            assert!(pages.iter().any(|page| shows(page, &picture)), "{item}");
        }
    }
    let told = shell.ok("export --all --format contact --variant 1 -o b.png");
    told.says("warning: no picture");
    shell
        .exits(1, "export --all --format contact --variant 99 -o c.png")
        .says("no item could be drawn");
    shell
        .exits(1, "export --all --format contact --page-size 100 -o c.png")
        .says("does not fit a page");
    assert!(!shell.path("c.png").exists());
}

#[test]
fn a_released_loop_plays_once_and_the_rest_of_the_animation_follows() {
    let (shell, mut player) = (Shell::new(), super::demo("disgaea/fighter", 4));
    let line = "export --item disgaea/fighter --anim all --format apng -o d";
    shell.ok(line).says("--release-loops plays on");
    assert!(
        !shell
            .ok(&format!("{line} --release-loops"))
            .err
            .contains("leaves out")
    );

    // At 10 ticks a second, no frame is too short for an APNG.
    player.set_rate(TickRate::new(10, 1).unwrap());
    let shot = Shot::new(retrocel::Rect::new(-60, -100, 200, 120));
    let export = Export::new(Format::Apng)
        .release_loops(true)
        .view(retrocel::Rect::new(-60, -100, 200, 120));
    let encoded = export.encode(&player, "a").unwrap();
    let mut releases = 0;
    for shown in decode::apng(&encoded.files()[0].1) {
        for _ in 0..(shown.milliseconds / 100.0).round() as u32 {
            assert!(
                shown.image == Image::of(&player, &shot),
                "{:?}",
                player.tick()
            );
            player.advance(1);
            releases += u32::from(player.is_waiting());
            player.release();
        }
    }
    let steps = player.asset().animations()[4].steps().iter();
    assert_eq!(
        (releases, player.tick().0),
        (1, steps.map(|it| it.duration().0).sum())
    );
}
