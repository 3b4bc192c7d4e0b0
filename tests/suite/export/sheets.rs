//! Tests sprite sheets, read as an importer of Aseprite's JSON reads them.

use retrocel::export::{Export, Format};
use retrocel::{Limits, Player, Rect, Shot};
use serde_json::{Value, json};

use super::decode::{self, Image};
use super::{SPRITE, demo, with_sprite};
use crate::cli::shell::Shell;

pub struct Sheet {
    pub json: Value,
    pub pages: Vec<Image>,
}

pub fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

pub fn xywh(value: &Value) -> [usize; 4] {
    ["x", "y", "w", "h"].map(|key| number(&value[key]))
}

fn column(rows: &Value, key: &str) -> Value {
    rows.as_array()
        .unwrap()
        .iter()
        .map(|row| row[key].clone())
        .collect()
}

impl Sheet {
    pub fn export(shell: &Shell, flags: &str) -> Self {
        shell.ok(&format!("export {flags} -o out.json"));
        Self::read("out.json", |name| shell.read(name))
    }

    fn read(name: &str, read: impl Fn(&str) -> Vec<u8>) -> Self {
        let json: Value = serde_json::from_slice(&read(name)).unwrap();
        let page = |page: &Value| {
            let image = decode::png(&read(page["image"].as_str().unwrap()));
            assert_eq!(page["size"], json!({ "w": image.width, "h": image.height }));
            image
        };
        let pages: Vec<_> = json["meta"]["pages"]
            .as_array()
            .unwrap()
            .iter()
            .map(page)
            .collect();
        assert!(page(&json["meta"]) == pages[0]);
        Self { json, pages }
    }

    pub fn untrimmed(&self, frame: &Value) -> Image {
        let ([x, y, width, height], [left, top, ..]) =
            (xywh(&frame["frame"]), xywh(&frame["spriteSourceSize"]));
        let page = &self.pages[number(&frame["page"])];
        let mut whole = Image::clear(
            number(&frame["sourceSize"]["w"]),
            number(&frame["sourceSize"]["h"]),
        );
        for (column, row) in (0..height).flat_map(|row| (0..width).map(move |column| (column, row)))
        {
            *whole.at(left + column, top + row) = page.pixels[(y + row) * page.width + x + column];
        }
        whole
    }

    /// Returns the view, worked out from the origin slice alone.
    fn shot(&self) -> Shot {
        let (meta, key) = (
            &self.json["meta"],
            &self.json["meta"]["slices"][0]["keys"][0],
        );
        let zoom = meta["zoom"].as_i64().unwrap();
        let [x, y, width, height] = [
            &key["pivot"]["x"],
            &key["pivot"]["y"],
            &key["bounds"]["w"],
            &key["bounds"]["h"],
        ]
        .map(|value| value.as_i64().unwrap() / zoom);
        Shot::new(Rect::new(-x as i32, -y as i32, width as u32, height as u32)).zoomed(zoom as u32)
    }

    /// Asserts that each frame of a tag is what the library draws at its first and last tick, and
    /// is on time.
    fn assert_follows(&self, tag: &Value, mut player: Player) {
        let mut milliseconds = 0;
        for position in number(&tag["from"])..=number(&tag["to"]) {
            let frame = &self.json["frames"][position];
            assert_eq!(frame["filename"], position.to_string());
            let image = self.untrimmed(frame);
            for stride in [number(&frame["ticks"]) as u64 - 1, 1] {
                assert!(
                    image == Image::of(&player, &self.shot()),
                    "frame {position} differs"
                );

                player.advance(stride);
            }
            milliseconds += number(&frame["duration"]);
            let due = player.rate().time_of(player.tick()).as_secs_f64() * 1000.0;
            assert!((milliseconds as f64 - due).abs() <= 0.501);
        }
        assert_eq!(tag["ticks"], player.tick().0);
    }
}

#[test]
fn a_sheet_holds_every_animation_tick_for_tick() {
    for (item, flags) in [
        ("castlevania/knight", ""),
        ("disgaea/fighter", "--ticks 12"),
        ("sc2k/fire", "--scale 2"),
    ] {
        let sheet = Sheet::export(&Shell::new(), &format!("--item {item} {flags}"));
        let tags = sheet.json["meta"]["frameTags"].as_array().unwrap();
        assert_eq!(tags.len(), demo(item, 0).asset().animations().len());
        for (animation, tag) in (0..).zip(tags) {
            sheet.assert_follows(tag, demo(item, animation));
        }
    }
}

