//! Tests sheets with Aseprite's JSON.

use retrocel::{Game, Input, TickRate};
use retrocel_fixtures::aseprite::{Layout, Png, Sheet, SheetFrame, samples};
use retrocel_fixtures::{Files, Rng};

use super::*;

fn open(files: Files) -> retrocel::Result<Asset> {
    Game::open(Input::files("art", files))?.load("sprite")
}

fn sheet(layout: Layout, frames: Vec<SheetFrame>, png: &Png) -> Files {
    let sheet = Sheet {
        layout,
        frames,
        image: r"C:\Users\artist\Hero.png".to_owned(),
        meta: String::new(),
    };
    vec![
        ("hero.json".to_owned(), sheet.encode()),
        ("hero.png".to_owned(), png.encode()),
    ]
}

fn frame(on_page: [i32; 4], on_canvas: [i32; 4], milliseconds: u32) -> SheetFrame {
    SheetFrame {
        on_page,
        on_canvas,
        milliseconds,
    }
}

#[test]
fn both_layouts_keep_the_order_of_their_frames_and_undo_trimming() {
    let colors = Vec::from_iter((0..12).map(|red| [red, 0, 0, 255]));
    let png = Png::rgba([12, 1], colors.concat());
    for layout in [Layout::Array, Layout::Hash] {
        let frames = (0..12).map(|n| frame([n, 0, 1, 1], [5, n, 1, 1], 40 * (n as u32 + 1)));
        let asset = open(sheet(layout, frames.collect(), &png)).unwrap();
        assert_eq!(asset.rate(), TickRate::new(25, 1).unwrap());
        for n in 0..12 {
            let place = Rect::new(5, n as i32, 1, 1);
            assert_eq!(pixels(&asset, n, place), [colors[n as usize]]);
            assert_eq!(steps(&asset, 0)[n as usize], (n, u64::from(n) + 1));
        }
    }
}

#[test]
fn inner_padding_moves_nothing_and_a_long_frame_keeps_its_length() {
    let mut page = [CLEAR; 9];
    page[4] = RED;
    let frames = vec![frame([0, 0, 3, 3], [7, 8, 1, 1], 100_001)];
    let asset = open(sheet(
        Layout::Hash,
        frames,
        &Png::rgba([3, 3], page.concat()),
    ))
    .unwrap();
    assert_eq!(asset.frames()[0].bounds(), Rect::new(7, 8, 1, 1));
    assert_eq!(steps(&asset, 0), [(0, 65_535), (0, 34_466)]);
}

#[test]
fn every_kind_of_png_is_read() {
    let (white, grey) = ([255; 4], [85, 85, 85, 255]);
    let cases: [(u8, u8, &[u8], _); 7] = [
        (0, 2, &[0b1101_0000], [white, grey]),
        (0, 16, &[255, 255, 85, 85], [white, grey]),
        (2, 8, &[255, 0, 0, 0, 0, 255], [RED, BLUE]),
        (3, 1, &[0b0100_0000], [CLEAR, BLUE]),
        (3, 8, &[1, 0], [BLUE, CLEAR]),
        (4, 8, &[85, 255, 9, 0], [grey, CLEAR]),
        (
            6,
            16,
            &[[255, 255, 0, 0, 0, 0, 255, 255], [0; 8]].concat(),
            [RED, CLEAR],
        ),
    ];
    for (colour_type, depth, samples, expected) in cases {
        let png = Png {
            depth,
            colour_type,
            palette: if colour_type == 3 {
                vec![CLEAR, BLUE]
            } else {
                Vec::new()
            },
            ..Png::rgba([2, 1], samples.to_vec())
        };
        let frames = vec![frame([0, 0, 2, 1], [0, 0, 2, 1], 100)];
        let asset = open(sheet(Layout::Array, frames, &png)).unwrap();
        let drawn = pixels(&asset, 0, Rect::new(0, 0, 2, 1));
        assert_eq!(drawn, expected, "type {colour_type} of {depth} bits");
    }
}

