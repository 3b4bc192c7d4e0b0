//! The processor's share of drawing many parts on the GPU. The device's own time is not measured.

use retrocel::glam::IVec2;
use retrocel::gpu::{GpuRenderer, View, Work, wgpu};
use retrocel::{Blend, Camera, DrawList, Image, Palette, Part};
use retrocel_fixtures::Rng;

use crate::{median, nanos_each, time};

const PARTS: usize = 100_000;
const IMAGES: usize = 1000;
const PALETTES: usize = 256;

pub fn run() {
    let instance = wgpu::Instance::default();
    let Ok(adapter) = pollster::block_on(instance.request_adapter(&Default::default())) else {
        return println!("SKIPPED: there is no GPU adapter");
    };
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    let mut renderer = GpuRenderer::new(&device, &queue, wgpu::TextureFormat::Rgba8Unorm).unwrap();

    let rng = &mut Rng::new(1);
    let image = |_| Image::new(32, 32, &[rng.range(1..=255); 32 * 32], Some(0)).unwrap();
    let images: Vec<_> = (0..IMAGES).map(image).collect();
    let palette = |shade| Palette::new([[shade as u8, 0, 0, 255]; 256]);
    let palettes: Vec<_> = (0..PALETTES).map(palette).collect();
    let sprite = |_| {
        let corner = IVec2::new(rng.range(0..=1280), rng.range(0..=720));
        let blend = rng.pick(&[Blend::Normal, Blend::Additive]);
        (
            &images[rng.below(IMAGES)],
            &palettes[rng.below(PALETTES)],
            corner,
            blend,
        )
    };
    let sprites: Vec<_> = (0..PARTS).map(sprite).collect();

    let mut list = DrawList::new();
    let listing = median(51, || {
        time(|| {
            list.clear();
            for &(image, palette, corner, blend) in &sprites {
                list.push(
                    Part::new(image, palette)
                        .translated(corner)
                        .with_blend(blend),
                );
            }
        })
    });
    let (view, mut work) = (View::new(Camera::default(), 1280, 720), Work::default());
    let preparing = median(51, || {
        let taken = time(|| work = renderer.prepare(&list, view).unwrap());
        queue.submit([]);
        device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
        taken
    });
    println!(
        "{PARTS} parts of {IMAGES} images and {PALETTES} palettes, on {}",
        adapter.get_info().name
    );
    println!(
        "  filling the list {:>6.1} ns a part",
        nanos_each(listing, PARTS)
    );
    println!(
        "  prepare          {:>6.1} ns a part",
        nanos_each(preparing, PARTS)
    );
    println!("  {work:?}");
}
