//! Tests pages, palettes, flips and the fade.

use retrocel_fixtures::castlevania::Depth;

use super::*;

fn draw(parts: &[Part], options: Options) -> Asset {
    load_loose(still(parts).encode(), options).unwrap()
}

fn plain_art() -> Options {
    with_art(&[plain_page(1)], &numbered_palette(4))
}

fn deep_art(value: u8, rows: u16) -> Options {
    with_art(
        &[Page {
            depth: Depth::Eight,
            ..plain_page(value)
        }],
        &numbered_palette(rows),
    )
}

/// Returns options for a page in which each pixel is its x modulo 4, plus 4 on odd rows.
fn patterned_art() -> Options {
    let pixels = (0..128 * 128)
        .map(|n| (n % 4 + n / 128 % 2 * 4) as u8)
        .collect();
    with_art(
        &[Page {
            pixels,
            ..Page::default()
        }],
        &numbered_palette(1),
    )
}

#[test]
fn the_first_part_is_on_top() {
    let asset = draw(&[dot(1, 0, 2), dot(1, 0, 3)], plain_art());
    assert_eq!(row(&asset, 2), [CLEAR, color(33)]);
}

#[test]
fn the_low_nibble_is_the_left_pixel_and_value_zero_is_clear() {
    let asset = draw(
        &[Part {
            width: 3,
            ..dot(0, 0, 0)
        }],
        patterned_art(),
    );
    assert_eq!(row(&asset, 3), [CLEAR, color(1), color(2)]);
}

#[test]
fn flips_stay_inside_the_rectangle_and_other_flags_do_nothing() {
    let cases = [
        (0, [1, 2, 5, 6]),
        (1, [5, 6, 1, 2]),
        (2, [2, 1, 6, 5]),
        (3, [6, 5, 2, 1]),
        (0xFC, [1, 2, 5, 6]),
    ];
    for (flags, values) in cases {
        let part = Part {
            y: -7,
            source: [1, 0],
            width: 2,
            height: 2,
            flags,
            ignored: 9,
            ..dot(3, 0, 0)
        };
        let player = Player::new(&draw(&[part], patterned_art()));
        assert_eq!(
            pixels(&player, Rect::new(3, -7, 2, 2)),
            values.map(color),
            "flags {flags}"
        );
    }
}

#[test]
fn a_part_that_overruns_its_page_repeats_the_edge_at_either_side() {
    let overrun = Part {
        source: [126, 0],
        width: 4,
        flags: Part::FLIP_X,
        ..dot(0, 0, 0)
    };
    let outside = Part {
        source: [65_535, 65_535],
        width: 2,
        ..dot(4, 0, 0)
    };
    let asset = draw(&[overrun, outside], patterned_art());
    assert_eq!(row(&asset, 4), [3, 3, 3, 2].map(color));
    let corner = row(&draw(&[dot(0, 0, 0)], patterned_art()), 1)[0];
    assert_eq!(row(&asset, 6)[4..], [corner; 2]);
    assert_warns(asset.warnings(), "overruns its page");
}

#[test]
fn a_wide_page_takes_four_numbers_and_a_number_without_a_page_is_skipped() {
    let wide = Page {
        wide: true,
        pixels: vec![1; 256 * 256],
        ..Page::default()
    };
    let corner = Part {
        source: [255, 255],
        ..dot(0, 0, 0)
    };
    let parts = [
        corner,
        dot(1, 1, 0),
        dot(2, 4, 0),
        dot(3, 5, 0),
        dot(4, 6, 0),
    ];
    let asset = draw(
        &parts,
        with_art(&[wide, plain_page(2), plain_page(3)], &numbered_palette(1)),
    );
    assert_eq!(row(&asset, 5), [color(1), CLEAR, color(2), color(3), CLEAR]);
    assert_warns(asset.warnings(), "no page 6");
}

#[test]
fn only_the_pages_and_palettes_in_use_are_loaded() {
    let empty = Part {
        width: 0,
        height: 0,
        ..dot(0, 9, 9)
    };
    let pages = [1, 2, 3].map(plain_page);
    let asset = draw(
        &[dot(0, 1, 2), dot(1, 1, 2), empty],
        with_art(&pages, &numbered_palette(4)),
    );
    assert_eq!(
        (asset.images().len(), Player::new(&asset).palettes().count()),
        (1, 1)
    );
    assert_eq!(asset.warnings(), []);
}

#[test]
fn the_offset_is_added_and_an_index_past_the_list_becomes_zero() {
    let parts = [dot(0, 0, 1), dot(1, 0, 4)];
    for (offset, numbers) in [(0, [17, 1]), (2, [49, 33]), (65_535, [1, 1])] {
        let asset = draw(&parts, plain_art().palette_offset(offset));
        assert_eq!(row(&asset, 2), numbers.map(color));
        assert_warns(asset.warnings(), "past the palette list");
    }
}

