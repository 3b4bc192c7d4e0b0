//! Tests each method of the CPU renderer, and its limits, with lists that are shaped for it.

use retrocel::glam::{Affine2, IVec2, Vec2};
use retrocel::{
    Blend, Camera, CpuRenderer, DrawList, Image, Opacity, Palette, Part, PixelOrder, Rect,
};
use retrocel_fixtures::Rng;

use super::cpu::Job;

fn empty_job(rng: &mut Rng, size: [u32; 2]) -> Job {
    let stride = size[0] as usize * 4 + rng.below(8);
    Job {
        list: DrawList::new(),
        camera: Camera::default(),
        size,
        stride,
        order: rng.pick(&[PixelOrder::Rgba, PixelOrder::Bgra]),
        background: rng.pick(&[
            None,
            Some([0; 4]),
            Some([9, 0, 0, 0]),
            Some([1, 2, 3, 99]),
            Some([10, 20, 30, 255]),
        ]),
        before: rng.bytes(stride * size[1] as usize),
    }
}

/// Returns a disc with empty margins, a picture with no holes, or nothing but holes.
fn sprite(rng: &mut Rng, side: u32, highest: u8) -> Image {
    let [width, height] = [(); 2].map(|()| rng.range(1..=side));
    let centre = Vec2::new(rng.range(0..=width) as f32, rng.range(0..=height) as f32);
    let (radius, key) = (
        rng.range(0..=side) as f32,
        rng.pick(&[None, Some(0), Some(0), Some(highest)]),
    );
    let indices: Vec<_> = (0..width * height)
        .map(|n| match key {
            Some(key)
                if Vec2::new((n % width) as f32, (n / width) as f32).distance(centre) >= radius =>
            {
                key
            }
            _ => rng.range(0..=highest),
        })
        .collect();
    Image::new(width, height, &indices, key).unwrap()
}

fn opaque_colors(rng: &mut Rng) -> [[u8; 4]; 256] {
    std::array::from_fn(|_| (rng.next_u64() as u32 | 0xFF00_0000).to_le_bytes())
}

/// Returns a part somewhere on or near the canvas. It may be cut and flipped, and one part in `odd`
/// is not plain.
fn scatter<'a>(
    rng: &mut Rng,
    image: &'a Image,
    palette: &'a Palette,
    size: [u32; 2],
    odd: usize,
) -> Part<'a> {
    let mut part = Part::new(image, palette);
    if rng.one_in(3) {
        part = Part::cut(
            image,
            palette,
            Rect::new(
                rng.range(0..=9),
                rng.range(0..=9),
                rng.range(1..=90),
                rng.range(1..=90),
            ),
        );
    }
    part = part.flipped(rng.one_in(2), rng.one_in(2));
    part = match rng.below(4 * odd) {
        0 => part.with_opacity(Opacity::from_256ths(rng.range(0..=255))),
        1 => part.with_blend(Blend::Additive),
        2 => part.transformed(Affine2::from_angle(rng.below(628) as f32 / 100.0)),
        3 => part.transformed(Affine2::from_scale(Vec2::new(
            rng.pick(&[0.4, 1.3, -2.0]),
            0.8,
        ))),
        _ => part,
    };
    let centre = IVec2::from_array(size.map(|side| rng.range(-8..=side as i32 + 8)));
    part.translated(centre - part.bounds().size().as_ivec2() / 2)
}

/// Asserts that each renderer draws what the reference does. The renderers are reused, because
/// their caches are under test too.
fn check(job: &Job, kinds: &mut [(&str, CpuRenderer)], case: impl std::fmt::Debug) {
    let expected = job.run(&mut CpuRenderer::reference(), 1);
    for (name, renderer) in kinds {
        assert!(job.run(renderer, 1) == expected, "{name}, {case:?}");
    }
}

