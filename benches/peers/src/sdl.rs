//! SDL2 in its three set-ups: indexed surfaces, pre-expanded RLE surfaces, and, since blits cannot
//! rotate, textures on its software renderer.

use sdl2::pixels::{Color, Palette, PixelFormatEnum};
use sdl2::rect::{FRect, Rect};
use sdl2::render::{BlendMode, Canvas, Texture};
use sdl2::surface::{Surface, SurfaceRef};

use crate::Painter;
use crate::art::Rgb;
use crate::scene::{BACKDROP, Frame, Ink, Scene};

/// Bytes in the order blue, green, red, unused.
const SCREEN: PixelFormatEnum = PixelFormatEnum::RGB888;

fn color([red, green, blue]: Rgb) -> Color {
    Color::RGB(red, green, blue)
}

fn screen(scene: &Scene) -> Surface<'static> {
    Surface::new(scene.size.x, scene.size.y, SCREEN).unwrap()
}

fn surface(scene: &Scene, look: usize, format: PixelFormatEnum, bytes: &[u8]) -> Surface<'static> {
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

fn picture_of(screen: &SurfaceRef) -> Vec<Rgb> {
    screen.with_lock(crate::from_bgra)
}

pub struct Blits<'a> {
    scene: &'a Scene,
    screen: Surface<'static>,
    /// By phase, then by look. Indexed surfaces need only one phase.
    surfaces: Vec<Vec<Surface<'static>>>,
}

impl<'a> Blits<'a> {
    /// 8-bit surfaces with a colour key, flipped beforehand.
    pub fn indexed(scene: &'a Scene) -> Self {
        let indexed = |look| surface(scene, look, PixelFormatEnum::Index8, &scene.indices(look));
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

    /// Surfaces in the screen's own format, run-length encoded around a colour key.
    pub fn expanded(scene: &'a Scene) -> Self {
        let surfaces = scene.expand(|look, pixels| {
            let bytes: Vec<_> = pixels
                .iter()
                .flat_map(|&[red, green, blue, _]| [blue, green, red, 0])
                .collect();
            let mut surface = surface(scene, look, SCREEN, &bytes);
            if scene.art(look).key.is_some() {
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

    fn picture(&mut self) -> Vec<Rgb> {
        picture_of(&self.screen)
    }
}

pub struct Textures<'a> {
    scene: &'a Scene,
    canvas: Canvas<Surface<'static>>,
    textures: Vec<Vec<Texture<'static>>>,
}

impl<'a> Textures<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        let canvas = screen(scene).into_canvas().unwrap();
        let creator = &*Box::leak(Box::new(canvas.texture_creator()));
        let textures = scene.expand(|look, pixels| {
            let bytes: Vec<_> = pixels
                .iter()
                .flat_map(|&[red, green, blue, alpha]| [blue, green, red, alpha])
                .collect();
            let surface = surface(scene, look, PixelFormatEnum::ARGB8888, &bytes);
            let mut texture = creator.create_texture_from_surface(surface).unwrap();
            texture.set_blend_mode(if scene.looks[look].ink == Ink::Additive {
                BlendMode::ADD
            } else {
                BlendMode::BLEND
            });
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
            // SDL2 truncates the rectangle, so it is rounded here.
            let (corner, size) = (corner.round(), (size * scale).round());
            let (texture, to) = (
                &self.textures[frame.phase][pose.look],
                FRect::new(corner.x, corner.y, size.x, size.y),
            );
            self.canvas
                .copy_ex_f(
                    texture,
                    None,
                    to,
                    radians.to_degrees().into(),
                    None,
                    false,
                    false,
                )
                .unwrap();
        }
        self.canvas.present();
    }

    fn picture(&mut self) -> Vec<Rgb> {
        picture_of(self.canvas.surface())
    }
}
