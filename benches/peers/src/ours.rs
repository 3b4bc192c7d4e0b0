//! retrocel, through its public API. Building the draw list is part of every timed frame.

use rayon::prelude::*;
use retrocel::{
    Blend, Camera, Canvas, CpuRenderer, DrawList, Image, Opacity, Palette, Part, PixelOrder,
};

use crate::Painter;
use crate::art::Rgb;
use crate::scene::{BACKDROP, Frame, HALF, Ink, Scene};

pub struct Ours<'a> {
    scene: &'a Scene,
    images: Vec<Image>,
    palettes: Vec<Palette>,
    list: DrawList,
    /// One for each thread.
    renderers: Vec<CpuRenderer>,
    pixels: Vec<u8>,
}

fn opaque([red, green, blue]: Rgb) -> [u8; 4] {
    [red, green, blue, u8::MAX]
}

fn palettes(scene: &Scene, phase: usize) -> Vec<Palette> {
    scene
        .palettes(phase)
        .map(|colors| Palette::new(colors.map(opaque)))
        .collect()
}

impl<'a> Ours<'a> {
    pub fn new(scene: &'a Scene, renderers: Vec<CpuRenderer>) -> Self {
        let images = scene
            .arts
            .iter()
            .map(|art| Image::new(art.size.x, art.size.y, &art.indices, art.key));
        Self {
            scene,
            images: images
                .collect::<Result<_, _>>()
                .expect("the art fills its rectangle"),
            palettes: palettes(scene, 0),
            list: DrawList::new(),
            renderers,
            pixels: vec![0; scene.size.element_product() as usize * 4],
        }
    }

    fn fill_list(&mut self, frame: &Frame) {
        if self.scene.phases > 1 {
            self.palettes = palettes(self.scene, frame.phase);
        }
        self.list.clear();
        for pose in &frame.poses {
            let look = self.scene.looks[pose.look];
            let part = Part::new(&self.images[look.art], &self.palettes[look.palette])
                .flipped(look.flip[0], look.flip[1]);
            let part = match pose.turn {
                Some(turn) => part.transformed(turn.transform),
                None => part.translated(pose.corner),
            };
            self.list.push(match look.ink {
                Ink::Solid => part,
                Ink::Translucent => part.with_opacity(Opacity::from_256ths(HALF.into())),
                Ink::Additive => part.with_blend(Blend::Additive),
            });
        }
    }
}

impl Painter for Ours<'_> {
    fn paint(&mut self, frame: &Frame) {
        self.fill_list(frame);
        let (size, list) = (self.scene.size, &self.list);
        let mut canvas = Canvas::new(&mut self.pixels, size.x, size.y, PixelOrder::Bgra)
            .expect("the buffer fits");
        let draw = |renderer: &mut CpuRenderer, canvas: &mut Canvas<'_>| {
            renderer.draw_on(opaque(BACKDROP), list, Camera::default(), canvas);
        };
        if let [renderer] = &mut self.renderers[..] {
            return draw(renderer, &mut canvas);
        }
        let strips: Vec<_> = canvas.strips(self.renderers.len() as u32).collect();
        strips
            .into_par_iter()
            .zip(&mut self.renderers)
            .for_each(|(mut strip, renderer)| draw(renderer, &mut strip));
    }

    fn picture(&mut self) -> Vec<Rgb> {
        crate::from_bgra(&self.pixels)
    }
}