#[test]
fn a_chosen_animation_is_alone_with_its_name_id_and_rate() {
    let sheet = Sheet::export(&Shell::new(), "--item disgaea/fighter --anim-id 1011");
    let (meta, player) = (&sheet.json["meta"], demo("disgaea/fighter", 2));
    assert_eq!(
        column(&meta["frameTags"], "name"),
        json!([player.asset().animations()[2].name()])
    );
    assert_eq!(column(&meta["frameTags"], "id"), json!([1011]));
    assert_eq!(meta["rate"], json!({ "ticks": 60, "seconds": 1 }));
    sheet.assert_follows(&meta["frameTags"][0], player);
}

#[test]
fn equal_frames_merge_unless_their_hitboxes_differ_and_equal_pictures_are_stored_once() {
    let shell = with_sprite(&[&[(0, 1), (2, 2), (3, 4), (1, 5)], &[(3, 6), (4, 7)], &[]]);
    let Sheet { json, .. } =
        Sheet::export(&shell, &format!("{SPRITE} --view -10,-20,30,20 --scale 2"));
    assert_eq!(column(&json["frames"], "ticks"), json!([3, 4, 5, 6, 7, 1]));
    assert_eq!(column(&json["meta"]["frameTags"], "from"), json!([0, 3, 5]));
    assert_eq!(
        column(&json["meta"]["frameTags"], "name"),
        json!(["animation 0", "animation 1", "animation 2"])
    );
    let places = column(&json["frames"], "frame");
    assert!(places[0] == places[1] && places[0] == places[3] && places[0] != places[2]);

    let slices = &json["meta"]["slices"];
    assert_eq!(column(slices, "name"), json!(["origin", "hitbox 0"]));
    assert_eq!(slices[0]["keys"][0]["pivot"], json!({ "x": 20, "y": 40 }));
    let keys = slices[1]["keys"]
        .as_array()
        .unwrap()
        .iter()
        .map(|key| (number(&key["frame"]), xywh(&key["bounds"])));
    let (none, hitbox) = ([0; 4], [14, 22, 10, 14]);
    assert_eq!(
        keys.collect::<Vec<_>>(),
        [(0, none), (1, hitbox), (2, none), (3, hitbox), (4, none)]
    );
}

#[test]
fn each_sequence_of_a_sprite_has_its_own_tag_and_its_movement() {
    let edits = "--set loops.0=1 --set loops.2=1 --set movement.0=0x6413";
    let Sheet { json, .. } = Sheet::export(&Shell::new(), &format!("--item alfred/walker {edits}"));
    let player = demo("alfred/walker", 0);
    assert_eq!(
        json["meta"]["frameTags"][0]["ticks"],
        player.asset().animations()[0].duration().0
    );
    let actor = &json["frames"][1]["actors"][0];
    assert_eq!(actor["movement"], json!({ "x": -3, "y": 0, "z": 1 }));
    assert_eq!(
        actor["position"]["x"],
        player.actors().next().unwrap().position.x - 3
    );
}

#[test]
fn what_does_not_fit_goes_onto_further_pages() {
    let mut limits = Limits::default();
    limits.side = 1300;
    let player = demo("alfred/room", 0);
    let encoded = (Export::new(Format::Sheet).limits(limits).ticks(20))
        .encode(&player, "room.json")
        .unwrap();
    assert!(encoded.warnings()[0].to_string().contains("4 pages"));
    let names: Vec<_> = encoded
        .files()
        .iter()
        .map(|(path, _)| path.to_str().unwrap())
        .collect();
    assert_eq!(
        names,
        [
            "room.png",
            "room.2.png",
            "room.3.png",
            "room.4.png",
            "room.json"
        ]
    );
    let sheet = Sheet::read("room.json", |name| {
        encoded.files()[names.iter().position(|it| *it == name).unwrap()]
            .1
            .clone()
    });
    sheet.assert_follows(&sheet.json["meta"]["frameTags"][0], player);
}

