//! Tests `.aseprite` files, which one crate writes and another reads.

use retrocel::{Game, Input, Limits, Options, TickRate};
use retrocel_fixtures::aseprite::io::{
    AsepriteFile, BlendMode, CelOptions, Color, ColorMode, LayerOptions, LayerRef,
    LinkedCelOptions, LoopDirection, Pixels,
};
use retrocel_fixtures::aseprite::{encode, key, samples, slice};
use retrocel_fixtures::{Rng, demo, patch};

use super::*;

const ROW: Rect = Rect::new(0, 0, 4, 1);

fn open(bytes: Vec<u8>) -> retrocel::Result<Asset> {
    Game::open(Input::bytes("art.aseprite", bytes))?.load("sprite")
}

fn load(file: &AsepriteFile) -> Asset {
    open(encode(file)).unwrap()
}

/// Returns a canvas of [`ROW`], with frames of these durations.
fn blank(mode: ColorMode, milliseconds: &[u16]) -> AsepriteFile {
    let mut file = AsepriteFile::new(4, 1, mode);
    for &duration in milliseconds {
        file.add_frame(duration);
    }
    file
}

fn row(colors: &[Rgba]) -> Pixels {
    Pixels::new(colors.concat(), colors.len() as u16, 1, ColorMode::Rgba).unwrap()
}

fn paint(file: &mut AsepriteFile, layer: LayerRef, x: i16, colors: &[Rgba]) {
    file.set_cel(layer, 0, row(colors), x, 0).unwrap();
}

fn color([r, g, b, a]: Rgba) -> Color {
    let name = Some("named".to_owned());
    Color { r, g, b, a, name }
}

fn options(change: impl FnOnce(&mut LayerOptions)) -> LayerOptions {
    let mut options = LayerOptions::default();
    change(&mut options);
    options
}

fn warnings(asset: &Asset) -> String {
    Vec::from_iter(asset.warnings().iter().map(ToString::to_string)).join("\n")
}

/// Returns where the data of the first chunk of this type starts.
fn chunk(bytes: &[u8], kind: u16) -> usize {
    let mut at = 128 + 16;
    while bytes[at + 4..at + 6] != kind.to_le_bytes() {
        at += u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as usize;
    }
    at + 6
}

#[test]
fn a_lone_file_has_one_item_and_without_tags_one_animation() {
    let bytes = encode(&blank(ColorMode::Rgba, &[100, 150, 65_535]));
    let game = Game::open(Input::bytes("hero.ase", bytes)).unwrap();
    let item = game.default_item().unwrap();
    assert_eq!((item.name(), item.label()), ("sprite", "hero"));
    let asset = game.load("sprite").unwrap();
    assert_eq!(asset.rate(), TickRate::new(200, 1).unwrap());
    assert_eq!(steps(&asset, 0), [(0, 20), (1, 30), (2, 13_107)]);
    assert_eq!(asset.animations().len(), 1);
}

#[test]
fn tags_play_in_their_direction_as_often_as_they_repeat() {
    use LoopDirection::{Forward, PingPong, PingPongReverse, Reverse};
    let cases: [(_, _, _, &[u32]); 11] = [
        (1..=3, Forward, 0, &[1, 2, 3, 1, 2, 3, 1, 2, 3]),
        (1..=3, Reverse, 0, &[3, 2, 1, 3, 2, 1, 3, 2, 1]),
        (1..=3, PingPong, 0, &[1, 2, 3, 2, 1, 2, 3, 2, 1]),
        (1..=3, PingPongReverse, 0, &[3, 2, 1, 2, 3, 2, 1, 2, 3]),
        (1..=3, Forward, 2, &[1, 2, 3, 1, 2, 3, 3, 3, 3]),
        (1..=3, Reverse, 1, &[3, 2, 1, 1, 1]),
        (1..=3, PingPong, 1, &[1, 2, 3, 3, 3]),
        (1..=3, PingPong, 2, &[1, 2, 3, 2, 1, 1, 1]),
        (1..=3, PingPongReverse, 3, &[3, 2, 1, 2, 3, 2, 1, 1, 1]),
        (0..=1, PingPong, 0, &[0, 1, 0, 1]),
        (2..=2, PingPong, 0, &[2, 2, 2]),
    ];
    let mut file = blank(ColorMode::Rgba, &[100; 4]);
    for (number, (frames, direction, repeat, _)) in cases.iter().enumerate() {
        let name = format!("tag {number}");
        (file.add_tag_with(&name, frames.clone(), *direction, *repeat)).unwrap();
    }
    let asset = load(&file);
    for (number, (.., expected)) in (0..).zip(cases) {
        let mut player = Player::new(&asset);
        player.play(number).unwrap();
        for &frame in expected {
            let shown = player.actors().next().unwrap().frame.unwrap();
            assert_eq!(shown.0, frame, "tag {number}");
            player.advance(1);
        }
        let name = asset.animations()[number as usize].name();
        assert_eq!(name, format!("tag {number}"));
    }
}

