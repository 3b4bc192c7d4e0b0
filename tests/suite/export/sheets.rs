//! Sprite sheets, read as an importer of Aseprite's JSON reads them.

use retrocel::export::{Export, Format};
use retrocel::{Limits, Player, Rect, Shot};
use serde_json::{Value, json};

use super::decode::{self, Image};
use super::{SPRITE, demo, with_sprite};
use crate::cli::shell::Shell;

struct Sheet {
    json: Value,
    image: Image,
}

fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

fn xywh(value: &Value) -> [usize; 4] {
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
    fn export(shell: &Shell, flags: &str) -> Self {
        shell.ok(&format!("export {flags} -o out.json"));
        let json: Value = serde_json::from_slice(&shell.read("out.json")).unwrap();
        let image = decode::png(&shell.read(json["meta"]["image"].as_str().unwrap()));
        assert_eq!(
            json["meta"]["size"],
            json!({ "w": image.width, "h": image.height })
        );
        Self { json, image }
    }

    fn untrimmed(&self, frame: &Value) -> Image {
        let ([x, y, width, height], [left, top, ..]) =
            (xywh(&frame["frame"]), xywh(&frame["spriteSourceSize"]));
        let mut whole = Image::clear(
            number(&frame["sourceSize"]["w"]),
            number(&frame["sourceSize"]["h"]),
        );
        for (column, row) in (0..height).flat_map(|row| (0..width).map(move |column| (column, row)))
        {
            *whole.at(left + column, top + row) =
                self.image.pixels[(y + row) * self.image.width + x + column];
        }
        whole
    }

    /// The view, worked out from the origin slice alone.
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

    /// Each frame of a tag is what the library draws at its first and last tick, and on time.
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
fn a_rooms_loop_stops_short_with_a_warning_but_a_chosen_length_is_refused() {
    let mut limits = Limits::default();
    limits.side = 1300;
    let (export, player) = (
        Export::new(Format::Sheet).limits(limits),
        demo("alfred/room", 0),
    );
    let encoded = export.encode(&player, "room.json").unwrap();
    assert!(encoded.warnings()[0].to_string().contains("only 6 of"));
    let [(_, png), (_, json)] = encoded.files() else {
        panic!("{encoded:?}")
    };
    let sheet = Sheet {
        json: serde_json::from_slice(json).unwrap(),
        image: decode::png(png),
    };
    sheet.assert_follows(&sheet.json["meta"]["frameTags"][0], player.clone());
    for ticks in [7, 50] {
        assert!(
            export
                .ticks(ticks)
                .encode(&player, "room.json")
                .unwrap_err()
                .to_string()
                .contains("limit of 1300")
        );
    }
}

#[test]
fn a_sheets_two_files_cannot_share_a_name() {
    Shell::new()
        .exits(2, "export --format json -o a.png")
        .says(".json");
    let player = super::demo("sc2k/fire", 0);
    let sheet = retrocel::export::Export::new(retrocel::export::Format::Sheet);
    assert!(sheet.encode(&player, "a.PNG").is_err());
}
