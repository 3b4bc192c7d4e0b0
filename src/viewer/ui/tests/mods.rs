//! Tests of how the panels show a mod.

use std::path::Path;

use egui::{Event, Key, vec2};
use retrocel_fixtures::sc2k::{Archive, Record, Shape, TileSet, city::City};
use retrocel_fixtures::write_files;
use tempfile::TempDir;

use super::{Harness, stroke};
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

/// Writes a folder with small art, a tile set that changes tiles 1 and 2 and repeats tile 3, and a
/// city that has all three.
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

fn harness(folder: &Path, game: &str, flags: &str) -> Harness {
    let flags = flags.replace('@', &format!("{}/", folder.display()));
    let mut harness = Harness::new(launch_on(&folder.join(game), &format!("--paused {flags}")));
    harness.finish_comparing();
    harness
}

impl Harness {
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
    let mut harness = self::harness(folder.path(), "stock.dat", "--gfx @set.mif --item sprite/3");
    assert_eq!(harness.marks(), 2);
    harness.activate("Only what changed");
    assert_eq!(harness.listed(), ["sprite/1", "sprite/2"]);
    harness.type_text("gi");
    assert!(harness.viewer.gallery.is_open && harness.marks() == 2 && harness.listed().len() == 4);

    let plain = self::harness(folder.path(), "stock.dat", "--item sprite/3");
    assert!(plain.marks() == 0 && !plain.shows("Only what changed") && !plain.shows("Original"));
}

#[test]
fn a_held_key_or_a_switch_shows_the_original_on_the_same_ground_and_changes_no_value() {
    let folder = files();
    let mut harness = harness(folder.path(), "stock.dat", "--gfx @set.mif --item sprite/1");
    let value = format!("{:?}", harness.viewer.as_launch());
    let [down, up] = stroke(Key::D);
    for end in [up, Event::WindowFocused(false)] {
        harness.send([down.clone()]);
        assert!(harness.shows("Without the mod"));
        assert_eq!(
            drawn(&harness.viewer.original().unwrap()),
            Rect::new(0, 5, 8, 4)
        );
        assert_eq!(format!("{:?}", harness.viewer.as_launch()), value);
        harness.send([end]);
        assert!(harness.viewer.original().is_none() && !harness.shows("Without the mod"));
    }
    harness.activate("Original");
    assert!(harness.shows("Without the mod"));
    harness.viewer.apply(Action::Share);
    assert!(harness.viewer.original().is_none());
}

#[test]
fn a_replacement_is_named_and_read_again_whenever_it_is_saved() {
    let folder = files();
    let mine = folder.path().join("mine.dat");
    std::fs::write(&mine, archive(&[(1, 6, 20), (2, 4, 20)])).unwrap();
    let mut harness = harness(
        folder.path(),
        "stock.dat",
        "--replace stock.dat=@mine.dat --item sprite/1",
    );
    let host = harness.viewer.replace_host(TestHost::default());
    harness.activate("Only what changed");
    harness.activate("Source");
    assert!(harness.listed() == ["sprite/1"] && harness.shows("replaced by"));
    harness.activate("Stored fields");
    assert!(harness.shows("frame 0 part 0"));

    std::fs::write(&mine, archive(&[(1, 4, 20), (2, 4, 99)])).unwrap();
    host.touch(&mine);
    harness.send([]);
    harness.finish_comparing();
    assert_eq!(drawn(harness.viewer.on_stage()).size().y, 4);
    assert_eq!(harness.listed(), ["sprite/2"]);
}

#[test]
fn a_button_goes_round_the_squares_with_changed_tiles_on_a_desktop_or_a_phone() {
    let folder = files();
    for size in [vec2(1280.0, 800.0), vec2(360.0, 551.0)] {
        let mut harness = harness(folder.path(), "a.sc2", "--gfx @stock.dat --gfx @set.mif");
        harness.size = size;
        harness.send([]);
        harness.frames_while_untouched();
        if size.x < 400.0 {
            harness.activate("Controls");
        }
        for label in ["Original", "Next square", "The tile to go to"] {
            let control = harness
                .controls
                .iter()
                .find(|it| it.label == label)
                .unwrap();
            assert!(
                control.takes_focus && (control.is_visible || size.x < 400.0),
                "{control:?}"
            );
        }
        for square in [9, 60, 90, 9] {
            match size.x < 400.0 {
                true => harness.type_text("j"),
                false => harness.activate("Next square"),
            }
            assert!(
                harness.shows(&format!("Square {square}, 7 has tile")),
                "{:?}",
                harness.texts
            );
            let (stage, session) = (&harness.viewer.stage, harness.viewer.on_stage());
            let middle = stage
                .framing(session.bounds)
                .to_world(stage.size.as_vec2() / 2.0);
            assert!(
                harness
                    .viewer
                    .visited_tile()
                    .unwrap()
                    .contains(middle.as_ivec2())
            );
        }
        harness
            .viewer
            .apply(Action::SeekTile(Some(crate::formats::Tile(1))));
        harness.type_text("j");
        assert!(harness.shows("Square 90, 7") && harness.shows("(2 of 2)"));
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
    let mut harness = harness(folder.path(), "a.sc2", "--gfx @stock.dat --gfx @set.mif");
    assert_eq!(harness.viewer.on_stage().changed_tile_counts().len(), 4);
    harness.activate("Next square");
    assert!(harness.shows("Square 20, 30") && harness.shows("(1 of 1)"));
}
