//! retrocel, through its public API. Building the draw list is part of every timed frame.

use std::ops::Range;
use std::sync::LazyLock;

use rayon::{ThreadPool, ThreadPoolBuilder};
use retrocel::{
    Blend, Camera, Canvas, CpuRenderer, DrawList, Image, Opacity, Palette, Part, PixelOrder,
};

use crate::Painter;
use crate::art::Rgb;
use crate::scene::{BACKDROP, Frame, HALF, Ink, Scene};

/// How a host divides a frame.
#[derive(Clone, Copy)]
pub enum Threads {
    One,
    /// One thread fills the list, and then each draws a strip.
    TwoSharingAList,
    /// Each lists the sprites of its own strip, and draws them.
    TwoWithAListEach,
}

pub struct Ours<'a> {
    stock: Stock<'a>,
    threads: Threads,
    lists: [DrawList; 2],
    renderers: [CpuRenderer; 2],
    pixels: Vec<u8>,
}

/// What the threads only read.
struct Stock<'a> {
    scene: &'a Scene,
    images: Vec<Image>,
    palettes: Vec<Palette>,
}

fn opaque([red, green, blue]: Rgb) -> [u8; 4] {
    [red, green, blue, u8::MAX]
}

fn palettes(scene: &Scene, phase: usize) -> Vec<Palette> {
    let palette = |colors: [Rgb; 256]| Palette::new(colors.map(opaque));
    scene.palettes(phase).map(palette).collect()
}

impl<'a> Ours<'a> {
    pub fn new(scene: &'a Scene, renderer: CpuRenderer, threads: Threads) -> Self {
        let images = scene.arts.iter().map(|art| {
            Image::new(art.size.x, art.size.y, &art.indices, art.key)
                .expect("the art fills its rectangle")
        });
        Self {
            stock: Stock {
                scene,
                images: images.collect(),
                palettes: palettes(scene, 0),
            },
            threads,
            lists: Default::default(),
            renderers: [renderer.clone(), renderer],
            pixels: vec![0; scene.size.element_product() as usize * 4],
        }
    }
}

impl Stock<'_> {
    /// With `rows`, it leaves out the unturned sprites that miss them.
    fn fill(&self, list: &mut DrawList, frame: &Frame, rows: Option<Range<i32>>) {
        list.clear();
        for pose in &frame.poses {
            let look = self.scene.looks[pose.look];
            let image = &self.images[look.art];
            let misses = |rows: &Range<i32>| {
                pose.corner.y >= rows.end || pose.corner.y + image.size().y as i32 <= rows.start
            };
            if pose.turn.is_none() && rows.as_ref().is_some_and(misses) {
                continue;
            }
            let part =
                Part::new(image, &self.palettes[look.palette]).flipped(look.flip[0], look.flip[1]);
            match &pose.turn {
                Some(turn) => list.push(inked(part.transformed(turn.transform), look.ink)),
                None => list.push(inked(part.translated(pose.corner), look.ink)),
            }
        }
    }
}

fn inked(part: Part<'_>, ink: Ink) -> Part<'_> {
    match ink {
        Ink::Solid => part,
        Ink::Translucent => part.with_opacity(Opacity::from_256ths(HALF.into())),
        Ink::Additive => part.with_blend(Blend::Additive),
    }
}

fn draw(renderer: &mut CpuRenderer, list: &DrawList, canvas: &mut Canvas<'_>) {
    renderer.draw_on(opaque(BACKDROP), list, Camera::default(), canvas);
}

/// This thread does one job while a thread of the pool does the other.
fn both<T: Send>([mine, other]: [T; 2], work: impl Fn(T) + Sync) {
    static POOL: LazyLock<ThreadPool> = LazyLock::new(|| {
        ThreadPoolBuilder::new()
            .num_threads(1)
            .build()
            .expect("a thread starts")
    });
    POOL.in_place_scope(|scope| {
        scope.spawn(|_| work(other));
        work(mine);
    });
}

impl Painter for Ours<'_> {
    fn paint(&mut self, frame: &Frame) {
        if self.stock.scene.phases > 1 {
            self.stock.palettes = palettes(self.stock.scene, frame.phase);
        }
        let (stock, size) = (&self.stock, self.stock.scene.size);
        let ([list, other_list], [renderer, other_renderer]) =
            (&mut self.lists, &mut self.renderers);
        let mut canvas = Canvas::new(&mut self.pixels, size.x, size.y, PixelOrder::Bgra)
            .expect("the buffer fits");
        if let Threads::One = self.threads {
            stock.fill(list, frame, None);
            return draw(renderer, list, &mut canvas);
        }
        let mut strips = canvas.strips(2);
        let [upper, lower] = [(); 2].map(|()| strips.next().expect("there are two strips"));
        if let Threads::TwoSharingAList = self.threads {
            stock.fill(list, frame, None);
            let jobs = [(renderer, upper), (other_renderer, lower)];
            return both(jobs, |(renderer, mut strip)| {
                draw(renderer, list, &mut strip)
            });
        }
        let jobs = [(renderer, list, upper), (other_renderer, other_list, lower)];
        both(jobs, |(renderer, list, mut strip)| {
            let shown = strip.visible(Camera::default());
            stock.fill(list, frame, Some(shown.min().y..shown.max().y));
            draw(renderer, list, &mut strip);
        });
    }

    fn picture(&mut self) -> Vec<Rgb> {
        crate::from_bgra(&self.pixels)
    }
}