#[test]
fn only_visible_layers_show_and_the_canvas_clips_them() {
    let mut file = blank(ColorMode::Rgba, &[100]);
    let base = file.add_layer("base");
    let hidden = file.add_group_with("hidden", options(|it| it.visible = false));
    let inner = file.add_group_in("inner", hidden);
    let buried = file.add_layer_in("buried", inner);
    let shown = file.add_group("shown");
    let sketch = file.add_layer_in_with("sketch", shown, options(|it| it.visible = false));
    let top = file.add_layer_in_with("top", shown, options(|it| it.collapsed = true));
    let photo = file.add_layer_with("photo", options(|it| it.reference_layer = true));
    paint(&mut file, base, -1, &[RED; 3]);
    paint(&mut file, top, 1, &[BLUE, CLEAR, BLUE, BLUE]);
    for layer in [buried, sketch, photo] {
        paint(&mut file, layer, 0, &[[0, 255, 0, 255]; 4]);
    }
    let asset = load(&file);
    assert_eq!(pixels(&asset, 0, ROW), [RED, BLUE, CLEAR, BLUE]);
    assert_eq!((asset.frames()[0].bounds(), &*warnings(&asset)), (ROW, ""));
}

#[test]
fn the_opacities_of_a_cel_its_layer_and_its_group_multiply() {
    let mut file = blank(ColorMode::Rgba, &[100]);
    let base = file.add_layer("base");
    let group = file.add_group_with("mist", options(|it| it.opacity = 128));
    let veil = file.add_layer_in_with("veil", group, options(|it| it.opacity = 128));
    paint(&mut file, base, 0, &[RED]);
    let cel = CelOptions {
        pixels: row(&[BLUE]),
        opacity: 128,
        ..CelOptions::default()
    };
    file.set_cel_with(veil, 0, cel).unwrap();
    // The header's flags say whether layers, and then groups, have an opacity.
    for (flags, blue) in [(0, 128), (1, 64), (3, 32)] {
        let mut bytes = encode(&file);
        bytes[14] = flags;
        let asset = open(bytes).unwrap();
        assert_eq!(pixels(&asset, 0, ROW)[0], [255 - blue, 0, blue, 255]);
        assert_eq!(warnings(&asset).contains("\"mist\""), flags == 3);
    }
}

#[test]
fn linked_cels_share_their_picture_and_a_z_index_reorders_them() {
    let mut file = blank(ColorMode::Rgba, &[100; 3]);
    let (lower, upper) = (file.add_layer("lower"), file.add_layer("upper"));
    paint(&mut file, lower, 0, &[RED, RED]);
    paint(&mut file, upper, 0, &[BLUE]);
    for (layer, frame, z_index) in [(lower, 1, 0), (upper, 1, 0), (lower, 2, 1), (upper, 2, 0)] {
        let link = LinkedCelOptions {
            z_index,
            ..LinkedCelOptions::default()
        };
        file.set_linked_cel_with(layer, frame, 0, link).unwrap();
    }
    let asset = load(&file);
    assert_eq!(pixels(&asset, 1, ROW), [BLUE, RED, CLEAR, CLEAR]);
    assert_eq!(pixels(&asset, 2, ROW), [RED, RED, CLEAR, CLEAR]);
    assert_eq!(asset.images().len(), 2);
}

