use retrocel::glam::{Affine2, IVec2, Vec2};
use retrocel::{
    Blend, Camera, Canvas, CpuRenderer, DrawList, ErrorKind, Image, Limits, Opacity, Palette, Part,
    PixelOrder, Rect, Shot,
};
use retrocel_fixtures::Rng;

use super::random_list::{Inks, random_list};

/// One drawing to make: a list, a camera, and a canvas with a stride and old content.
pub struct Job {
    pub list: DrawList,
    pub camera: Camera,
    pub size: [u32; 2],
    pub stride: usize,
    pub order: PixelOrder,
    pub background: Option<[u8; 4]>,
    pub before: Vec<u8>,
}

impl Job {
    fn random(seed: u64) -> Self {
        let mut rng = Rng::new(seed);
        let size = [rng.range(60..=200), rng.range(1..=150)];
        let (zoom, stride) = (
            rng.pick(&[1, 1, 1, 2, 3, 70]),
            size[0] as usize * 4 + rng.below(8),
        );
        let corner = [(); 2].map(|()| rng.pick(&[0, -77, 1 << 30, -1 << 30]));
        let area = Rect::new(corner[0], corner[1], size[0] / zoom + 1, size[1] / zoom + 1);
        let (most, inks) = (
            rng.pick(&[3, 20, 90]),
            rng.pick(&[Inks::Opaque, Inks::Any, Inks::Any]),
        );
        Self {
            list: random_list(&mut rng, area, most, inks),
            camera: Camera::at(corner).zoomed(zoom),
            size,
            stride,
            order: rng.pick(&[PixelOrder::Rgba, PixelOrder::Bgra]),
            background: rng.pick(&[None, Some([0; 4]), Some([10, 20, 30, 255])]),
            before: rng.bytes(stride * size[1] as usize),
        }
    }

    pub fn run(&self, renderer: &mut CpuRenderer, strips: u32) -> Vec<u8> {
        let mut bytes = self.before.clone();
        let mut canvas = Canvas::with_stride(
            &mut bytes,
            self.size[0],
            self.size[1],
            self.stride,
            self.order,
        )
        .unwrap();
        for mut strip in canvas.strips(strips) {
            match self.background {
                Some(background) => {
                    renderer.draw_on(background, &self.list, self.camera, &mut strip)
                }
                None => renderer.draw(&self.list, self.camera, &mut strip),
            }
        }
        bytes
    }
}

#[test]
fn every_vector_path_whole_or_in_strips_gives_the_bytes_of_the_reference() {
    let (mut kinds, mut drawn_on) = (CpuRenderer::each_kind(), 0);
    let has_neon = kinds.iter().any(|(name, _)| *name == "NEON");
    assert_eq!(has_neon, cfg!(target_arch = "aarch64"));
    for seed in 0..150 {
        let job = Job::random(seed);
        let expected = job.run(&mut CpuRenderer::reference(), 1);
        drawn_on += u32::from(job.background.is_none() && expected != job.before);
        for (name, renderer) in &mut kinds {
            assert!(
                job.run(renderer, 1 + seed as u32 % 4) == expected,
                "{name}, seed {seed}"
            );
        }
    }
    assert!(drawn_on > 30, "only {drawn_on} lists reached their canvas");
}

/// In each case, the list's first part is a picture that fills the canvas, or nearly does.
#[test]
fn a_backdrop_is_drawn_as_any_other_part() {
    let mut kinds = CpuRenderer::each_kind();
    for seed in 0..100 {
        let (mut job, rng) = (Job::random(seed), &mut Rng::new(seed));
        let key = rng.one_in(4).then_some(7);
        let image = Image::new(210, 160, &rng.bytes(210 * 160), key).unwrap();
        let alpha = rng.pick(&[255, 255, 255, 200]);
        let palette = Palette::new((0..=255).map(|n| [n, !n, n / 2, alpha]));
        let backdrop = Part::cut(&image, &palette, Rect::new(2, 3, 205, 155))
            .flipped(rng.one_in(4), rng.one_in(2))
            .translated(IVec2::new(rng.range(-4..=1), rng.range(-4..=1)));
        job.camera = Camera::default();
        job.list.clear();
        job.list.push(backdrop);
        let sprites = random_list(rng, Rect::new(0, 0, 60, 60), 3, Inks::Any);
        sprites.parts().for_each(|part| job.list.push(part));
        let expected = job.run(&mut CpuRenderer::reference(), 1);
        for (name, renderer) in &mut kinds {
            assert!(
                job.run(renderer, 1 + seed as u32 % 2) == expected,
                "{name}, seed {seed}"
            );
        }
    }
}

