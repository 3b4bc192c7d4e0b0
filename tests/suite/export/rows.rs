//! Tests how a sheet is laid out: rows, padding, extrusion and sides that are powers of two.

use retrocel_fixtures::Rng;
use serde_json::Value;

use super::sheets::{Sheet, number, xywh};
use crate::cli::shell::Shell;

fn frames(sheet: &Sheet) -> &[Value] {
    sheet.json["frames"].as_array().unwrap()
}

#[test]
fn each_animation_has_a_row_of_whole_cells() {
    let shell = Shell::new();
    let sheet = Sheet::export(&shell, "--item castlevania/knight --layout rows");
    let [.., width, height] = xywh(&frames(&sheet)[0]["frame"]);
    let tags = sheet.json["meta"]["frameTags"].as_array().unwrap();
    assert!(tags.len() > 2 && sheet.pages[0].height == tags.len() * height);
    for (row, tag) in tags.iter().enumerate() {
        let own = &frames(&sheet)[number(&tag["from"])..=number(&tag["to"])];
        for (column, frame) in own.iter().enumerate() {
            let cell = [column * width, row * height, width, height];
            assert_eq!(xywh(&frame["frame"]), cell);
            assert_eq!(xywh(&frame["spriteSourceSize"]), [0, 0, width, height]);
            assert_eq!(frame["anchor"], frames(&sheet)[0]["anchor"]);
        }
    }
    let line = "export --item castlevania/knight --layout rows -o out.json";
    let told = shell.ok(&format!("{line} --page-size {}", 2 * width.max(height)));
    told.says("longer animations go on in the next row");
}

#[test]
fn any_layout_holds_the_same_frames_with_the_room_that_was_asked_for() {
    let (shell, rng) = (Shell::new(), &mut Rng::new(25));
    let items = [
        "castlevania/knight",
        "disgaea/fighter --weapon 9200",
        "alfred/walker --ticks 9",
    ];
    for round in 0..30 {
        let item = items[round % 3];
        let look = [
            "",
            "--mirror",
            "--scale 2",
            "--indexed",
            "--background 203040",
        ][round % 5];
        let plain = Sheet::export(&shell, &format!("--item {item} {look}"));
        let [padding, extrusion] = [4, 3].map(|end| rng.below(end));
        let (is_square, side) = (rng.below(2) == 0, [700, 8192][rng.below(2)]);
        let flags = format!(
            "--item {item} {look} --layout {} --padding {padding} --extrude {extrusion} --page-size {side} {}",
            ["rows", "packed"][round % 2],
            if is_square { "--power-of-two" } else { "" },
        );
        let sheet = Sheet::export(&shell, &flags);
        assert_eq!(
            sheet.json["meta"]["frameTags"],
            plain.json["meta"]["frameTags"]
        );
        for side_of_page in sheet.pages.iter().flat_map(|it| [it.width, it.height]) {
            assert!(side_of_page <= side && (!is_square || side_of_page.is_power_of_two()));
        }
        for (frame, expected) in frames(&sheet).iter().zip(frames(&plain)) {
            assert!(
                sheet.untrimmed(frame) == plain.untrimmed(expected),
                "{flags}"
            );
            let ([x, y, width, height], page) =
                (xywh(&frame["frame"]), &sheet.pages[number(&frame["page"])]);
            for row in y - extrusion..y + height + extrusion {
                for column in x - extrusion..x + width + extrusion {
                    let edge =
                        row.clamp(y, y + height - 1) * page.width + column.clamp(x, x + width - 1);
                    assert_eq!(
                        page.pixels[row * page.width + column],
                        page.pixels[edge],
                        "{flags}"
                    );
                }
            }
            let room = padding + 2 * extrusion;
            for other in frames(&sheet)
                .iter()
                .filter(|it| it["page"] == frame["page"])
            {
                let [left, top, wide, high] = xywh(&other["frame"]);
                let is_apart = left >= x + width + room
                    || x >= left + wide + room
                    || top >= y + height + room
                    || y >= top + high + room;
                assert!(is_apart || other["frame"] == frame["frame"], "{flags}");
            }
        }
    }
}

#[test]
fn a_frame_that_does_not_fit_with_its_extrusion_is_refused() {
    let shell = Shell::new();
    let line = "export --item castlevania/knight --view 0,0,60,60 --layout rows -o a.json";
    shell.ok(&format!("{line} --page-size 64 --extrude 2 --power-of-two"));
    for flags in [
        "--page-size 64 --extrude 3",
        "--page-size 63 --power-of-two",
    ] {
        (shell.exits(1, &format!("{line} {flags}"))).says("does not fit a page");
    }
}

#[test]
fn a_backdrop_and_the_gaps_each_get_an_index() {
    let shell = Shell::new();
    let flags = "--item castlevania/knight --layout rows --padding 1 --background 008080";
    let [plain, indexed] =
        ["", "--indexed"].map(|it| Sheet::export(&shell, &format!("{flags} {it}")));
    assert!(super::decode::palette(&shell.read("out.png")).is_some());
    assert!(indexed.pages == plain.pages);
}
