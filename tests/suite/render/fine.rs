//! Tests sampling at the output's resolution.

use retrocel::glam::{Affine2, IVec2, Vec2};
use retrocel::{DrawList, Image, Palette, Part, Rect, Shot};
use retrocel_fixtures::Rng;

#[test]
fn stripes_of_one_texel_survive_half_size() {
    let image = Image::new(8, 2, &[0, 1].repeat(8), None).unwrap();
    let palette = Palette::new([[10, 0, 0, 255], [200, 0, 0, 255]]);
    let mut list = DrawList::new();
    list.push(Part::new(&image, &palette).transformed(Affine2::from_scale(Vec2::splat(0.5))));
    let reds = |is_fine| {
        let shot = Shot::new(Rect::new(0, 0, 4, 1)).zoomed(2).fine(is_fine);
        Vec::from_iter(
            shot.draw(&list).unwrap().rgba()[..32]
                .iter()
                .copied()
                .step_by(4),
        )
    };
    assert_eq!(reds(false), [200; 8]);
    assert_eq!(reds(true), [10, 200].repeat(4));
}

#[test]
fn unscaled_parts_look_the_same_however_large_or_far_they_are() {
    let rng = &mut Rng::new(1);
    let image = Image::new(8192, 40, &rng.bytes(8192 * 40), Some(3)).unwrap();
    let palette = Palette::new((0..=255).map(|n| [n, !n, n / 2, 255]));
    let whole = Part::new(&image, &palette);
    for (round, zoom) in [2, 3, 7, 64, 3, 5, 11, 100].into_iter().enumerate() {
        let far = IVec2::new(1_000_000_007, -99) * (round as i32 % 2);
        let mut list = DrawList::new();
        // Without a part that is scaled, there would be nothing to sample anew.
        list.push(
            whole
                .transformed(Affine2::from_scale(Vec2::splat(0.5)))
                .translated(IVec2::splat(-9999)),
        );
        list.push(
            whole
                .flipped(round & 2 != 0, round & 4 != 0)
                .translated(far),
        );
        let view = Rect::new(
            far.x + 8192 - 8000 / zoom as i32,
            far.y + 38,
            8192 / zoom,
            3,
        );
        let shot = Shot::new(view).zoomed(zoom);
        assert!(
            shot.fine(true).draw(&list).unwrap() == shot.draw(&list).unwrap(),
            "zoom {zoom}"
        );
    }
}