#[test]
fn a_crowd_may_have_any_number_of_palettes() {
    let (mut job, rng) = (Job::random(2), &mut Rng::new(2));
    let image = Image::new(40, 30, &rng.bytes(40 * 30), Some(0)).unwrap();
    (job.camera, job.list) = (Camera::default(), DrawList::new());
    for number in 0..300_u32 {
        let [low, high, ..] = number.to_le_bytes();
        let palette = Palette::new((0..=255).map(|n| [n, low, high, 255]));
        let corner = IVec2::from_array(job.size.map(|side| rng.range(-20..=side as i32)));
        job.list
            .push(Part::new(&image, &palette).translated(corner));
    }
    assert!(job.run(&mut CpuRenderer::new(), 1) == job.run(&mut CpuRenderer::reference(), 1));
}

#[test]
fn each_strip_tells_what_it_shows_of_the_world() {
    let mut pixels = [0; 5 * 9 * 4];
    let mut canvas = Canvas::new(&mut pixels, 5, 9, PixelOrder::Rgba).unwrap();
    let camera = Camera::at([-10, 20]).zoomed(2);
    let shown: Vec<_> = canvas
        .strips(2)
        .map(|strip| strip.visible(camera))
        .collect();
    assert_eq!(shown, [Rect::new(-10, 20, 3, 3), Rect::new(-10, 22, 3, 3)]);
}

#[test]
fn strips_can_be_drawn_on_threads() {
    let job = Job {
        background: None,
        ..Job::random(4)
    };
    let mut bytes = job.before.clone();
    let mut canvas =
        Canvas::with_stride(&mut bytes, job.size[0], job.size[1], job.stride, job.order).unwrap();
    std::thread::scope(|scope| {
        for mut strip in canvas.strips(3) {
            let job = &job;
            scope.spawn(move || CpuRenderer::new().draw(&job.list, job.camera, &mut strip));
        }
    });
    assert!(bytes == job.run(&mut CpuRenderer::reference(), 1) && bytes != job.before);
}

fn one_pixel(color: [u8; 4], opacity: u16, blend: Blend, behind: [u8; 4]) -> [u8; 4] {
    let (image, palette) = (Image::new(1, 1, &[0], None).unwrap(), Palette::new([color]));
    let mut list = DrawList::new();
    list.push(
        Part::new(&image, &palette)
            .with_opacity(Opacity::from_256ths(opacity))
            .with_blend(blend),
    );
    let mut pixel = behind;
    CpuRenderer::reference().draw(
        &list,
        Camera::default(),
        &mut Canvas::new(&mut pixel, 1, 1, PixelOrder::Rgba).unwrap(),
    );
    pixel
}

#[test]
fn blending_works_on_stored_values_and_additive_parts_add_to_alpha() {
    assert_eq!(
        one_pixel([200, 0, 255, 255], 64, Blend::Normal, [0, 100, 255, 255]),
        [50, 75, 255, 255]
    );
    assert_eq!(
        one_pixel([255, 255, 255, 128], 128, Blend::Normal, [0; 4]),
        [64; 4]
    );
    assert_eq!(
        one_pixel([200, 0, 255, 255], 64, Blend::Additive, [10, 100, 250, 100]),
        [60, 100, 255, 164]
    );
    assert_eq!(
        one_pixel([0, 0, 0, 255], 256, Blend::Additive, [0; 4]),
        [0; 4]
    );
    assert_eq!(
        one_pixel([8, 80, 40, 255], 128, Blend::Additive, [0; 4]),
        [4, 40, 20, 40]
    );
}

#[test]
fn zoom_repeats_the_pixels_of_the_unzoomed_picture() {
    let view = Rect::new(-40, -9, 70, 30);
    let list = random_list(&mut Rng::new(9), view, 40, Inks::Any);
    let [small, large] = [1, 3].map(|zoom| Shot::new(view).zoomed(zoom).draw(&list).unwrap());
    let (small, large) = (
        small.rgba().as_chunks::<4>().0,
        large.rgba().as_chunks::<4>().0,
    );
    assert!(small.iter().any(|pixel| *pixel != small[0]));
    assert!((0..210 * 90).all(|n| large[n] == small[n / 210 / 3 * 70 + n % 210 / 3]));
}

