//! Draws a scene with SDL in one of three set-ups: indexed surfaces, pre-expanded RLE surfaces, or,
//! since blits cannot rotate, textures on its software renderer. SDL2 and SDL3 share this file.

use crate::binding::sdl::pixels::{Color, Palette};
use crate::binding::sdl::rect::Rect;
use crate::binding::sdl::render::{Canvas, Texture};
use crate::binding::sdl::surface::Surface;
use crate::binding::{FRect, Format, INDEXED, SCREEN, SPRITE, copy_turned, set_blend, set_up};

use retrocel::PixelOrder;
use retrocel_peers::Painter;
use retrocel_peers::art::Rgb;
use retrocel_peers::enlarged::enlarged;
use retrocel_peers::scene::{BACKDROP, Compositing, Frame, HALF, Scene};

pub fn painter(scene: &Scene, is_indexed: bool) -> Box<dyn Painter + '_> {
    match (scene.turns, is_indexed) {
        (true, _) => Box::new(Textures::new(scene)),
        (false, true) => Box::new(Blits::indexed(scene)),
        (false, false) => enlarged(scene, Box::new(Blits::expanded(scene))),
    }
}

fn color([red, green, blue]: Rgb) -> Color {
    Color::RGB(red, green, blue)
}

fn screen(scene: &Scene) -> Surface<'static> {
    Surface::new(scene.size.x, scene.size.y, SCREEN).unwrap()
}

fn surface(scene: &Scene, look: usize, format: Format, bytes: &[u8]) -> Surface<'static> {
    let size = scene.art(look).size;
    let mut surface = Surface::new(size.x, size.y, format).unwrap();
    let (pitch, row_bytes) = (surface.pitch() as usize, bytes.len() / size.y as usize);
    surface.with_lock_mut(|pixels| {
        for (to, from) in pixels.chunks_mut(pitch).zip(bytes.chunks(row_bytes)) {
            to[..row_bytes].copy_from_slice(from);
        }
    });
    surface
}

struct Blits<'a> {
    scene: &'a Scene,
    screen: Surface<'static>,
    /// The surfaces, by phase and then by look. Indexed surfaces need only one phase.
    surfaces: Vec<Vec<Surface<'static>>>,
}

impl<'a> Blits<'a> {
    /// Prepares 8-bit surfaces with a colour key, flipped beforehand.
    fn indexed(scene: &'a Scene) -> Self {
        let indexed = |look| surface(scene, look, INDEXED, &scene.indices(look));
        let mut blits = Self {
            scene,
            screen: screen(scene),
            surfaces: vec![(0..scene.looks.len()).map(indexed).collect()],
        };
        blits.set_palettes(0);
        for (look, surface) in blits.surfaces[0].iter_mut().enumerate() {
            // The key is given as a colour, which `set_palettes` keeps for index 0 alone.
            surface
                .set_color_key(scene.art(look).key.is_some(), Color::BLACK)
                .unwrap();
        }
        blits
    }

    /// Prepares surfaces in the screen's own format, run-length encoded around a colour key.
    fn expanded(scene: &'a Scene) -> Self {
        let surfaces = scene.expand(|look, pixels| {
            let bytes: Vec<_> = pixels
                .iter()
                .flat_map(|&[red, green, blue, _]| [blue, green, red, 0])
                .collect();
            let mut surface = surface(scene, look, SCREEN, &bytes);
            let compositing = scene.looks[look].compositing;
            if compositing != Compositing::Solid {
                set_blend(&mut surface, compositing == Compositing::Additive);
                surface.set_alpha_mod(if compositing == Compositing::Additive {
                    u8::MAX
                } else {
                    HALF
                });
            }
            // Black adds nothing, and SDL adds faster without a key.
            if scene.art(look).key.is_some() && compositing != Compositing::Additive {
                surface.set_color_key(true, Color::BLACK).unwrap();
                surface.enable_RLE();
            }
            surface
        });
        Self {
            scene,
            screen: screen(scene),
            surfaces,
        }
    }

    fn set_palettes(&mut self, phase: usize) {
        let convert = |colors: [Rgb; 256]| {
            let mut colors = colors.map(color);
            colors[0] = Color::BLACK;
            Palette::with_colors(&colors).unwrap()
        };
        let palettes: Vec<_> = self.scene.palettes(phase).map(convert).collect();
        for (surface, look) in self.surfaces[0].iter_mut().zip(&self.scene.looks) {
            surface.set_palette(&palettes[look.palette]).unwrap();
        }
    }
}

impl Painter for Blits<'_> {
    fn paint(&mut self, frame: &Frame) {
        if self.surfaces.len() < self.scene.phases {
            self.set_palettes(frame.phase);
        }
        if self.scene.clears {
            self.screen.fill_rect(None, color(BACKDROP)).unwrap();
        }
        let surfaces = &self.surfaces[frame.phase % self.surfaces.len()];
        for pose in &frame.poses {
            surfaces[pose.look]
                .blit(
                    None,
                    &mut self.screen,
                    Rect::new(pose.corner.x, pose.corner.y, 1, 1),
                )
                .unwrap();
        }
    }

    fn read_screen(&self, read: &mut dyn FnMut(&[u8], PixelOrder)) {
        self.screen.with_lock(|bytes| read(bytes, PixelOrder::Bgra));
    }
}

struct Textures<'a> {
    scene: &'a Scene,
    canvas: Canvas<Surface<'static>>,
    textures: Vec<Vec<Texture<'static>>>,
}

impl<'a> Textures<'a> {
    fn new(scene: &'a Scene) -> Self {
        let canvas = screen(scene).into_canvas().unwrap();
        let creator = &*Box::leak(Box::new(canvas.texture_creator()));
        let textures = scene.expand(|look, pixels| {
            let bytes: Vec<_> = pixels
                .iter()
                .flat_map(|&[red, green, blue, alpha]| [blue, green, red, alpha])
                .collect();
            let surface = surface(scene, look, SPRITE, &bytes);
            let mut texture = creator.create_texture_from_surface(surface).unwrap();
            set_up(
                &mut texture,
                scene.looks[look].compositing == Compositing::Additive,
            );
            texture
        });
        Self {
            scene,
            canvas,
            textures,
        }
    }
}

impl Painter for Textures<'_> {
    fn paint(&mut self, frame: &Frame) {
        self.canvas.set_draw_color(color(BACKDROP));
        self.canvas.clear();
        for pose in &frame.poses {
            let (scale, radians) = pose
                .turn
                .as_deref()
                .map_or((1.0, 0.0), |turn| (turn.scale, turn.radians));
            let size = self.scene.art(pose.look).size.as_vec2();
            let corner = pose.corner.as_vec2() + size * (1.0 - scale) / 2.0;
            // SDL truncates the rectangle, so it is rounded here.
            let (corner, size) = (corner.round(), (size * scale).round());
            let (texture, to) = (
                &self.textures[frame.phase][pose.look],
                FRect::new(corner.x, corner.y, size.x, size.y),
            );
            copy_turned(&mut self.canvas, texture, to, radians.to_degrees().into());
        }
        self.canvas.present();
    }

    fn read_screen(&self, read: &mut dyn FnMut(&[u8], PixelOrder)) {
        self.canvas
            .surface()
            .with_lock(|bytes| read(bytes, PixelOrder::Bgra));
    }
}