#[test]
fn indexed_and_grey_pixels_get_their_colours() {
    for (background, second) in [(false, CLEAR), (true, BLUE)] {
        let mut file = blank(ColorMode::Indexed, &[100]);
        file.set_palette(&[RED, BLUE].map(color)).unwrap();
        file.set_transparent_index(1);
        let layer = file.add_layer_with("layer", options(|it| it.background = background));
        let cel = Pixels::new(vec![0, 1], 2, 1, ColorMode::Indexed).unwrap();
        file.set_raw_cel(layer, 0, cel, 0, 0).unwrap();
        assert_eq!(pixels(&load(&file), 0, ROW)[..2], [RED, second]);
    }
    let mut file = blank(ColorMode::Grayscale, &[100]);
    let layer = file.add_layer("layer");
    let cel = Pixels::new(vec![90, 255, 200, 0], 2, 1, ColorMode::Grayscale).unwrap();
    file.set_cel(layer, 0, cel, 0, 0).unwrap();
    assert_eq!(
        pixels(&load(&file), 0, ROW)[..2],
        [[90, 90, 90, 255], CLEAR]
    );
}

#[test]
fn a_later_frame_may_change_some_colours_by_any_kind_of_palette_chunk() {
    let mut file = blank(ColorMode::Indexed, &[100, 100]);
    let layer = file.add_layer("layer");
    let cel = Pixels::new(vec![2], 1, 1, ColorMode::Indexed).unwrap();
    file.set_raw_cel(layer, 0, cel, 0, 0).unwrap();
    file.set_linked_cel(layer, 1, 0).unwrap();
    file.set_palette(&[color(RED)]).unwrap();
    let [size, index] = [300_u32, 2].map(u32::to_le_bytes);
    let new = [&size[..], &index, &index, &[0; 10], &BLUE].concat();
    let chunks: [(u16, &[u8]); 3] = [
        (0x2019, &new),
        (0x0004, &[1, 0, 2, 1, 0, 0, 255]),
        (0x0011, &[1, 0, 2, 1, 0, 0, 63]),
    ];
    for (kind, data) in chunks {
        let mut bytes = encode(&file);
        // An old chunk counts only where there is no new one.
        let own = chunk(&bytes, 0x2019);
        patch(&mut bytes, own - 2, &[0, 0]);
        let (last, len) = (128 + usize::from(bytes[128]), 6 + data.len() as u8);
        // These fields are the last frame's size and its two counts of chunks.
        for (field, more) in [(0, len), (6, 1), (12, 1)] {
            bytes[last + field] += more;
        }
        bytes.extend([&[len, 0, 0, 0], &kind.to_le_bytes()[..], data].concat());
        let asset = open(bytes).unwrap();
        let shown = [0, 1].map(|frame| pixels(&asset, frame, ROW)[0]);
        assert_eq!(shown, [CLEAR, BLUE], "chunk {kind:#x}");
    }
}

#[test]
fn slices_give_the_origin_and_the_hitboxes_of_each_frame() {
    let mut file = blank(ColorMode::Rgba, &[100; 4]);
    let layer = file.add_layer("layer");
    paint(&mut file, layer, 2, &[RED]);
    let sword = [key(1, [3, 0, 5, 2], None), key(2, [0; 4], None)];
    file.add_slice(slice("sword", sword));
    file.add_slice(slice("body", [key(0, [1, 0, 2, 1], Some((1, 1)))]));
    let (asset, body) = (load(&file), Rect::new(-1, -1, 2, 1));
    assert_eq!(asset.frames()[0].bounds(), Rect::new(0, -1, 1, 1));
    let all = [0, 1, 2].map(|frame| hitboxes(&asset, frame));
    assert_eq!(all, [&[body][..], &[Rect::new(1, -1, 5, 2), body], &[body]]);

    // A slice named "Origin" takes precedence over any other pivot, and is not a hitbox.
    file.add_slice(slice(
        "Origin",
        [key(0, [0, 0, 3, 1], None), key(3, [3, 0, 1, 1], None)],
    ));
    let asset = load(&file);
    assert_eq!(hitboxes(&asset, 0), [Rect::new(0, 0, 2, 1)]);
    assert_eq!(hitboxes(&asset, 3), [Rect::new(-2, 0, 2, 1)]);
}

