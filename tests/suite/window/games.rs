//! Tests the window on games of the real size, and on files as they come out of one.

use std::fs;
use std::process::Command;

use retrocel::{DrawList, Game, Player, Shot};
use retrocel_fixtures::castlevania::{self, Frame, Part, Sprite};
use retrocel_fixtures::{demo, sc2k, write_files};

use super::desktop::Desktop;
use super::screenshot::{BACKDROP, Screenshot};
use super::{KNIGHT, STILL, knight, wait_for_sprite};
use crate::support::skip;

fn install_sc2k(desktop: &Desktop, city: &str) {
    let mut files = sc2k::samples::whole_game(1, 1);
    files.push((city.to_owned(), sc2k::samples::full_city(1).0.encode()));
    write_files(&desktop.folder.path().join("game"), &files).unwrap();
}

/// Returns the size of what is on the stage, once it is clear of every edge.
fn wait_for_fit(desktop: &Desktop) -> [u32; 2] {
    desktop.wait_for("the whole item", || {
        let screen = desktop.screenshot();
        let (stage, (item, _)) = (screen.stage()?.0.size(), screen.sprite()?);
        (item.min().min_element() > 0 && item.max().as_uvec2().cmplt(stage).all())
            .then(|| item.size().into())
    })
}

#[test]
fn a_whole_game_opens_on_a_moving_gallery_from_which_a_city_opens_whole() {
    let Some(mut desktop) = Desktop::new() else {
        return;
    };
    install_sc2k(&desktop, "CITIES/FULL.SC2");
    desktop.open(&format!("game {STILL}"));
    desktop.wait_for_title("gallery");
    let filled = desktop.wait_for("a second of rest", || {
        let before = desktop.screenshot();
        std::thread::sleep(std::time::Duration::from_secs(1));
        (desktop.screenshot() == before).then_some(before)
    });
    let colors: std::collections::HashSet<_> = filled.rows[600..800].iter().flatten().collect();
    assert!(colors.len() > 300);
    desktop.xdotool("key space");
    desktop.wait_for("movement", || {
        (desktop.screenshot() != filled).then_some(())
    });
    desktop.xdotool("key Return");
    desktop.wait_for_title("city/cities/full.sc2/large");
    assert!(wait_for_fit(&desktop)[0] > 500);
    desktop.xdotool("key g Down Return");
    desktop.wait_for("an animation", || {
        desktop
            .on_window("getwindowname", "")
            .starts_with("sequence/")
            .then_some(())
    });
}

#[test]
fn a_tall_sprite_fits_and_its_stripes_blend() {
    let Some(mut desktop) = Desktop::with_gpu() else {
        return;
    };
    let part = |row: i16| Part {
        y: row * 128 - 2,
        width: 128,
        height: 128,
        ..Part::default()
    };
    let sprite = Sprite {
        frames: vec![Frame::new((0..46).map(part).collect::<Vec<_>>())],
        ..Sprite::default()
    };
    // Without a palette, values 5 and 15 are the greys 85 and 255.
    let files = vec![
        ("tall".to_owned(), sprite.encode()),
        ("page".to_owned(), vec![0xF5; 0x2000]),
    ];
    write_files(desktop.folder.path(), &files).unwrap();
    for backend in ["gpu", "cpu"] {
        desktop.open(&format!("tall --gfx page {STILL} --backend {backend}"));
        let [width, height] = wait_for_fit(&desktop);
        assert!(height > 500 && width < 16, "{width}x{height}");
        let (_, shown) = desktop.screenshot().sprite().unwrap();
        assert!(
            shown.rows[200][2..width as usize - 2]
                .iter()
                .all(|pixel| (140..=200).contains(&pixel[0]))
        );
    }
}

#[test]
fn the_page_keys_step_through_the_stored_frames() {
    let Some(mut desktop) = Desktop::new() else {
        return;
    };
    let (mut player, mut list) = (
        Player::new(&Game::demo().load(KNIGHT).unwrap()),
        DrawList::new(),
    );
    player.show_frame(5).unwrap();
    player.draw(&mut list);
    let shot = Shot::new(retrocel::Rect::new(-99, -99, 198, 198))
        .zoomed(2)
        .on(BACKDROP);
    let (_, expected) = Screenshot::from_picture(&shot.draw(&list).unwrap())
        .sprite()
        .unwrap();
    desktop.open(&format!("{STILL} --scale 2 --frame 0"));
    desktop.xdotool("key Next Next Next Next Next Next Prior");
    desktop.wait_for_title("castlevania/knight, frame 5");
    wait_for_sprite(&desktop, &expected);
}

#[test]
fn a_loose_sprite_takes_the_art_beside_it_and_follows_its_folder_being_replaced() {
    let Some(mut desktop) = Desktop::new() else {
        return;
    };
    let path = |name: &str| desktop.folder.path().join(name);
    let [game, copy, old] = ["game", "copy", "old"].map(path);
    [&game, &copy]
        .into_iter()
        .for_each(|folder| write_files(folder, &demo::files()).unwrap());
    desktop.open(&format!("game/castlevania/p_knight.dat {STILL} --scale 2"));
    desktop.xdotool("key u");
    wait_for_sprite(&desktop, &knight(0, 0, 2));

    let palette = fs::read(copy.join("castlevania/knight.pal")).unwrap();
    fs::write(copy.join("castlevania/knight.pal"), "no palette").unwrap();
    fs::rename(&game, old)
        .and_then(|()| fs::rename(copy, &game))
        .unwrap();
    desktop.wait_for_title("sprite, paused at tick 0, error");
    fs::write(game.join("castlevania/knight.pal"), palette).unwrap();
    desktop.wait_for_title("sprite, paused at tick 0");
}

#[test]
fn a_games_warnings_cover_the_stage_only_when_asked_for() {
    let Some(mut desktop) = Desktop::new() else {
        return;
    };
    let game = castlevania::samples::game(castlevania::Build::listed("ACVE"), 1);
    fs::write(desktop.folder.path().join("a.nds"), game.encode()).unwrap();
    desktop.open(&format!("a.nds {STILL}"));
    for (key, shows_stage) in [("g", true), ("w", false), ("Escape", true)] {
        desktop.xdotool(&format!("key {key}"));
        desktop.wait_for(key, || {
            (desktop.screenshot().stage().is_some() == shows_stage).then_some(())
        });
    }
}

#[test]
fn japanese_names_are_drawn_in_the_systems_font() {
    let fonts = Command::new("fc-list").arg(":lang=ja").output();
    if !fonts.is_ok_and(|fonts| !fonts.stdout.is_empty()) {
        return skip("no Japanese font is installed");
    }
    let Some(mut desktop) = Desktop::new() else {
        return;
    };
    // Without the font, both would be the same two boxes.
    let [tokyo, osaka] = ["東京", "大阪"].map(|name| {
        install_sc2k(&desktop, &format!("{name}.SC2"));
        desktop.open(&format!("game --item city/{name}.sc2/small {STILL}"));
        wait_for_fit(&desktop);
        let screen = desktop.screenshot();
        let sidebar = screen.stage().unwrap().0.max().x as usize;
        screen.rows[..100]
            .iter()
            .map(|row| row[sidebar..].to_vec())
            .skip(45)
            .collect::<Vec<_>>()
    });
    assert!(tokyo != osaka);
}
