//! Tests of the GPU renderer, mostly against the CPU renderer.

use retrocel::glam::{IVec2, Mat4, UVec2, Vec3};
use retrocel::gpu::{GpuRenderer, Headless, Target, View, wgpu};
use retrocel::{
    Blend, Camera, DrawList, ErrorKind, Game, Image, Opacity, Palette, Part, Player, Rect, Shot,
    Tint,
};
use retrocel_fixtures::Rng;

use self::test_device::headless;
use super::random_list::{Inks, random_list};
use crate::support::skip;

#[path = "device.rs"]
mod test_device;

const PLAIN: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
/// The side of a host's render target. At this width, rows need no padding to be read back.
const SIDE: u32 = 64;
const SQUARE: Rect = Rect::new(0, 0, SIDE, SIDE);

/// A stand-in for an engine that has its own device and render pass.
struct Host {
    device: wgpu::Device,
    queue: wgpu::Queue,
}

impl Host {
    fn new() -> Option<Self> {
        Self::limited(|_| {})
    }

    fn limited(lower: impl FnOnce(&mut wgpu::Limits)) -> Option<Self> {
        let mut limits = wgpu::Limits::downlevel_webgl2_defaults();
        lower(&mut limits);
        let (device, queue) = test_device::open(limits)?;
        Some(Self { device, queue })
    }

    fn renderer(&self, target: impl Into<Target>) -> GpuRenderer {
        GpuRenderer::new(&self.device, &self.queue, target).unwrap()
    }

    /// Renders the prepared list on black. `is_multisampled` gives the pass four samples and a
    /// depth buffer.
    fn picture(
        &self,
        renderer: &GpuRenderer,
        format: wgpu::TextureFormat,
        is_multisampled: bool,
    ) -> Vec<u8> {
        let texture =
            |format, samples| test_device::target(&self.device, SQUARE.size(), format, samples);
        let target = texture(format, 1);
        let view = |texture: &wgpu::Texture| texture.create_view(&Default::default());
        let multisampled = |format| view(&texture(format, 4));
        let (resolved, samples, depth) = (
            view(&target),
            multisampled(format),
            multisampled(wgpu::TextureFormat::Depth32Float),
        );
        let mut encoder = self.device.create_command_encoder(&Default::default());
        renderer.render(&mut encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: if is_multisampled { &samples } else { &resolved },
                depth_slice: None,
                resolve_target: is_multisampled.then_some(&resolved),
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(wgpu::Color::BLACK),
                    store: wgpu::StoreOp::Store,
                },
            })],
            depth_stencil_attachment: is_multisampled.then_some(
                wgpu::RenderPassDepthStencilAttachment {
                    view: &depth,
                    depth_ops: Some(Default::default()),
                    stencil_ops: None,
                },
            ),
            ..Default::default()
        }));
        self.queue.submit([encoder.finish()]);
        test_device::read_back(&self.device, &self.queue, &target)
    }
}

fn square() -> View {
    View::new(Camera::default(), SIDE, SIDE)
}

fn on_the_cpu(list: &DrawList) -> Vec<u8> {
    Shot::new(SQUARE)
        .on([0; 3])
        .draw(list)
        .unwrap()
        .rgba()
        .to_vec()
}

fn list_of<'a>(parts: impl IntoIterator<Item = Part<'a>>) -> DrawList {
    let mut list = DrawList::new();
    parts.into_iter().for_each(|part| list.push(part));
    list
}

fn grays() -> Palette {
    Palette::new((0..=255).map(|level| [level, level, level, 255]))
}

fn random_shot(rng: &mut Rng) -> (Rect, Shot) {
    let [x, y] = [(); 2].map(|()| rng.pick(&[0, -77, 1 << 30]));
    let view = Rect::new(x, y, rng.range(1..=120), rng.range(1..=90));
    (view, Shot::new(view).zoomed(rng.pick(&[1, 1, 2, 3, 7])))
}