#[test]
fn a_host_that_follows_the_transform_of_a_part_gets_our_picture() {
    let image = Image::new(5, 3, &std::array::from_fn::<u8, 15, _>(|n| n as u8), None).unwrap();
    let palette = Palette::new((0..15).map(|n| [n, 0, 0, 255]));
    let turn = Affine2::from_scale_angle_translation(Vec2::new(3.1, 2.3), 0.7, Vec2::new(0.2, 0.4));
    let part = Part::cut(&image, &palette, Rect::new(1, 1, 4, 2))
        .transformed(turn)
        .flipped(true, false)
        .translated(IVec2::new(9, 2));
    let mut list = DrawList::new();
    list.push(part);
    let picture = Shot::new(Rect::new(0, 0, 20, 20)).draw(&list).unwrap();
    for (n, pixel) in (0..).zip(picture.rgba().chunks(4)) {
        let centre = IVec2::new(n % 20, n / 20).as_vec2() + 0.5;
        let texel = part
            .transform()
            .inverse()
            .transform_point2(centre)
            .floor()
            .as_ivec2()
            + part.source().min();
        let expected = if part.source().contains(texel) {
            [(texel.y * 5 + texel.x) as u8, 0, 0, 255]
        } else {
            [0; 4]
        };
        assert_eq!(pixel, expected, "at {centre}");
    }
}

#[test]
fn parts_and_cameras_at_the_ends_of_the_world_draw_alike_and_do_not_overflow() {
    let (image, palette) = (
        Image::new(8, 8, &[0; 64], None).unwrap(),
        Palette::new([[255; 4]]),
    );
    let ends = [i32::MIN, i32::MIN + 3, -1, i32::MAX - 9, i32::MAX];
    let mut list = DrawList::new();
    for (end, scale) in ends
        .into_iter()
        .flat_map(|end| [1.0, -2.0, 1e9, f32::NAN].map(|scale| (end, scale)))
    {
        let part = Part::new(&image, &palette).transformed(Affine2::from_scale(Vec2::splat(scale)));
        list.push(
            part.with_opacity(Opacity::from_256ths(99))
                .translated(IVec2::splat(end)),
        );
    }
    for (end, zoom) in ends
        .into_iter()
        .flat_map(|end| [1, 5, u32::MAX].map(|zoom| (end, zoom)))
    {
        let job = Job {
            list: list.clone(),
            camera: Camera::at([end; 2]).zoomed(zoom),
            ..Job::random(1)
        };
        assert!(
            job.run(&mut CpuRenderer::new(), 1) == job.run(&mut CpuRenderer::reference(), 1),
            "{end} at {zoom}"
        );
    }
}

#[test]
fn a_buffer_that_is_too_short_or_a_stride_that_is_too_small_is_refused() {
    let mut bytes = [0; 40];
    assert!(Canvas::with_stride(&mut bytes, 2, 3, 16, PixelOrder::Rgba).is_ok());
    for (height, stride) in [(3, 17), (3, 7), (2, usize::MAX)] {
        let error =
            Canvas::with_stride(&mut bytes, 2, height, stride, PixelOrder::Rgba).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Argument);
    }
}

#[test]
fn a_shot_past_a_limit_is_refused_by_name_until_the_limit_is_raised() {
    let wide = Shot::new(Rect::new(0, 0, 4097, 1)).zoomed(2);
    let message = wide.draw(&DrawList::new()).unwrap_err().to_string();
    assert!(
        message.contains("8194x2") && message.contains("limit of 8192"),
        "{message}"
    );
    let mut limits = Limits::default();
    limits.side = 9000;
    assert_eq!(
        wide.limits(limits).draw(&DrawList::new()).unwrap().size().x,
        8194
    );

    let (image, palette) = (
        Image::new(1, 1, &[0], None).unwrap(),
        Palette::new([[9; 4]]),
    );
    let mut veils = DrawList::new();
    (0..1000).for_each(|_| {
        veils
            .push(Part::new(&image, &palette).transformed(Affine2::from_scale(Vec2::splat(9000.0))))
    });
    assert_eq!(
        Shot::new(Rect::new(0, 0, 8192, 8192))
            .draw(&veils)
            .unwrap_err()
            .kind(),
        ErrorKind::Limit
    );
}
