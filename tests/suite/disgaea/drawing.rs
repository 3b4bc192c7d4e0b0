//! Tests where a cutout lands, and in what colours.

use retrocel::{DrawList, Player, Rect, Shot};
use retrocel_fixtures::disgaea::{Cutout, Layer, Sheet};

use super::{assert_warns, colors, load, pixels, sketch, sprite, whole};

fn drawn(change: impl FnOnce(&mut Cutout)) -> String {
    let mut cutout = whole();
    change(&mut cutout);
    sketch(&Player::new(&load(&sprite(&[cutout]))))
}

#[test]
fn the_anchor_and_the_offset_are_both_added() {
    let placed = drawn(|c| (c.anchor, c.offset) = ([-16, -8], [1, -20]));
    assert_eq!(placed, "-15,-28 123/456");
}

#[test]
fn the_source_corner_picks_part_of_the_sheet() {
    assert_eq!(drawn(|c| (c.source, c.size) = ([1, 1], [2, 1])), "0,0 56");
}

#[test]
fn flips_choose_texels_and_move_nothing() {
    let flipped = |flags| drawn(|c| (c.anchor, c.flags) = ([2, 3], flags));
    assert_eq!(flipped(0x08), "2,3 321/654");
    assert_eq!(flipped(0x10), "2,3 456/123");
    assert_eq!(flipped(0x18), "2,3 654/321");
    assert_eq!(flipped(0xE3), "2,3 123/456");
}

#[test]
fn scale_stretches_the_anchor_but_not_the_offset() {
    let scaled = drawn(|c| (c.anchor, c.offset, c.scale) = ([-1, -1], [5, 5], [200, 100]));
    assert_eq!(scaled, "3,4 112233/445566");
}

#[test]
fn a_negative_scale_mirrors_about_the_pivot() {
    assert_eq!(
        drawn(|c| (c.anchor, c.scale) = ([1, 0], [-100, 100])),
        "-4,0 321/654"
    );
}

#[test]
fn rotation_is_clockwise_about_the_pivot() {
    for degrees in [90, 450, -270] {
        assert_eq!(
            drawn(|c| (c.rotation, c.offset) = (degrees, [7, 1])),
            "5,1 41/52/63"
        );
    }
}

#[test]
fn a_cutout_is_flipped_then_scaled_then_turned() {
    let placed = drawn(|c| (c.flags, c.scale, c.rotation) = (0x08, [100, 200], 90));
    assert_eq!(placed, "-4,0 6633/5522/4411");
}

#[test]
fn free_rotation_takes_each_pixel_centre_back_to_a_texel() {
    for degrees in (7..360).step_by(31) {
        let cutout = Cutout {
            anchor: [-1, -2],
            scale: [730, 410],
            rotation: degrees,
            ..whole()
        };
        let player = Player::new(&load(&sprite(&[cutout])));
        let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
        for (position, pixel) in (0..).zip(pixels(&player, Rect::new(-20, -20, 40, 40))) {
            let [x, y] = [position % 40, position / 40].map(|side| f64::from(side) - 19.5);
            let u = (x * cos + y * sin) / 7.3 + 1.0;
            let v = (y * cos - x * sin) / 4.1 + 2.0;
            if [u, v].iter().all(|side| (side - side.round()).abs() > 1e-3) {
                let is_inside = (0.0..3.0).contains(&u) && (0.0..2.0).contains(&v);
                let expected = if is_inside {
                    1 + u as u8 + 3 * v as u8
                } else {
                    0
                };
                assert_eq!(pixel[0], expected, "{degrees} degrees at {x}, {y}");
            }
        }
    }
}

#[test]
fn cutouts_without_area_draw_nothing() {
    assert_eq!(drawn(|c| c.scale = [100, 0]), "");
    assert_eq!(drawn(|c| c.size = [0, 60_000]), "");
}

#[test]
fn extreme_placements_load_and_draw() {
    for extreme in [i16::MIN, i16::MAX] {
        let far = drawn(|c| {
            (c.anchor, c.scale, c.offset) = ([extreme; 2], [extreme; 2], [extreme; 2]);
            c.rotation = extreme;
        });
        assert_eq!(far, "");
    }
}

#[test]
fn the_last_cutout_is_on_top_and_each_has_its_own_row() {
    let upper = Cutout {
        offset: [1, 1],
        colour_row: 1,
        ..whole()
    };
    let asset = load(&sprite(&[whole(), upper]));
    assert_eq!(sketch(&Player::new(&asset)), "0,0 123./4hij/.klm");
}