#[test]
fn opaque_lists_are_identical_on_both_renderers_at_any_zoom() {
    let Some(mut gpu) = headless() else { return };
    for seed in 0..120 {
        let mut rng = Rng::new(seed);
        let (view, shot) = random_shot(&mut rng);
        let list = random_list(&mut rng, view, 25, Inks::Opaque);
        for shot in [shot, shot.fine(true)] {
            assert!(
                gpu.draw(&shot, &list).unwrap() == shot.draw(&list).unwrap(),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn translucent_lists_are_within_one_per_channel_for_each_layer() {
    let Some(mut gpu) = headless() else { return };
    for seed in 0..120 {
        let mut rng = Rng::new(seed);
        let (view, shot) = random_shot(&mut rng);
        let list = random_list(&mut rng, view, 6, Inks::Any);
        let mut layers = vec![0; shot.size().unwrap().element_product() as usize];
        for part in list.parts() {
            let alone = shot.draw(&list_of([part])).unwrap();
            for (count, pixel) in layers.iter_mut().zip(alone.rgba().chunks(4)) {
                *count += u8::from(!matches!(pixel[3], 0 | 255));
            }
        }
        // Straight alpha magnifies a difference in a faint colour, so colours are compared on a
        // backdrop.
        for (shot, channels) in [(shot.on([90, 20, 200]), 0..4), (shot, 3..4)] {
            let (ours, theirs) = (shot.draw(&list).unwrap(), gpu.draw(&shot, &list).unwrap());
            for ((a, b), layers) in ours
                .rgba()
                .chunks(4)
                .zip(theirs.rgba().chunks(4))
                .zip(&layers)
            {
                assert!(
                    channels.clone().all(|n| a[n].abs_diff(b[n]) <= *layers),
                    "seed {seed}: {a:?} and {b:?} under {layers}"
                );
            }
        }
    }
}

#[test]
fn no_level_shifts_on_an_srgb_target() {
    let Some(host) = Host::new() else { return };
    let ramp = Image::new(16, 16, &(0..=255).collect::<Vec<u8>>(), None).unwrap();
    let list = list_of([Part::new(&ramp, &grays())]);
    let mut renderer = host.renderer(wgpu::TextureFormat::Rgba8UnormSrgb);
    renderer.prepare(&list, square()).unwrap();
    assert!(
        host.picture(&renderer, wgpu::TextureFormat::Rgba8UnormSrgb, false) == on_the_cpu(&list)
    );
}

#[test]
fn a_host_may_bring_its_own_matrix_multisampling_and_depth_buffer() {
    let Some(host) = Host::new() else { return };
    let list = random_list(&mut Rng::new(3), SQUARE, 25, Inks::Opaque);
    let mut renderer = host.renderer(
        Target::from(PLAIN)
            .samples(4)
            .depth(wgpu::TextureFormat::Depth32Float),
    );
    let matrix = Mat4::from_translation(Vec3::new(-1.0, 1.0, 0.5))
        * Mat4::from_scale(Vec3::new(2.0, -2.0, 1.0) / SIDE as f32);
    let modest = list_of(
        list.parts()
            .filter(|part| part.bounds().size().max_element() < 500),
    );
    renderer.prepare(&modest, View::projected(matrix)).unwrap();
    assert!(
        modest.parts().len() > 3 && host.picture(&renderer, PLAIN, true) == on_the_cpu(&modest)
    );
}

#[test]
fn multisampling_leaves_no_seam_between_parts_at_any_zoom() {
    let Some(host) = Host::new() else { return };
    let (tile, palette) = (Image::new(7, 5, &[200; 35], None).unwrap(), grays());
    let places = (0..400).map(|n| IVec2::new(n % 20 * 7 - 21, n / 20 * 5 - 15));
    let list = list_of(places.map(|place| Part::new(&tile, &palette).translated(place)));
    let target = Target::from(PLAIN).samples(4);
    let mut renderer = host.renderer(target.depth(wgpu::TextureFormat::Depth32Float));
    for (zoom, angle) in [(1.3, 0.0), (0.9, 0.0), (2.7, 0.1)] {
        let matrix = Mat4::from_translation(Vec3::new(-1.01, 1.01, 0.5))
            * Mat4::from_scale(Vec3::new(2.0, -2.0, 1.0) * zoom / SIDE as f32)
            * Mat4::from_rotation_z(angle);
        renderer.prepare(&list, View::projected(matrix)).unwrap();
        let picture = host.picture(&renderer, PLAIN, true);
        assert!(
            picture == [200, 200, 200, 255].repeat(SQUARE.size().element_product() as usize),
            "zoom {zoom}"
        );
    }
}

#[test]
fn a_linear_target_is_given_linear_light() {
    let Some(host) = Host::new() else { return };
    let (image, palette) = (Image::new(3, 1, &[64, 128, 255], None).unwrap(), grays());
    let mut renderer = host.renderer(Target::from(PLAIN).linear());
    renderer
        .prepare(&list_of([Part::new(&image, &palette)]), square())
        .unwrap();
    let picture = host.picture(&renderer, PLAIN, false);
    assert_eq!([picture[0], picture[4], picture[8]], [13, 55, 255]);
}

#[test]
fn renderers_that_share_upload_once_and_never_spoil_each_others_lists() {
    let Some(host) = Host::new() else { return };
    let golem = Game::demo().load("castlevania/golem").unwrap();
    let tinted = |amount| {
        let (mut player, mut list) = (Player::new(&golem), DrawList::new());
        player.set_position([32, 60]);
        player.set_tint(Tint::new([255, 0, 0], amount));
        player.draw(&mut list);
        list
    };
    let (mut first, kept) = (host.renderer(PLAIN), tinted(99));
    let mut second = first.sharing(PLAIN).unwrap();
    assert!(first.prepare(&kept, square()).unwrap().pixel_bytes > 0);
    assert_eq!(second.prepare(&tinted(0), square()).unwrap().pixel_bytes, 0);

    // Each of these lists makes the atlases reuse their space, or start again.
    let huge = huge_images(3);
    let lists = (0..1500)
        .map(|n| tinted(1 + n % 98))
        .chain([corners(&huge)]);
    for (number, list) in lists.enumerate() {
        second.prepare(&list, square()).unwrap();
        if number == 700 {
            second.release(&golem);
        }
        if number % 100 == 0 {
            assert!(host.picture(&second, PLAIN, false) == on_the_cpu(&list));
            assert!(
                host.picture(&first, PLAIN, false) == on_the_cpu(&kept),
                "{number}"
            );
        }
    }
    assert_eq!(first.texture_bytes(), second.texture_bytes());
}

#[test]
fn a_hundred_thousand_mixed_parts_take_one_draw_call() {
    let Some(host) = Host::new() else { return };
    let mut rng = Rng::new(5);
    let images: Vec<_> = (0..300)
        .map(|_| Image::new(2, 2, &rng.bytes(4), None).unwrap())
        .collect();
    let palettes: Vec<_> = (0..700)
        .map(|_| Palette::new((0..256).map(|_| [rng.range(0..=60), 9, 30, 255])))
        .collect();
    let list = list_of((0..100_000).map(|n| {
        let place = IVec2::new(rng.range(0..=63), rng.range(0..=63));
        let part =
            Part::new(&images[n % images.len()], &palettes[n % palettes.len()]).translated(place);
        part.with_blend(rng.pick(&[Blend::Normal, Blend::Additive]))
            .with_opacity(Opacity::SOLID)
    }));
    let mut renderer = host.renderer(PLAIN);
    assert_eq!(renderer.prepare(&list, square()).unwrap().draw_calls, 1);
    assert!(host.picture(&renderer, PLAIN, false) == on_the_cpu(&list));
}

#[test]
fn palette_cycling_uploads_colours_and_a_released_asset_uploads_again() {
    let Some(host) = Host::new() else { return };
    let (mut player, mut renderer) = (
        Player::new(&Game::demo().load("sc2k/harbour").unwrap()),
        host.renderer(PLAIN),
    );
    let prepare = |renderer: &mut GpuRenderer, player: &Player| {
        let mut list = DrawList::new();
        player.draw(&mut list);
        let work = renderer.prepare(&list, square()).unwrap();
        (work.pixel_bytes, work.palette_bytes)
    };
    let first = prepare(&mut renderer, &player);
    assert!(first.0 > 0);
    assert_eq!(prepare(&mut renderer, &player), (0, 0));
    player.advance(1);
    assert_eq!(prepare(&mut renderer, &player), (0, 1024));
    renderer.release(player.asset());
    assert_eq!(prepare(&mut renderer, &player), first);
}

#[test]
fn a_changing_tint_uploads_no_pixels_and_takes_no_more_memory() {
    let Some(host) = Host::new() else { return };
    let mut golem = Player::new(&Game::demo().load("castlevania/golem").unwrap());
    golem.set_position([32, 60]);
    let (mut renderer, mut list) = (host.renderer(PLAIN), DrawList::new());
    golem.draw(&mut list);
    renderer.prepare(&list, square()).unwrap();
    let at_first = renderer.texture_bytes();
    for frame in 0..3000_u16 {
        golem.set_tint(Tint::new([255, frame as u8, 0], 1 + frame % 251));
        list.clear();
        golem.draw(&mut list);
        assert_eq!(renderer.prepare(&list, square()).unwrap().pixel_bytes, 0);
        host.queue.submit([]);
    }
    assert_eq!(renderer.texture_bytes(), at_first);
    assert!(host.picture(&renderer, PLAIN, false) == on_the_cpu(&list));
}

/// Returns images that are each wider than the atlas's texture, and take one and a half of its
/// layers.
fn huge_images(count: u8) -> Vec<Image> {
    let row = |first: u8| {
        (0..4096)
            .map(|x| first.wrapping_add(x as u8))
            .collect::<Vec<_>>()
    };
    (0..count)
        .map(|n| Image::new(4096, 1536, &row(n * 50).repeat(1536), None).unwrap())
        .collect()
}

/// Returns a list of the images' bottom-right corners, side by side.
fn corners(images: &[Image]) -> DrawList {
    let (palette, corner) = (grays(), Rect::new(4080, 1500, 16, 36));
    list_of(
        (0..)
            .zip(images)
            .map(|(n, image)| Part::cut(image, &palette, corner).translated(IVec2::X * 16 * n)),
    )
}

#[test]
fn random_lists_stay_exact_through_every_size_of_both_atlases() {
    let (image, huge) = (Image::new(1, 1, &[0], None).unwrap(), huge_images(5));
    for layers in 2..=13_u32 {
        let Some(mut gpu) = headless() else { return };
        let rng = &mut Rng::new(layers.into());
        let (view, shot) = random_shot(rng);
        let mut list = random_list(rng, view, 25, Inks::Opaque);
        for number in 0..layers * 256 - 40 {
            let [red, green, ..] = number.to_le_bytes();
            let place = view.min() + (UVec2::new(number, number / 7) % view.size()).as_ivec2();
            list.push(Part::new(&image, &Palette::new([[red, green, 9, 255]])).translated(place));
        }
        for part in corners(&huge[..layers as usize % 6]).parts() {
            list.push(part.translated(view.min()));
        }
        for list in [list, random_list(rng, view, 25, Inks::Opaque)] {
            assert!(
                gpu.draw(&shot, &list).unwrap() == shot.draw(&list).unwrap(),
                "{layers} layers"
            );
        }
    }
}

#[test]
fn images_that_outgrow_the_atlas_still_draw_and_its_memory_can_be_had_back() {
    let Some(host) = Host::new() else { return };
    let (mut renderer, images) = (host.renderer(PLAIN), huge_images(3));
    let at_first = renderer.texture_bytes();
    for count in 1..=3 {
        renderer
            .prepare(&corners(&images[..count]), square())
            .unwrap();
        assert!(
            host.picture(&renderer, PLAIN, false) == on_the_cpu(&corners(&images[..count])),
            "{count} images"
        );
    }
    assert!(renderer.texture_bytes() > at_first);
    renderer.release_all();
    assert_eq!(renderer.texture_bytes(), at_first);
}

#[test]
fn a_small_device_draws_in_turn_what_it_refuses_at_once() {
    let Some(host) = Host::limited(|limits| limits.max_texture_array_layers = 2) else {
        return;
    };
    let (mut renderer, images) = (host.renderer(PLAIN), huge_images(2));
    let error = renderer.prepare(&corners(&images), square()).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Gpu && error.to_string().contains("need 3 texture layers"),
        "{error}"
    );
    for image in images.chunks(1) {
        renderer.prepare(&corners(image), square()).unwrap();
        assert!(host.picture(&renderer, PLAIN, false) == on_the_cpu(&corners(image)));
    }
}

#[test]
fn headless_renderers_come_and_go_on_any_thread() {
    if headless().is_none() {
        return;
    }
    let open_many = || (0..20).try_for_each(|_| Headless::new().map(drop));
    for thread in [(); 2].map(|()| std::thread::spawn(open_many)) {
        thread.join().unwrap().unwrap();
    }
}

#[test]
fn a_device_with_tiny_textures_is_an_error() {
    let Some(host) = Host::limited(|limits| limits.max_texture_dimension_2d = 512) else {
        return;
    };
    assert_eq!(
        GpuRenderer::new(&host.device, &host.queue, PLAIN)
            .unwrap_err()
            .kind(),
        ErrorKind::Gpu
    );
}

#[test]
fn a_lost_device_is_an_error() {
    let Some(host) = Host::new() else { return };
    let (mut renderer, list) = (
        host.renderer(PLAIN),
        random_list(&mut Rng::new(1), SQUARE, 5, Inks::Any),
    );
    renderer.prepare(&list, square()).unwrap();
    host.device.destroy();
    let error = renderer.prepare(&list, square()).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Gpu && error.to_string().contains("lost"),
        "{error}"
    );
}

#[test]
fn a_changed_city_uploads_only_its_new_images_and_memory_stays_level() {
    let Some(host) = Host::new() else { return };
    let (mut renderer, mut list) = (host.renderer(PLAIN), DrawList::new());
    let (mut city, rng) = (Game::demo().flat_city().unwrap(), &mut Rng::new(1));
    let mut scenery = Player::new(&city.asset());
    let corner = city.position_of([64, 64]) - 32;
    let view = View::new(Camera::at(corner), SIDE, SIDE);
    scenery.draw(&mut list);
    renderer.prepare(&list, view).unwrap();
    let level = renderer.texture_bytes();
    for round in 0..1000 {
        let old = scenery.asset().clone();
        for _ in 0..10 {
            let square = [rng.range(61..=67), rng.range(61..=67)];
            city.place(square, rng.pick(&[0, 43, 154, 189])).unwrap();
        }
        city.update(&mut scenery);
        if round % 2 == 0 {
            renderer.release(&old);
        }
        list.clear();
        scenery.draw(&mut list);
        let is_new = |image: &&Image| {
            old.images()
                .iter()
                .all(|it| it.identity() != image.identity())
        };
        let new: usize = list
            .images()
            .iter()
            .filter(is_new)
            .map(|it| it.indices().len())
            .sum();
        assert_eq!(
            renderer.prepare(&list, view).unwrap().pixel_bytes,
            new as u64
        );
        host.queue.submit([]);
        if round % 100 == 99 {
            let wanted = Shot::new(SQUARE.translated(corner)).draw(&list).unwrap();
            assert!(host.picture(&renderer, PLAIN, false) == wanted.rgba());
        }
    }
    assert_eq!(renderer.texture_bytes(), level);
}
