//! Tests of whole workflows that combine several features.

use glam::UVec2;
use retrocel_fixtures::{Rng, castlevania};

use super::*;
use crate::export::Format;
use crate::viewer::state::{Backdrop, Change, Dialog, Files, Jump, Output};
use crate::{Field, FrameIndex, Input, Weapon};

fn demo_file(name: &str, kept: usize) -> Input {
    let (_, bytes) = demo::files()
        .into_iter()
        .find(|(path, _)| path.ends_with(name))
        .unwrap();
    Input::bytes(name, bytes[..kept.min(bytes.len())].to_vec())
}

fn bring<const N: usize>(inputs: [Input; N]) -> Action {
    Action::Drop(Files(inputs.into()))
}

fn saved(viewer: &mut Viewer, output: Output) -> (String, Vec<u8>) {
    let host = viewer.replace_host(TestHost::default());
    viewer.apply(Action::Save(output));
    viewer.wait_until(|it| it.pending.saves.count() == 0);
    let name = host.saved.0.lock().unwrap()[0].display().to_string();
    (name, host.saved.1.lock().unwrap().clone())
}

#[test]
fn an_edit_plays_from_tick_0_and_each_item_keeps_its_own() {
    let mut viewer = launch("--item alfred/room --tick 40 --paused");
    viewer.act(Action::TypeField(Field::Movement(0), "0x001F".into()));
    viewer.act(Action::Go(Jump::ToTick(60)));
    assert_eq!(viewer.x(), 579);
    viewer.act(Action::MoveSelection(1));
    assert!(!viewer.can_move_in_history(-1));
    assert_eq!(viewer.act(Action::MoveSelection(-1)).setup.edits.len(), 1);
    viewer.act(Action::TogglePause);
    viewer.elapse(Duration::from_secs(1));
    assert_eq!(viewer.act(Change::Edit(Field::Movement(0), 0x1B)).tick(), 0);
    assert_eq!(viewer.on_stage().setup.edits, []);
    assert_eq!(viewer.act(Action::Undo).setup.edits.len(), 1);
}

#[test]
fn play_leaves_a_stored_frame_which_asks_for_no_redrawing() {
    let mut viewer = launch("--item alfred/room");
    viewer.act(Change::Frame(FrameIndex(2)));
    assert_eq!((viewer.is_playing(), viewer.until_change()), (false, None));
    assert_eq!(viewer.act(Action::TogglePause).setup.frame, None);
    assert!(viewer.is_playing());
}

#[test]
fn a_cut_file_leaves_the_open_game_as_it_was() {
    for (name, kept) in [
        ("ANM00.DAT", 200),
        ("HARBOUR.MIF", 150),
        ("ALFRED.1", 6000),
        ("TOWN.SC2", 300),
    ] {
        let mut viewer = launch("--item alfred/room --set sprite.0.x=5");
        viewer.act(bring([demo_file(name, kept)]));
        assert_eq!(viewer.title(), "alfred/room, error - retrocel", "{name}");
        assert_eq!(viewer.on_stage().setup.edits.len(), 1);
    }
}

#[test]
fn a_chosen_city_takes_the_open_art_and_opens_as_saved_under_its_own_name() {
    let mut viewer = launch("");
    viewer.act(bring([demo_file("TOWN.SC2", usize::MAX)]));
    assert!(
        viewer
            .notices
            .problem
            .as_ref()
            .unwrap()
            .contains("choose the game's folder")
    );
    viewer.act(bring([demo_file("LARGE.DAT", usize::MAX)]));
    viewer.act(Action::RotateCity);
    let other = Input::bytes("東京.SC2", sc2k::city::City::default().encode());
    viewer
        .replace_host(TestHost::default())
        .choice
        .replace(vec![other]);
    viewer.apply(Action::OpenDialog(Dialog::File));
    viewer.wait_until(|it| it.options().text("rotate").is_none());
    viewer.act(Action::Resize(UVec2::new(200, 100)));
    (0..13).for_each(|_| {
        viewer.apply(Action::Zoom {
            inwards: true,
            about: None,
        })
    });
    let (name, png) = saved(&mut viewer, Output::Screenshot);
    assert_eq!(name, "retrocel-東京-city-large-tick-0.png");
    assert!(u32::from_be_bytes(png[16..20].try_into().unwrap()) <= 210);
    let (_, gif) = saved(&mut viewer, Output::Export(Format::Gif));
    assert!(u16::from_le_bytes([gif[6], gif[7]]) <= 210);
}

#[test]
fn a_gif_has_the_backdrop_that_was_chosen() {
    let mut viewer = launch("--item sc2k/fire");
    viewer.act(Action::Resize(UVec2::new(600, 400)));
    let has_magenta = |viewer: &mut Viewer| {
        saved(viewer, Output::Export(Format::Gif))
            .1
            .windows(3)
            .any(|it| it == [255, 0, 255])
    };
    assert!(!has_magenta(&mut viewer));
    viewer.act(Action::SetBackdrop(Backdrop::Solid([255, 0, 255])));
    assert!(has_magenta(&mut viewer));
}

