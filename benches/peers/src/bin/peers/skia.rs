//! Draws a scene with tiny-skia, from premultiplied pixmaps that have flips and opacity baked in.

use tiny_skia::{BlendMode, Color, FilterQuality, IntSize, Pixmap, PixmapPaint, Transform};

use retrocel::PixelOrder;
use retrocel_peers::Painter;
use retrocel_peers::scene::{BACKDROP, Compositing, Frame, Scene, premultiplied};

pub struct TinySkia<'a> {
    scene: &'a Scene,
    screen: Pixmap,
    /// The prepared images, indexed by phase and then by look.
    pixmaps: Vec<Vec<Pixmap>>,
}

impl<'a> TinySkia<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        let pixmaps = scene.expand(|look, pixels| {
            let size = scene.art(look).size;
            let bytes = pixels.into_iter().flat_map(premultiplied).collect();
            Pixmap::from_vec(bytes, IntSize::from_wh(size.x, size.y).unwrap()).unwrap()
        });
        Self {
            scene,
            screen: Pixmap::new(scene.size.x, scene.size.y).unwrap(),
            pixmaps,
        }
    }
}

impl Painter for TinySkia<'_> {
    fn paint(&mut self, frame: &Frame) {
        if self.scene.clears {
            let [red, green, blue] = BACKDROP;
            self.screen
                .fill(Color::from_rgba8(red, green, blue, u8::MAX));
        }
        for pose in &frame.poses {
            let blend_mode = match self.scene.looks[pose.look].compositing {
                _ if self.scene.art(pose.look).key.is_none() => BlendMode::Source,
                Compositing::Additive => BlendMode::Plus,
                Compositing::Solid | Compositing::Translucent => BlendMode::SourceOver,
            };
            let paint = PixmapPaint {
                opacity: 1.0,
                blend_mode,
                quality: FilterQuality::Nearest,
            };
            let pixmap = self.pixmaps[frame.phase][pose.look].as_ref();
            let transform = match pose
                .turn
                .as_deref()
                .map(|turn| turn.transform.to_cols_array())
            {
                Some([sx, ky, kx, sy, tx, ty]) => Transform::from_row(sx, ky, kx, sy, tx, ty),
                None => Transform::from_translate(pose.corner.x as f32, pose.corner.y as f32),
            };
            self.screen
                .draw_pixmap(0, 0, pixmap, &paint, transform, None);
        }
    }

    fn read_screen(&self, read: &mut dyn FnMut(&[u8], PixelOrder)) {
        read(self.screen.data(), PixelOrder::Rgba);
    }
}