#[test]
fn every_way_of_packing_holds_the_same_frames_round_the_same_origin() {
    let shell = Shell::new();
    for flags in [
        "--page-size 150",
        "--no-trim --page-size 300",
        "--indexed --scale 2",
        "--for love",
        "--for godot",
    ] {
        let sheet = Sheet::export(&shell, &format!("--item castlevania/knight {flags}"));
        for (animation, tag) in (0..).zip(sheet.json["meta"]["frameTags"].as_array().unwrap()) {
            sheet.assert_follows(tag, demo("castlevania/knight", animation));
        }
        let most_side = flags
            .split_once("--page-size ")
            .map(|(_, side)| side.parse().unwrap());
        assert_eq!(sheet.pages.len() > 1, most_side.is_some(), "{flags}");
        assert!(
            sheet
                .pages
                .iter()
                .all(|page| page.width.max(page.height) <= most_side.unwrap_or(8192))
        );
        let pivot = &sheet.json["meta"]["slices"][0]["keys"][0]["pivot"];
        for frame in sheet.json["frames"].as_array().unwrap() {
            let is_whole = xywh(&frame["frame"])[2..]
                == ["w", "h"].map(|side| number(&frame["sourceSize"][side]));
            assert_eq!(
                is_whole,
                flags.contains("--no-trim") || flags.contains("love"),
                "{flags}"
            );
            for (axis, side) in [("x", "w"), ("y", "h")] {
                let anchor = frame["anchor"][axis].as_f64().unwrap()
                    * number(&frame["sourceSize"][side]) as f64;
                assert!((anchor - number(&pivot[axis]) as f64).abs() < 1e-9);
            }
        }
    }
    shell
        .exits(1, "export --page-size 20 -o a.json")
        .says("does not fit a page of 20");
    for flags in [
        "--for godot -o a.gif",
        "--page-size 99 -o a.apng",
        "--loops 2 -o a.json",
        "--indexed -o a.gif",
    ] {
        shell
            .exits(2, &format!("export {flags}"))
            .says(flags.split(' ').next().unwrap());
    }
}

#[test]
fn a_fine_sheet_holds_what_a_fine_shot_draws() {
    let sheet = Sheet::export(
        &Shell::new(),
        "--item castlevania/golem --anim 1 --ticks 9 --scale 3 --fine",
    );
    let (mut player, shot) = (demo("castlevania/golem", 1), sheet.shot());
    for frame in sheet.json["frames"].as_array().unwrap() {
        assert!(sheet.untrimmed(frame) == Image::of(&player, &shot.fine(true)));
        player.advance(number(&frame["ticks"]) as u64);
    }
    assert!(Image::of(&player, &shot) != Image::of(&player, &shot.fine(true)));
}

#[test]
fn a_folder_has_each_frame_whole_and_nothing_of_an_earlier_export() {
    let shell = Shell::new();
    shell.ok("export --format frames -o out");
    shell.write("out/0099.png", "the user's own");
    shell.ok("export --format frames --anim 1 -o out");
    let mut sheet = Sheet::read("frames.json", |name| shell.read(&format!("out/{name}")));
    let files = column(&sheet.json["frames"], "filename");
    let mut expected: Vec<_> = files
        .as_array()
        .unwrap()
        .iter()
        .map(|name| name.as_str().unwrap())
        .collect();
    expected.extend(["0099.png", "frames.json"]);
    assert_eq!(shell.names("out"), expected);
    assert!(
        sheet
            .pages
            .iter()
            .all(|page| page.width == number(&sheet.json["frames"][0]["sourceSize"]["w"]))
    );
    for (position, frame) in sheet.json["frames"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .enumerate()
    {
        frame["filename"] = position.to_string().into();
    }
    sheet.assert_follows(
        &sheet.json["meta"]["frameTags"][0],
        demo("castlevania/knight", 1),
    );

    shell.exits(1, "export --format frames --scale 999 -o never");
    assert!(!shell.path("never").exists());
}

#[cfg(target_os = "linux")]
#[test]
fn a_rooms_whole_loop_needs_the_memory_of_one_page() {
    let shell = Shell::new();
    shell.exits_after(
        "ulimit -v 300000",
        0,
        "export --item alfred/room -o room.json",
    );
    let json: Value = serde_json::from_slice(&shell.read("room.json")).unwrap();
    assert_eq!(
        json["meta"]["frameTags"][0]["ticks"],
        demo("alfred/room", 0).loop_ticks().0
    );
}
