//! What the panels show of a mod.

use std::path::Path;

use egui::{Event, Key, vec2};
use retrocel_fixtures::sc2k::{Archive, Record, Shape, TileSet, city::City};
use retrocel_fixtures::write_files;
use tempfile::TempDir;

use super::{Desk, stroke};
use crate::viewer::state::tests::launch_on;
use crate::viewer::state::{Action, Session};
use crate::viewer::test_host::TestHost;
use crate::{DrawList, Rect};

fn archive(shapes: &[(u16, u16, u8)]) -> Vec<u8> {
    let shape = |&(id, height, index): &(u16, u16, u8)| Shape::solid(id, 8, height, index);
    let shapes = shapes.iter().map(shape).collect();
    Archive { shapes, gap: 0 }.encode()
}

fn tile_set<const N: usize>(shapes: [Shape; N]) -> Vec<u8> {
    let set = TileSet {
        records: shapes.map(Record::Shape).into(),
        ..TileSet::default()
    };
    set.encode()
}

/// Holds small art, a set that changes tiles 1 and 2 and repeats tile 3, and a city with all three.
fn files() -> TempDir {
    let shapes = [
        Shape::solid(1, 8, 9, 30),
        Shape::solid(2, 8, 4, 31),
        Shape::solid(3, 8, 4, 20),
    ];
    let mut city = City::default();
    for (place, tile) in [(9, 1), (40, 3), (60, 2), (90, 1)] {
        city.at(place, 7).tile = tile;
    }
    let stock = archive(&[(1, 4, 20), (2, 4, 20), (3, 4, 20), (256, 4, 21)]);
    let files = [
        ("stock.dat", stock),
        ("set.mif", tile_set(shapes)),
        ("a.sc2", city.encode()),
    ];
    let folder = tempfile::tempdir().unwrap();
    write_files(
        folder.path(),
        &files.map(|(name, bytes)| (name.into(), bytes)),
    )
    .unwrap();
    folder
}

fn desk(folder: &Path, game: &str, flags: &str) -> Desk {
    let flags = flags.replace('@', &format!("{}/", folder.display()));
    let mut desk = Desk::new(launch_on(&folder.join(game), &format!("--paused {flags}")));
    desk.finish_comparing();
    desk
}

impl Desk {
    fn finish_comparing(&mut self) {
        (self.viewer).wait_until(|it| !it.is_loading() && it.opened.uncompared().is_empty());
        self.send([]);
    }

    fn marks(&self) -> usize {
        self.texts
            .iter()
            .filter(|(text, _)| text == "changed")
            .count()
    }

    fn listed(&self) -> Vec<&str> {
        let opened = &self.viewer.opened;
        opened
            .matches
            .iter()
            .map(|&it| opened.items()[it].name())
            .collect()
    }
}

fn drawn(session: &Session) -> Rect {
    let mut list = DrawList::new();
    session.player.draw(&mut list);
    list.bounds()
}

#[test]
fn changed_items_are_marked_in_the_list_and_the_gallery_and_can_be_listed_alone() {
    let folder = files();
    let mut desk = self::desk(folder.path(), "stock.dat", "--gfx @set.mif --item sprite/3");
    assert_eq!(desk.marks(), 2);
    desk.activate("Only what changed");
    assert_eq!(desk.listed(), ["sprite/1", "sprite/2"]);
    desk.type_text("gi");
    assert!(desk.viewer.gallery.is_open && desk.marks() == 2 && desk.listed().len() == 4);

    let plain = self::desk(folder.path(), "stock.dat", "--item sprite/3");
    assert!(plain.marks() == 0 && !plain.shows("Only what changed") && !plain.shows("Original"));
}

