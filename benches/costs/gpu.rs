//! Measures what many parts cost on the GPU: the CPU's share, the device's own time, and a whole
//! display frame.

use std::time::Duration;

use retrocel::glam::{IVec2, UVec2};
use retrocel::gpu::{GpuRenderer, View, wgpu};
use retrocel::{Blend, Camera, Canvas, CpuRenderer, DrawList, Image, Palette, Part, PixelOrder};
use retrocel_fixtures::Rng;

use crate::{median, time};

const SCREEN: UVec2 = UVec2::new(1280, 720);
const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
const IMAGES: usize = 1000;
const PALETTES: usize = 256;
const RUNS: usize = 51;

/// A device with a target, and the two timestamps that enclose a pass.
struct Screen {
    device: wgpu::Device,
    queue: wgpu::Queue,
    target: wgpu::TextureView,
    timestamps: wgpu::QuerySet,
}

impl Screen {
    /// Returns `None` if the adapter cannot time a pass.
    fn new(adapter: &wgpu::Adapter) -> Option<Self> {
        let wanted = wgpu::DeviceDescriptor {
            required_features: wgpu::Features::TIMESTAMP_QUERY,
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&wanted)).ok()?;
        let target = device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d {
                width: SCREEN.x,
                height: SCREEN.y,
                depth_or_array_layers: 1,
            },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: FORMAT,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
            view_formats: &[],
        });
        let timestamps = device.create_query_set(&wgpu::QuerySetDescriptor {
            label: None,
            ty: wgpu::QueryType::Timestamp,
            count: 2,
        });
        Some(Self {
            target: target.create_view(&Default::default()),
            device,
            queue,
            timestamps,
        })
    }

    /// Clears the target, draws what was prepared, and waits until the device has finished.
    fn draw(&self, renderer: &GpuRenderer) {
        let mut encoder = self.device.create_command_encoder(&Default::default());
        renderer.render(&mut encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &self.target,
                depth_slice: None,
                resolve_target: None,
                ops: Default::default(),
            })],
            timestamp_writes: Some(wgpu::RenderPassTimestampWrites {
                query_set: &self.timestamps,
                beginning_of_pass_write_index: Some(0),
                end_of_pass_write_index: Some(1),
            }),
            ..Default::default()
        }));
        self.queue.submit([encoder.finish()]);
        self.wait();
    }

    /// Returns how long the last pass took, by the device's own clock.
    fn last_pass(&self) -> Duration {
        use wgpu::BufferUsages as Usage;
        let usages = [
            Usage::QUERY_RESOLVE | Usage::COPY_SRC,
            Usage::COPY_DST | Usage::MAP_READ,
        ];
        let [resolved, readable] = usages.map(|usage| {
            self.device.create_buffer(&wgpu::BufferDescriptor {
                label: None,
                size: 16,
                usage,
                mapped_at_creation: false,
            })
        });
        let mut encoder = self.device.create_command_encoder(&Default::default());
        encoder.resolve_query_set(&self.timestamps, 0..2, &resolved, 0);
        encoder.copy_buffer_to_buffer(&resolved, 0, &readable, 0, 16);
        self.queue.submit([encoder.finish()]);
        readable.map_async(wgpu::MapMode::Read, .., Result::unwrap);
        self.wait();
        let [start, end]: [u64; 2] =
            bytemuck::pod_read_unaligned(&readable.get_mapped_range(..).unwrap());
        Duration::from_nanos(end - start).mul_f32(self.queue.get_timestamp_period())
    }

    fn wait(&self) {
        let until_idle = wgpu::PollType::wait_indefinitely();
        self.device.poll(until_idle).unwrap();
    }
}

pub fn run() {
    let instance =
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).ok();
    let Some((screen, adapter)) = adapter.and_then(|it| Some((Screen::new(&it)?, it.get_info())))
    else {
        return println!("SKIPPED: there is no GPU adapter with timestamps");
    };
    println!("{} on {}, in ms", adapter.name, adapter.backend);
    if adapter.device_type == wgpu::DeviceType::Cpu {
        println!("This is a software driver, so its times are not those of a GPU");
    }
    println!("  parts  calls  listing  prepare  the pass  a frame  a frame on the CPU");
    for parts in [1000, 10_000, 100_000] {
        measure(&screen, parts);
    }
}

fn measure(screen: &Screen, parts: usize) {
    let rng = &mut Rng::new(1);
    let image = |_| Image::new(32, 32, &[rng.range(1..=255); 32 * 32], Some(0)).unwrap();
    let images: Vec<_> = (0..IMAGES).map(image).collect();
    let palette = |shade| Palette::new([[shade as u8, 0, 0, 255]; 256]);
    let palettes: Vec<_> = (0..PALETTES).map(palette).collect();
    let sprite = |_| {
        let corner = IVec2::from(SCREEN.to_array().map(|side| rng.range(0..=side as i32)));
        let blend = rng.pick(&[Blend::Normal, Blend::Additive]);
        let (image, palette) = (&images[rng.below(IMAGES)], &palettes[rng.below(PALETTES)]);
        (image, palette, corner, blend)
    };
    let sprites: Vec<_> = (0..parts).map(sprite).collect();
    let fill = |list: &mut DrawList| {
        list.clear();
        for &(image, palette, corner, blend) in &sprites {
            let part = Part::new(image, palette).translated(corner);
            list.push(part.with_blend(blend));
        }
    };

    let (list, camera) = (&mut DrawList::new(), Camera::default());
    let view = View::new(camera, SCREEN.x, SCREEN.y);
    let mut renderer = GpuRenderer::new(&screen.device, &screen.queue, FORMAT).unwrap();
    let listing = median(RUNS, || time(|| fill(list)));
    let calls = renderer.prepare(list, view).unwrap().draw_calls;
    let preparing = median(RUNS, || {
        let taken = time(|| renderer.prepare(list, view).unwrap());
        screen.draw(&renderer);
        taken
    });
    let pass = median(RUNS, || {
        screen.draw(&renderer);
        screen.last_pass()
    });
    let frame = median(RUNS, || {
        time(|| {
            fill(list);
            renderer.prepare(list, view).unwrap();
            screen.draw(&renderer);
        })
    });

    let mut pixels = vec![0; SCREEN.element_product() as usize * 4];
    let canvas = &mut Canvas::new(&mut pixels, SCREEN.x, SCREEN.y, PixelOrder::Rgba).unwrap();
    let mut software = CpuRenderer::new();
    let on_the_cpu = median(RUNS, || {
        time(|| {
            fill(list);
            software.draw_on([0, 0, 0, 255], list, camera, canvas);
        })
    });
    let [listing, preparing, pass, frame, on_the_cpu] =
        [listing, preparing, pass, frame, on_the_cpu].map(|it| it.as_secs_f64() * 1000.0);
    println!(
        "{parts:>7}{calls:>7}{listing:>9.3}{preparing:>9.3}{pass:>10.3}{frame:>9.3}{on_the_cpu:>20.3}"
    );
}
