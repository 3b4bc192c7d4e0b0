//! Draws a scene with vello_cpu, from premultiplied pixmaps that have flips and opacity baked in.

use std::sync::Arc;

use retrocel::PixelOrder;
use retrocel_peers::Painter;
use retrocel_peers::scene::{BACKDROP, Compositing, Frame, Scene, premultiplied};
use vello_cpu::color::AlphaColor;
use vello_cpu::kurbo::{Affine, Rect};
use vello_cpu::peniko::{BlendMode, Compose, ImageQuality, ImageSampler, Mix};
use vello_cpu::{Image, ImageSource, Pixmap, RenderContext, Resources};

pub struct Vello<'a> {
    scene: &'a Scene,
    context: RenderContext,
    resources: Resources,
    screen: Pixmap,
    /// The prepared images, indexed by phase and then by look.
    images: Vec<Vec<Image>>,
}

impl<'a> Vello<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        let images = scene.expand(|look, pixels| {
            let size = scene.art(look).size;
            let mut pixmap = Pixmap::new(size.x as u16, size.y as u16);
            let bytes: Vec<_> = pixels.into_iter().flat_map(premultiplied).collect();
            pixmap.data_as_u8_slice_mut().copy_from_slice(&bytes);
            pixmap.recompute_may_have_transparency();
            Image {
                image: ImageSource::Pixmap(Arc::new(pixmap)),
                sampler: ImageSampler::new().with_quality(ImageQuality::Low),
            }
        });
        let [width, height] = scene.size.to_array().map(|side| side as u16);
        Self {
            scene,
            context: RenderContext::new(width, height),
            resources: Resources::new(),
            screen: Pixmap::new(width, height),
            images,
        }
    }
}

impl Painter for Vello<'_> {
    fn paint(&mut self, frame: &Frame) {
        let Self { scene, context, .. } = self;
        let rect = |size: retrocel::glam::UVec2| Rect::new(0.0, 0.0, size.x.into(), size.y.into());
        context.reset();
        if scene.clears {
            let [red, green, blue] = BACKDROP;
            context.set_paint(AlphaColor::from_rgb8(red, green, blue));
            context.fill_rect(&rect(scene.size));
        }
        for pose in &frame.poses {
            let compose = match scene.looks[pose.look].compositing {
                Compositing::Additive => Compose::Plus,
                Compositing::Solid | Compositing::Translucent => Compose::SrcOver,
            };
            context.set_blend_mode(BlendMode::new(Mix::Normal, compose));
            context.set_transform(match &pose.turn {
                Some(turn) => Affine::new(turn.transform.to_cols_array().map(f64::from)),
                None => Affine::translate((f64::from(pose.corner.x), f64::from(pose.corner.y))),
            });
            context.set_paint(self.images[frame.phase][pose.look].clone());
            context.fill_rect(&rect(scene.art(pose.look).size));
        }
        context.flush();
        context.render(&mut self.screen, &mut self.resources);
    }

    fn read_screen(&self, read: &mut dyn FnMut(&[u8], PixelOrder)) {
        read(self.screen.data_as_u8_slice(), PixelOrder::Rgba);
    }
}