#[test]
fn every_depth_of_parts_in_every_coding_gives_the_bytes_of_the_reference() {
    let mut kinds = CpuRenderer::each_kind();
    for seed in 0..300 {
        let rng = &mut Rng::new(seed);
        let size = [
            rng.pick(&[1, 15, 16, 33, 64, 100, 131]),
            rng.pick(&[1, 63, 64, 90]),
        ];
        let (mut job, highest, odd) = (
            empty_job(rng, size),
            rng.pick(&[15, 200, 255]),
            rng.pick(&[1, 8, 1000]),
        );
        let images: Vec<_> = (0..5).map(|_| sprite(rng, 80, highest)).collect();
        let palettes: Vec<_> = (0..rng.pick(&[1, 1, 4]))
            .map(|_| Palette::new(opaque_colors(rng)))
            .collect();
        for _ in 0..rng.pick(&[2, 10, 40, 200]) {
            let (image, palette) = (&images[rng.below(5)], &palettes[rng.below(palettes.len())]);
            job.list.push(scatter(rng, image, palette, size, odd));
        }
        check(&job, &mut kinds, (seed, "first"));
        check(&job, &mut kinds, (seed, "again"));
    }
}

#[test]
fn kept_images_follow_a_palette_that_cycles_fades_and_turns_clear() {
    let (rng, size) = (&mut Rng::new(1), [150, 70]);
    let (mut job, mut kinds, mut colors) = (
        empty_job(rng, size),
        CpuRenderer::each_kind(),
        opaque_colors(rng),
    );
    let backdrop = Image::new(160, 80, &rng.bytes(160 * 80), None).unwrap();
    let sprites: Vec<_> = (0..8).map(|_| sprite(rng, 50, 255)).collect();
    for frame in 0..300 {
        match rng.below(20) {
            0 => colors = opaque_colors(rng),
            1 => colors[rng.below(256)][3] = rng.pick(&[0, 128]),
            2 => colors.iter_mut().for_each(|color| color[3] = 255),
            3 => colors[rng.below(256)][0] ^= 0x55,
            4 => job.order = rng.pick(&[PixelOrder::Rgba, PixelOrder::Bgra]),
            5..8 => {}
            _ => colors[200..208].rotate_left(1),
        }
        let palette = Palette::new(colors);
        job.list.clear();
        let corner = IVec2::new(rng.range(-11..=1), rng.range(-11..=1));
        job.list.push(
            Part::new(&backdrop, &palette)
                .flipped(rng.one_in(8), rng.one_in(8))
                .translated(corner),
        );
        for _ in 0..3 {
            let image = &sprites[rng.below(sprites.len())];
            job.list.push(scatter(rng, image, &palette, size, 8));
        }
        check(&job, &mut kinds, frame);
    }
}

#[test]
fn new_images_on_every_frame_take_no_more_memory() {
    let (rng, size) = (&mut Rng::new(2), [160, 128]);
    let (mut job, palette) = (empty_job(rng, size), Palette::new(opaque_colors(rng)));
    let (mut kinds, indices) = (CpuRenderer::each_kind(), rng.bytes(200 * 200 + 80));
    // First the images' pixels, and then their number, come to three times what the renderer keeps.
    for (side, count) in [(200, 1), (10, 40)] {
        for frame in 0..80 {
            job.list.clear();
            for _ in 0..count {
                let image = Image::new(
                    side,
                    side,
                    &indices[frame..][..(side * side) as usize],
                    Some(0),
                )
                .unwrap();
                let corner = IVec2::new(rng.range(0..=99), rng.range(0..=60));
                job.list
                    .push(Part::new(&image, &palette).translated(corner));
            }
            let expected = job.run(&mut CpuRenderer::reference(), 1);
            for (name, renderer) in &mut kinds {
                let mut drawn = Vec::new();
                let allocations = allocation_counter::measure(|| drawn = job.run(renderer, 1));
                assert!(drawn == expected, "{name}, {side}, {frame}");
                // The one allocation is the picture.
                assert!(
                    frame == 0 || allocations.count_total == 1,
                    "{name}, {side}, {frame}"
                );
            }
        }
    }
}

#[test]
fn a_crowd_may_have_any_number_of_translucent_layers() {
    let (rng, size) = (&mut Rng::new(3), [70, 40]);
    let (mut job, palette) = (empty_job(rng, size), Palette::new(opaque_colors(rng)));
    let (dot, veil) = (
        Image::new(2, 1, &[1, 2], None).unwrap(),
        Image::new(20, 20, &rng.bytes(400), Some(0)).unwrap(),
    );
    for _ in 0..600 {
        job.list.push(scatter(rng, &dot, &palette, size, 1000));
        job.list
            .push(scatter(rng, &veil, &palette, size, 1000).with_opacity(Opacity::from_256ths(9)));
    }
    check(&job, &mut CpuRenderer::each_kind(), ());
}