#[test]
fn a_held_key_or_a_switch_shows_the_original_on_the_same_ground_and_changes_no_value() {
    let folder = files();
    let mut desk = desk(folder.path(), "stock.dat", "--gfx @set.mif --item sprite/1");
    let value = format!("{:?}", desk.viewer.as_launch());
    let [down, up] = stroke(Key::D);
    for end in [up, Event::WindowFocused(false)] {
        desk.send([down.clone()]);
        assert!(desk.shows("Without the mod"));
        assert_eq!(
            drawn(&desk.viewer.original().unwrap()),
            Rect::new(0, 5, 8, 4)
        );
        assert_eq!(format!("{:?}", desk.viewer.as_launch()), value);
        desk.send([end]);
        assert!(desk.viewer.original().is_none() && !desk.shows("Without the mod"));
    }
    desk.activate("Original");
    assert!(desk.shows("Without the mod"));
    desk.viewer.apply(Action::Share);
    assert!(desk.viewer.original().is_none());
}

#[test]
fn a_replacement_is_named_and_read_again_whenever_it_is_saved() {
    let folder = files();
    let mine = folder.path().join("mine.dat");
    std::fs::write(&mine, archive(&[(1, 6, 20), (2, 4, 20)])).unwrap();
    let mut desk = desk(
        folder.path(),
        "stock.dat",
        "--replace stock.dat=@mine.dat --item sprite/1",
    );
    let host = desk.viewer.rehost(TestHost::default());
    desk.activate("Only what changed");
    desk.activate("Source");
    assert!(desk.listed() == ["sprite/1"] && desk.shows("replaced by"));
    desk.activate("Stored fields");
    assert!(desk.shows("frame 0 part 0"));

    std::fs::write(&mine, archive(&[(1, 4, 20), (2, 4, 99)])).unwrap();
    host.touch(&mine);
    desk.send([]);
    desk.finish_comparing();
    assert_eq!(drawn(desk.viewer.on_stage()).size().y, 4);
    assert_eq!(desk.listed(), ["sprite/2"]);
}

#[test]
fn a_button_goes_round_the_squares_with_changed_tiles_on_a_desk_or_a_phone() {
    let folder = files();
    for size in [vec2(1280.0, 800.0), vec2(360.0, 551.0)] {
        let mut desk = desk(folder.path(), "a.sc2", "--gfx @stock.dat --gfx @set.mif");
        desk.size = size;
        desk.send([]);
        desk.frames_while_untouched();
        if size.x < 400.0 {
            desk.activate("Controls");
        }
        for label in ["Original", "Next square", "The tile to go to"] {
            let control = desk.controls.iter().find(|it| it.label == label).unwrap();
            assert!(
                control.takes_focus && (control.is_in_sight || size.x < 400.0),
                "{control:?}"
            );
        }
        for square in [9, 60, 90, 9] {
            match size.x < 400.0 {
                true => desk.type_text("j"),
                false => desk.activate("Next square"),
            }
            assert!(
                desk.shows(&format!("Square {square}, 7 has tile")),
                "{:?}",
                desk.texts
            );
            let (stage, session) = (&desk.viewer.stage, desk.viewer.on_stage());
            let middle = stage
                .framing(session.bounds)
                .to_world(stage.size.as_vec2() / 2.0);
            assert!(
                desk.viewer
                    .visited_tile()
                    .unwrap()
                    .contains(middle.as_ivec2())
            );
        }
        desk.viewer
            .apply(Action::SeekTile(Some(crate::formats::Tile(1))));
        desk.type_text("j");
        assert!(desk.shows("Square 90, 7") && desk.shows("(2 of 2)"));
    }
}

#[test]
fn a_fire_is_one_stop_though_its_square_draws_four_changed_tiles() {
    const FIRE: u8 = 255;
    let (folder, mut city) = (files(), City::default());
    city.at(20, 30).overlay = FIRE;
    let flames = [396, 397, 398, 399].map(|id| Shape::solid(id, 8, 9, 30));
    std::fs::write(folder.path().join("a.sc2"), city.encode()).unwrap();
    std::fs::write(folder.path().join("set.mif"), tile_set(flames)).unwrap();
    let mut desk = desk(folder.path(), "a.sc2", "--gfx @stock.dat --gfx @set.mif");
    assert_eq!(desk.viewer.on_stage().changed_tile_counts().len(), 4);
    desk.activate("Next square");
    assert!(desk.shows("Square 20, 30") && desk.shows("(1 of 1)"));
}