#[test]
fn tags_may_overlap_and_slices_give_the_origin() {
    let mut files = samples::sheet(&mut Rng::new(1), Layout::Hash, None);
    files[0].1.splice(0..0, *b"\xEF\xBB\xBF");
    let asset = open(files).unwrap();
    assert_eq!(steps(&asset, 0), [(0, 1), (1, 2), (2, 4), (1, 2)]);
    assert_eq!(steps(&asset, 1), [(2, 4), (1, 2), (2, 4), (1, 2), (1, 0)]);
    assert_eq!(hitboxes(&asset, 2), [Rect::new(-2, -6, 4, 6)]);
    assert_eq!(asset.frames()[0].bounds(), Rect::new(-4, -6, 4, 6));
}

#[test]
fn a_loop_may_start_in_the_middle_of_a_frame() {
    let asset = open(samples::sheet(&mut Rng::new(1), Layout::Array, Some(1))).unwrap();
    assert_eq!(steps(&asset, 0), [(0, 3), (1, 1), (1, 2), (2, 3)]);
    let walk = &asset.animations()[0];
    assert_eq!((walk.loop_start().0, walk.id()), (2, Some(7)));
}

#[test]
fn a_broken_sheet_gets_an_error_that_names_the_cause() {
    use ErrorKind::{Invalid, Limit, Missing, Truncated, Unsupported};
    let whole = samples::sheet(&mut Rng::new(1), Layout::Array, Some(1));
    let json = String::from_utf8(whole[0].1.clone()).unwrap();
    let with = |file: usize, bytes: Vec<u8>| {
        let mut files = whole.clone();
        files[file].1 = bytes;
        open(files)
    };
    let cases = [
        (
            "\"to\": 2",
            "\"to\": 3",
            Invalid,
            "tag \"walk\": it runs from frame 0 to 3",
        ),
        (
            "\"x\": 8",
            "\"x\": 9",
            Invalid,
            "frame 2: its 4x6 at 9, 0 leaves the page",
        ),
        ("\"x\": 8", "\"x\": -1", Invalid, "leaves the page"),
        (
            "\"w\": 4",
            "\"w\": 3",
            Invalid,
            "its spriteSourceSize is 4x6",
        ),
        (
            "\"rotated\": false",
            "\"rotated\": true",
            Unsupported,
            "rotated",
        ),
        ("reverse", "sideways", Invalid, "`sideways`"),
        ("\"2\" }", "\"often\" }", Invalid, "a number of repeats"),
        (": 50", ": -50", Invalid, "at line 3"),
        (
            "\"page\": 0",
            "\"page\": 1",
            Invalid,
            "frame 0 is on page 1 of 1",
        ),
        ("\"zoom\": 1", "\"zoom\": 0", Invalid, "meta.zoom is 0"),
        ("\"seconds\": 1", "\"seconds\": 0", Invalid, "is no rate"),
        ("\"ticks\": 3,", "", Invalid, "frame 0 has no ticks"),
        (
            "\"ticks\": 3",
            "\"ticks\": 4294967295",
            Limit,
            "65536 steps",
        ),
        (
            "\"art.png\" }",
            "\"../b.png\" }",
            Missing,
            "\"b.png\" is not beside it",
        ),
        (
            "\"art.png\" }",
            "\"art.png\", \"size\": [9, 9] }",
            Invalid,
            "the JSON says 9x9",
        ),
    ];
    for (old, new, kind, words) in cases {
        refused(with(0, json.replacen(old, new, 1).into()), kind, words);
    }
    refused(
        with(0, json[..600].into()),
        Truncated,
        "art.json: the sheet's JSON",
    );
    refused(
        with(1, b"GIF89a".to_vec()),
        Invalid,
        "art.png: it cannot be read as a PNG",
    );
    let huge = Png::rgba([60_000, 60_000], vec![0; 4]).encode();
    refused(with(1, huge), Limit, "the page is 60000x60000");
    let slices = format!(
        "\"slices\": [{}",
        r#"{ "name": "", "keys": [] },"#.repeat(65_536)
    );
    let many = json.replace("\"slices\": [", &slices);
    refused(with(0, many.into()), Limit, "limit of 65536 entries");
    let alone = Game::open(Input::bytes("art.json", json.into_bytes())).unwrap();
    let words = "\"art.png\" cannot be found, since the JSON was given alone";
    refused(alone.load("sprite"), Missing, words);
}