#[test]
fn of_several_games_the_user_chooses_one() {
    let files = ["a.nds", "b.nds"].map(|name| {
        let (_, rom) = demo::files()
            .into_iter()
            .find(|it| it.0.ends_with(".NDS"))
            .unwrap();
        (name.to_owned(), rom)
    });
    let loose = files.clone().map(|(name, rom)| Input::bytes(&name, rom));
    for action in [bring(loose), bring([Input::files("both", files)])] {
        let mut viewer = launch("");
        assert_eq!(viewer.act(action).item(), "castlevania/knight");
        assert_eq!(viewer.notices.games.len(), 2);
        viewer.act(Action::ChooseGame(1));
        assert!(
            viewer
                .opened
                .source
                .input
                .as_ref()
                .unwrap()
                .name()
                .ends_with("b.nds")
        );
        assert!(!viewer.notices.needs_attention());
    }
}

#[test]
fn a_link_goes_on_waiting_past_wrong_files_until_its_dump_is_pasted() {
    let mut viewer = launch("");
    viewer.act(Action::Paste(
        "https://example.org/#v=1&game=Alfred+Pelrock&item=record&tick=5&paused=true".into(),
    ));
    let sprite = castlevania::samples::sprite(&mut Rng::new(1), 3, 1).encode();
    for wrong in [
        Input::bytes("junk", vec![1; 9]),
        demo_file("ALFRED.1", usize::MAX),
        Input::bytes("p.dat", sprite),
    ] {
        viewer.act(bring([wrong]));
        if viewer.notices.problem.is_some() {
            viewer.act(Action::Dismiss);
        }
        assert!(viewer.awaited_link.is_some());
    }
    let record = launch("--item alfred/walker")
        .opened
        .game
        .hydrate("alfred/room", crate::Address(0))
        .unwrap();
    let dump = String::from_iter(record[98..142].iter().map(|byte| format!("{byte:02X} ")));
    viewer.act(Action::Paste(dump));
    assert_eq!(
        viewer.title(),
        "record, paused at tick 5 - retrocel",
        "{:?}",
        viewer.notices.problem
    );
}

#[test]
fn a_weapons_last_colouring_is_known() {
    let mut viewer = launch("--item disgaea/fighter --weapon 9200");
    let mut row = 0;
    while viewer.on_stage().loaded.has_next_coloring {
        row += 1;
        assert_eq!(
            viewer
                .act(Action::Equip(Some(Weapon::new(9200, row))))
                .asset()
                .warnings(),
            []
        );
    }
    let past = viewer.act(Action::Equip(Some(Weapon::new(9200, row + 1))));
    assert!(row > 0 && !past.asset().warnings().is_empty() && !past.loaded.has_next_coloring);
}

#[test]
fn the_gallerys_screenshot_is_a_contact_sheet_of_what_is_listed() {
    let mut viewer = launch("--paused");
    viewer.gallery.is_open = true;
    viewer.opened.set_filter(crate::viewer::state::Filter {
        search: "disgaea".into(),
        ..Default::default()
    });
    let (game, export) = (
        crate::Game::demo(),
        crate::export::Export::new(Format::Contact),
    );
    let entry = |item: &crate::Item| {
        let player = crate::Player::featured(&game.load(item.name()).unwrap());
        export
            .contact_entry(&player, item.name(), item.label())
            .unwrap()
    };
    let listed = game.items_matching("disgaea/*").unwrap();
    let expected = export.encode_contact(&Vec::from_iter(listed.into_iter().map(entry)), "a.png");
    let (_, png) = saved(&mut viewer, Output::Screenshot);
    assert!(png == expected.unwrap().files()[0].1);
}

#[test]
fn a_saved_palette_that_is_edited_and_dropped_recolours_the_item() {
    for item in [
        "castlevania/knight",
        "disgaea/fighter",
        "alfred/room",
        "sc2k/town",
    ] {
        let mut viewer = launch(&format!("--paused --item {item}"));
        let (_, before) = saved(&mut viewer, Output::Screenshot);
        let (_, mut colors) = saved(&mut viewer, Output::Export(Format::Act));
        let count = usize::from(u16::from_be_bytes([colors[768], colors[769]]));
        colors[..3 * count]
            .iter_mut()
            .for_each(|level| *level = !*level);
        viewer.act(bring([Input::bytes("mine.act", colors.clone())]));
        assert_eq!(viewer.item_name(), Some(item));
        assert!(saved(&mut viewer, Output::Screenshot).1 != before);
        assert_eq!(saved(&mut viewer, Output::Export(Format::Act)).1, colors);
    }
}

#[test]
fn no_save_is_lost_to_another_or_to_quitting() {
    for quits in [false, true] {
        let mut viewer = launch("--paused");
        let host = viewer.replace_host(TestHost::default());
        for output in [
            Output::Export(Format::Gif),
            Output::Screenshot,
            Output::Screenshot,
        ] {
            viewer.apply(Action::Save(output));
        }
        match quits {
            true => assert!(viewer.finish_saving().iter().all(Result::is_ok)),
            false => viewer.wait_until(|it| it.pending.saves.count() == 0),
        }
        let names = [".gif", "-tick-0.png", "-tick-0-2.png"];
        let names =
            names.map(|end| std::path::PathBuf::from(format!("retrocel-castlevania-knight{end}")));
        assert_eq!(*host.saved.0.lock().unwrap(), names);
    }
}