#[test]
fn a_rectangle_that_leaves_its_sheet_repeats_the_edge() {
    assert_eq!(
        drawn(|c| (c.source, c.size) = ([1, 0], [4, 3])),
        "0,0 2333/5666/5666"
    );
    assert_eq!(
        drawn(|c| (c.source, c.size) = ([u16::MAX, 0], [2, 2])),
        "0,0 33/66"
    );
    assert_eq!(drawn(|c| (c.size, c.flags) = ([4, 1], 0x08)), "0,0 3321");
}

#[test]
fn equal_overhangs_share_an_image_and_every_sheet_has_one() {
    let overhang = Cutout {
        size: [9, 9],
        ..whole()
    };
    let mut file = sprite(&[overhang, whole(), overhang]);
    file.sheets.push(Sheet {
        width: 5,
        height: 1,
        ..Sheet::default()
    });
    let asset = load(&file);
    let sizes = asset.images().iter().map(|image| image.size().to_array());
    assert_eq!(sizes.collect::<Vec<_>>(), [[3, 2], [5, 1], [9, 9]]);
    assert_warns(asset.warnings(), "leaves its sheet");
}

#[test]
fn a_deep_sheet_reaches_later_rows_and_is_clear_past_the_table() {
    for depth in 5..=8 {
        let mut file = sprite(&[Cutout {
            colour_row: 1,
            ..whole()
        }]);
        file.colour_tables = vec![colors(3, 0)];
        (file.sheets[0].depth, file.sheets[0].pixels) = (depth, vec![1, 17, 32, 255, 19, 2]);
        assert_eq!(sketch(&Player::new(&load(&file))), "0,0 hx./.zi");
    }
}

#[test]
fn a_row_past_the_table_is_clear_and_does_not_borrow_from_the_next_table() {
    let mut file = sprite(&[Cutout {
        colour_row: 1,
        ..whole()
    }]);
    file.colour_tables = vec![colors(1, 0), colors(2, 0)];
    let mut player = Player::new(&load(&file));
    assert_eq!(sketch(&player), "");
    assert_warns(player.asset().warnings(), "colour row 1 is past the end");
    player.set_variant(1).unwrap();
    assert_eq!(sketch(&player), "0,0 hij/klm");
    assert!(player.set_variant(2).is_err());
}

#[test]
fn index_0_is_a_hole_only_where_every_palette_hides_it() {
    let mut file = sprite(&[whole()]);
    file.sheets[0].pixels[0] = 0;
    file.colour_tables = vec![colors(2, 0), colors(2, 1)];
    file.colour_tables[1][16] = [9, 8, 7, 255];
    assert_eq!(load(&file).images()[0].mask().next(), Some(false));

    file.layers.push(Layer::new([Cutout {
        colour_row: 1,
        ..whole()
    }]));
    let mut player = Player::new(&load(&file));
    player.show_frame(1).unwrap();
    assert_eq!(pixels(&player, Rect::new(0, 0, 1, 1)), [[0; 4]]);
    player.set_variant(1).unwrap();
    assert_eq!(pixels(&player, Rect::new(0, 0, 1, 1)), [[9, 8, 7, 255]]);
}

#[test]
fn coverage_is_alpha_times_opacity_and_may_add_light() {
    let blended = |alpha, opacity, flags| {
        let mut file = sprite(&[Cutout {
            opacity,
            flags,
            ..whole()
        }]);
        file.colour_tables[0][1] = [200, 0, 80, alpha];
        let mut list = DrawList::new();
        Player::new(&load(&file)).draw(&mut list);
        let shot = Shot::new(Rect::new(0, 0, 1, 1)).on([100, 40, 0]);
        shot.draw(&list).unwrap().rgba()[..3].to_vec()
    };
    assert_eq!(blended(255, 128, 0), [200, 0, 80]);
    assert_eq!(blended(255, 255, 0), [200, 0, 80]);
    assert_eq!(blended(255, 0, 0), [100, 40, 0]);
    assert_eq!(blended(255, 64, 0), [150, 20, 40]);
    assert_eq!(blended(128, 64, 0), [125, 30, 20]);
    assert_eq!(blended(255, 64, Cutout::ADDITIVE), [200, 40, 40]);
    assert_eq!(blended(255, 128, Cutout::ADDITIVE), [255, 40, 80]);
}