#[test]
fn what_is_not_drawn_is_named() {
    let mut file = blank(ColorMode::Rgba, &[100]);
    let shade = file.add_layer_with("shade", options(|it| it.blend_mode = BlendMode::Multiply));
    let unseen = options(|it| (it.blend_mode, it.visible) = (BlendMode::Hue, false));
    file.add_layer_with("unseen", unseen);
    let floor = file.add_tilemap_layer("floor", 0);
    file.set_tilemap_cel(floor, 0, vec![1], 1, 1, 0, 0).unwrap();
    paint(&mut file, shade, 0, &[RED]);
    let asset = load(&file);
    assert_eq!(
        warnings(&asset),
        "layer \"shade\" has the blend mode Multiply, and is drawn as Normal\n\
         layer \"floor\" is a tilemap, which is not drawn; convert it to an ordinary layer"
    );
    assert_eq!(pixels(&asset, 0, ROW)[0], RED);

    let mut wide = encode(&file);
    patch(&mut wide, 34, &[2, 1]);
    assert!(warnings(&open(wide).unwrap()).contains("the ratio 2:1"));
}

#[test]
fn a_damaged_file_gets_an_error_that_names_the_cause() {
    use ErrorKind::{Invalid, Limit, Truncated, Unsupported};
    let mut file = blank(ColorMode::Rgba, &[100, 100]);
    let layer = file.add_layer("ink");
    paint(&mut file, layer, 0, &[RED, BLUE]);
    file.add_tag("walk", 0..=1, LoopDirection::Forward).unwrap();
    let whole = encode(&file);
    let [layer, cel, tag] = [0x2004, 0x2005, 0x2018].map(|kind| chunk(&whole, kind));
    let cases: [(usize, &[u8], _, _); 12] = [
        (12, &[24], Unsupported, "depth of 24 bits"),
        (6, &[3], Truncated, "frame 2: the frame at"),
        (6, &[0], Invalid, "it has no frames"),
        (layer + 4, &[1], Invalid, "layer \"ink\" is at level 1"),
        (cel, &[7], Invalid, "frame 0: a cel is in layer 7 of 1"),
        (cel + 7, &[1], Invalid, "linked to frame 2"),
        (cel + 16, &[1], Invalid, "does not hold 1x1 pixels"),
        (
            cel + 16,
            &[255; 4],
            Limit,
            "\"ink\": its cel is 65535x65535",
        ),
        (cel + 20, &[0], Invalid, "its cel does not unpack"),
        (
            tag + 12,
            &[2],
            Invalid,
            "tag \"walk\": it runs from frame 0 to 2",
        ),
        (tag + 10, &[5], Invalid, "from frame 5 back to 1"),
        (tag + 15, &[255; 2], Limit, "131070 steps"),
    ];
    for (offset, bytes, kind, words) in cases {
        let mut damaged = whole.clone();
        patch(&mut damaged, offset, bytes);
        refused(open(damaged), kind, words);
    }
    for len in 14..whole.len() {
        refused(
            open(whole[..len].to_vec()),
            Truncated,
            "save or export it again",
        );
    }
}

#[test]
fn a_small_file_cannot_ask_for_more_than_the_limit() {
    let mut file = AsepriteFile::new(512, 512, ColorMode::Rgba);
    let layer = file.add_layer("ink");
    let clear = Pixels::new(vec![0; 4 * 512 * 512], 512, 512, ColorMode::Rgba).unwrap();
    file.add_frame(100);
    file.set_cel(layer, 0, clear, 0, 0).unwrap();
    for x in 1..2000 {
        let (frame, moved) = (
            file.add_frame(100),
            LinkedCelOptions {
                x,
                ..Default::default()
            },
        );
        file.set_linked_cel_with(layer, frame, 0, moved).unwrap();
    }
    let mut limits = Limits::default();
    limits.item_bytes = 4 << 20;
    let input = Input::bytes("art.ase", encode(&file));
    let game = Game::open_with(input, Options::new().limits(limits)).unwrap();
    let memory = allocation_counter::measure(|| {
        refused(game.load("sprite"), ErrorKind::Limit, "limit of 4 MiB");
    });
    assert!(memory.bytes_max < limits.item_bytes, "{memory:?}");
}

#[test]
fn the_samples_and_the_imp_load_with_their_tags() {
    let names =
        |asset: &Asset| Vec::from_iter(asset.animations().iter().map(|it| it.name().to_owned()));
    let sample = open(samples::file(&mut Rng::new(1), ColorMode::Indexed)).unwrap();
    assert_eq!(names(&sample), ["walk", "hit"]);
    let imp = open(demo::imp()).unwrap();
    assert_eq!(names(&imp), ["fly", "dive", "hurt"]);
    assert!(imp.warnings().is_empty());
    assert!(imp.frames().iter().all(|it| it.hitboxes().len() == 1));
}
