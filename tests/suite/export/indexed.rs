//! Tests palette PNGs with the game's own indices.

use retrocel::export::indexed_png;
use retrocel::glam::IVec2;
use retrocel::{DrawList, Image, Palette, Part, Rect, Shot};

use super::decode;
use crate::cli::shell::Shell;

fn png_of(parts: &[Part<'_>], shot: Shot) -> Option<Vec<u8>> {
    let mut list = DrawList::new();
    parts.iter().for_each(|&part| list.push(part));
    indexed_png(&shot.draw(&list).unwrap(), &shot, &list).unwrap()
}

#[test]
fn indices_are_kept_even_where_two_have_one_colour() {
    let image = Image::new(4, 1, &[7, 200, 9, 3], Some(9)).unwrap();
    let (grey, red) = (
        Palette::new([[99, 99, 99, 255]; 256]),
        Palette::new([[255, 0, 0, 255]; 256]),
    );
    let (part, shot) = (Part::new(&image, &grey), Shot::new(Rect::new(0, 0, 8, 1)));
    for (shot, behind) in [(shot, [0; 4]), (shot.on([1, 2, 3]), [1, 2, 3, 255])] {
        let png = png_of(&[part], shot).unwrap();
        assert_eq!(decode::indices(&png), [7, 200, 9, 3, 9, 9, 9, 9]);
        let palette = decode::palette(&png).unwrap();
        assert_eq!(
            [palette[9], palette[200], palette[100]],
            [behind, [99, 99, 99, 255], [99, 99, 99, 255]]
        );
    }
    let other = Part::new(&image, &red).translated(IVec2::new(4, 0));
    assert_eq!(png_of(&[part, other], shot), None);
}

#[test]
fn every_format_shows_the_same_with_a_palette_or_says_why_it_has_none() {
    let shell = Shell::new();
    for (line, has_palette) in [
        ("render --item alfred/room --tick 9", true),
        ("render --item castlevania/knight --scale 2", true),
        ("export --format apng --anim 1 --scale 2", true),
        ("export --format apng --item alfred/room --ticks 9", false),
    ] {
        shell.ok(&format!("{line} -o plain"));
        let told = shell.ok(&format!("{line} --indexed -o indexed")).err;
        let [plain, indexed] = ["plain", "indexed"].map(|name| shell.read(name));
        assert_eq!(
            (decode::palette(&indexed).is_some(), told.is_empty()),
            (has_palette, has_palette),
            "{line}"
        );
        let pictures = |bytes: &[u8]| match line.contains("apng") {
            true => decode::apng(bytes)
                .into_iter()
                .map(|shown| shown.image)
                .collect(),
            false => vec![decode::png(bytes)],
        };
        assert!(pictures(&plain) == pictures(&indexed), "{line}");
    }
    // Each frame has the palette of its own moment.
    assert_eq!(
        shell
            .ok("export --item alfred/room --ticks 9 --format frames --indexed -o room")
            .err,
        ""
    );
    assert!(decode::palette(&shell.read("room/0008.png")).is_some());
}