#[test]
fn the_stride_applies_to_eight_bit_pages_only() {
    let shown = |options: Options| row(&draw(&[dot(0, 0, 1)], options), 1)[0];
    assert_eq!(shown(deep_art(200, 32)), color(216));
    assert_eq!(shown(deep_art(200, 32).palette_stride(16)), color(216));
    assert_eq!(shown(deep_art(200, 32).palette_stride(256)), color(456));
    assert_eq!(shown(plain_art().palette_stride(256)), color(17));
    let odd = load_loose(still(&[]).encode(), plain_art().palette_stride(32));
    assert_fails(odd, ErrorKind::Argument, &["16 or 256"]);
}

#[test]
fn an_eight_bit_palette_may_be_short() {
    assert_eq!(row(&draw(&[dot(0, 0, 0)], deep_art(20, 2)), 1), [color(20)]);
    let asset = draw(&[dot(0, 0, 0)], deep_art(40, 2));
    assert_eq!(row(&asset, 1), [CLEAR]);
    assert_warns(asset.warnings(), "only 32 colours");
}

#[test]
fn a_fade_uses_index_zero_and_makes_the_trail_translucent() {
    let asset = draw(
        &[dot(0, 0, 0), dot(1, 0, 200)],
        plain_art().fade(true).palette_offset(1),
    );
    let mut list = DrawList::new();
    Player::new(&asset).draw(&mut list);
    let look = |part: retrocel::Part<'_>| (part.palette().colors()[1], part.opacity().in_256ths());
    assert_eq!(
        list.parts().map(look).collect::<Vec<_>>(),
        [(color(17), 104), (color(17), 256)]
    );
    assert_eq!(asset.warnings(), []);
}

#[test]
fn a_missing_piece_is_named_with_its_flag() {
    let cases = [
        (
            Options::new(),
            "its pages and palette; give --gfx for each page and --palette",
        ),
        (with_art(&[], &numbered_palette(1)), "its pages; give --gfx"),
    ];
    for (options, text) in cases {
        assert_fails(
            load_loose(still(&[]).encode(), options),
            ErrorKind::Missing,
            &["p_test.dat", text],
        );
    }
}

#[test]
fn optional_art_keeps_every_part_and_its_bounds() {
    let far = Part {
        source: [200, 200],
        width: 56,
        height: 9,
        ..dot(-4, 77, 200)
    };
    let asset = draw(&[far, dot(60, 0, 0)], without_art());
    let frame = &asset.frames()[0];
    assert_eq!(
        (frame.part_count(), frame.bounds()),
        (2, Rect::new(-4, 0, 65, 9))
    );
    assert_eq!(row(&asset, 1), [[136, 136, 136, 255]]);
}

#[test]
fn a_bad_page_or_palette_is_named() {
    let file = |bytes: &[u8]| Input::bytes("wrong.bin", bytes.to_vec());
    let cases = [
        (
            plain_art().gfx(file(&[0; 100])),
            ErrorKind::Invalid,
            "wrong.bin: 0x64 bytes is not the size of a page",
        ),
        (
            plain_art().palette(file(&[7; 36])),
            ErrorKind::Invalid,
            "wrong.bin: the palette list's header at 0x0",
        ),
        (
            plain_art().palette(file(&[0, 1, 2, 0, 9])),
            ErrorKind::Truncated,
            "wrong.bin: the palette list's rows at 0x4",
        ),
        (
            plain_art().gfx("rom:/sc/f_x.dat"),
            ErrorKind::Argument,
            "rom:/sc/f_x.dat is inside a ROM",
        ),
    ];
    for (options, kind, text) in cases {
        assert_fails(load_loose(still(&[]).encode(), options), kind, &[text]);
    }
}

#[test]
fn a_loose_page_of_tiles_is_rearranged_when_the_option_says_so() {
    let page = fixture::samples::page(&mut retrocel_fixtures::Rng::new(1), false, Depth::Four);
    let whole = Part {
        width: 128,
        height: 128,
        ..Part::default()
    };
    let picture = |is_stored_tiled, tiled| {
        let page = Page {
            tiled: is_stored_tiled,
            ..page.clone()
        };
        let options = with_art(&[page], &numbered_palette(1)).tiled(tiled);
        crate::probe::pixels(&Player::new(&draw(&[whole], options)))
    };
    assert!(picture(true, true) == picture(false, false));
    assert!(picture(true, false) != picture(false, false));
}