#[test]
fn a_swarm_may_have_any_number_of_palettes() {
    let (rng, size) = (&mut Rng::new(4), [100, 60]);
    for case @ (highest, palettes, odd) in [
        (15, 300, 1000),
        (255, 239, 1000),
        (255, 240, 1000),
        (255, 600, 8),
        (255, 2000, 1000),
        (255, 2000, 8),
    ] {
        let (mut job, indices) = (empty_job(rng, size), [highest, 1, 0, 3].repeat(16));
        let image = Image::new(8, 8, &indices, Some(0)).unwrap();
        for _ in 0..palettes {
            let palette = Palette::new(opaque_colors(rng));
            job.list.push(scatter(rng, &image, &palette, size, odd));
        }
        check(&job, &mut CpuRenderer::each_kind(), case);
    }
}

#[test]
fn a_zoomed_list_gives_the_bytes_of_the_reference_on_any_canvas_and_in_strips() {
    let mut kinds = CpuRenderer::each_kind();
    for seed in 0..120 {
        let rng = &mut Rng::new(seed);
        let (zoom, world) = (rng.pick(&[2, 3, 4, 5, 8, 9]), [rng.range(1..=40), 20]);
        // The last squares may be cut by the canvas's edge.
        let size = world.map(|side| side * zoom - rng.range(0..=zoom - 1));
        let (mut job, odd) = (empty_job(rng, size), rng.pick(&[1, 1000]));
        let (image, palette) = (sprite(rng, 30, 200), Palette::new(opaque_colors(rng)));
        for _ in 0..rng.pick(&[1, 8, 40]) {
            job.list.push(scatter(rng, &image, &palette, world, odd));
        }
        job.camera = Camera::default().zoomed(zoom);
        if rng.one_in(2) {
            // A host that draws layer on layer leaves the canvas in squares of the zoom.
            let background = job.background.replace([7, 8, 9, 255]);
            job.before = job.run(&mut CpuRenderer::reference(), 1);
            job.background = background;
            job.camera = Camera::at([1, 2]).zoomed(zoom);
        }
        let expected = job.run(&mut CpuRenderer::reference(), 1);
        for (name, renderer) in &mut kinds {
            let strips = 1 + seed as u32 % 3;
            assert!(job.run(renderer, strips) == expected, "{name}, {seed}");
        }
    }
}

#[test]
fn a_few_blended_parts_in_a_zoomed_crowd_keep_their_order_over_a_detailed_canvas() {
    let mut kinds = CpuRenderer::each_kind();
    for seed in 0..60 {
        let rng = &mut Rng::new(seed);
        let (zoom, world) = (rng.pick(&[2, 3, 4]), [40, 30]);
        let mut job = empty_job(rng, world.map(|side| side * zoom));
        (job.background, job.camera) = (None, Camera::default().zoomed(zoom));
        let palette = Palette::new(opaque_colors(rng));
        let blended = [(); 3].map(|()| rng.pick(&[0, 1, 30, 31, 70, 119]));
        for number in 0..120 {
            let image = sprite(rng, 30, 200);
            let part = scatter(rng, &image, &palette, world, 1000);
            job.list.push(match blended.contains(&number) {
                true => part.with_opacity(Opacity::from_256ths(100)),
                false => part,
            });
        }
        check(&job, &mut kinds, seed);
    }
}

#[test]
fn a_canvas_may_be_wider_than_the_tiles_or_have_no_pixels() {
    for size in [[16_384, 2], [16_385, 2], [0, 5], [5, 0]] {
        let rng = &mut Rng::new(5);
        let (mut job, palette) = (empty_job(rng, size), Palette::new(opaque_colors(rng)));
        let image = Image::new(9000, 30, &rng.bytes(9000 * 30), Some(0)).unwrap();
        (0..12).for_each(|_| job.list.push(scatter(rng, &image, &palette, size, 1000)));
        check(&job, &mut CpuRenderer::each_kind(), size);
    }
}
