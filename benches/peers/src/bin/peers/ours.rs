//! Draws a scene with retrocel's public API. Building the draw list is part of every timed frame.

use std::ops::Range;

use retrocel::{
    Blend, Camera, Canvas, CpuRenderer, DrawList, Image, Opacity, Palette, Part, PixelOrder,
};

use crate::helper::Helper;
use retrocel_peers::Painter;
use retrocel_peers::art::Rgb;
use retrocel_peers::scene::{ACTOR_COLORS, BACKDROP, Compositing, Frame, HALF, Scene};

/// How a host divides the drawing between threads.
pub enum Threads {
    One,
    /// One thread fills the list, and then each draws a strip.
    TwoSharingAList(Helper),
    /// Each thread lists the sprites of its own strip, and draws them.
    TwoWithAListEach(Helper),
}

pub struct Ours<'a> {
    art: SharedArt<'a>,
    threads: Threads,
    lists: [DrawList; 2],
    renderers: [CpuRenderer; 2],
    pixels: Vec<u8>,
}

/// The read-only data that the threads share.
struct SharedArt<'a> {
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
            art: SharedArt {
                scene,
                images: images.collect(),
                palettes: palettes(scene, 0),
            },
            threads,
            lists: Default::default(),
            renderers: [renderer.clone(), renderer],
            pixels: vec![0; scene.screen().element_product() as usize * 4],
        }
    }
}

impl SharedArt<'_> {
    /// Fills `list` with the frame's sprites. If `rows` is given, unrotated sprites outside those
    /// rows are left out.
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
            let tinted;
            let palette = match look.tint {
                0 => &self.palettes[look.palette],
                _ => {
                    let colors = self.palettes[look.palette]
                        .colors()
                        .iter()
                        .take(ACTOR_COLORS);
                    tinted =
                        Palette::new(colors.map(|&[r, g, b, _]| opaque(look.tinted([r, g, b]))));
                    &tinted
                }
            };
            let part = Part::new(image, palette).flipped(look.flip[0], look.flip[1]);
            match &pose.turn {
                Some(turn) => list.push(composited(
                    part.transformed(turn.transform),
                    look.compositing,
                )),
                None => list.push(composited(part.translated(pose.corner), look.compositing)),
            }
        }
    }
}

fn composited(part: Part<'_>, compositing: Compositing) -> Part<'_> {
    match compositing {
        Compositing::Solid => part,
        Compositing::Translucent => part.with_opacity(Opacity::from_256ths(HALF.into())),
        Compositing::Additive => part.with_blend(Blend::Additive),
    }
}

fn draw(renderer: &mut CpuRenderer, list: &DrawList, camera: Camera, canvas: &mut Canvas<'_>) {
    renderer.draw_on(opaque(BACKDROP), list, camera, canvas);
}

impl Painter for Ours<'_> {
    fn paint(&mut self, frame: &Frame) {
        if self.art.scene.phases > 1 {
            self.art.palettes = palettes(self.art.scene, frame.phase);
        }
        let (art, size) = (&self.art, self.art.scene.screen());
        let camera = Camera::default().zoomed(art.scene.zoom);
        let ([list, other_list], [renderer, other_renderer]) =
            (&mut self.lists, &mut self.renderers);
        let mut canvas = Canvas::new(&mut self.pixels, size.x, size.y, PixelOrder::Bgra)
            .expect("the buffer fits");
        let (Threads::TwoSharingAList(helper) | Threads::TwoWithAListEach(helper)) = &self.threads
        else {
            art.fill(list, frame, None);
            return draw(renderer, list, camera, &mut canvas);
        };
        let mut strips = canvas.strips(2);
        let [upper, lower] = [(); 2].map(|()| strips.next().expect("there are two strips"));
        if let Threads::TwoSharingAList(_) = self.threads {
            art.fill(list, frame, None);
            let jobs = [(renderer, upper), (other_renderer, lower)];
            return helper.both(jobs, |(renderer, mut strip)| {
                draw(renderer, list, camera, &mut strip)
            });
        }
        let jobs = [(renderer, list, upper), (other_renderer, other_list, lower)];
        helper.both(jobs, |(renderer, list, mut strip)| {
            let shown = strip.visible(camera);
            art.fill(list, frame, Some(shown.min().y..shown.max().y));
            draw(renderer, list, camera, &mut strip);
        });
    }

    fn rest(&mut self) {
        if let Threads::TwoSharingAList(helper) | Threads::TwoWithAListEach(helper) = &self.threads
        {
            helper.rest();
        }
    }

    fn read_screen(&self, read: &mut dyn FnMut(&[u8], PixelOrder)) {
        read(&self.pixels, PixelOrder::Bgra);
    }
}
