//! The seeded scenes, in terms that favour no renderer.

use retrocel::glam::{Affine2, IVec2, UVec2, Vec2};
use retrocel_fixtures::Rng;

use crate::art::{self, Art, Rgb};
use crate::town;

/// The colour that the screen is cleared to, unless the first sprite covers it.
pub const BACKDROP: Rgb = [24, 28, 40];
/// The opacity of translucent sprites, out of 256.
pub const HALF: u8 = 128;
pub const REMAKE_ZOOM: u32 = 4;
/// The number of palette entries that an actor in `remake` has, including the transparent one.
pub const ACTOR_COLORS: usize = 16;
/// The palette entries that rotate in `room`.
const ROTATING: std::ops::Range<usize> = 200..208;

#[derive(Clone, Copy, PartialEq)]
pub enum Compositing {
    Solid,
    Translucent,
    Additive,
}

/// A sprite's appearance, apart from its placement. Peers prepare one surface for each look.
#[derive(Clone, Copy, PartialEq)]
pub struct Look {
    pub art: usize,
    pub palette: usize,
    pub flip: [bool; 2],
    pub compositing: Compositing,
    /// How far the colours are mixed towards white, out of 256.
    pub tint: u8,
}

struct Sprite {
    /// The looks that the sprite cycles through, one per frame.
    looks: Vec<usize>,
    start: IVec2,
    velocity: IVec2,
    /// Whether the sprite leaves the screen for good, instead of wrapping round to the other side.
    scrolls: bool,
    /// The scale, the first angle in radians, and the radians added per frame.
    turning: Option<(f32, f32, f32)>,
}

pub struct Scene {
    pub name: &'static str,
    /// The size before the zoom.
    pub size: UVec2,
    pub zoom: u32,
    pub arts: Vec<Art>,
    pub looks: Vec<Look>,
    /// The number of states that the palettes cycle through, which is 1 if they never change.
    pub phases: usize,
    pub clears: bool,
    /// Whether the sprites are scaled and rotated.
    pub turns: bool,
    palettes: Vec<[Rgb; 256]>,
    sprites: Vec<Sprite>,
}

/// The placement of every sprite in one display frame, which is computed before timing starts.
pub struct Frame {
    pub phase: usize,
    pub poses: Vec<Pose>,
}

pub struct Pose {
    pub look: usize,
    /// The top-left corner, before any scaling or rotation.
    pub corner: IVec2,
    /// The scale and rotation. Boxing keeps a frame of unrotated sprites cheap for every painter to
    /// read.
    pub turn: Option<Box<Turn>>,
}

/// A scale and a rotation about a sprite's centre.
#[derive(Clone, Copy)]
pub struct Turn {
    pub scale: f32,
    pub radians: f32,
    /// The whole transform from the sprite's pixels to the screen.
    pub transform: Affine2,
}

pub const NAMES: [&str; 7] = [
    "crowd", "swarm", "effects", "room", "city", "street", "remake",
];

pub fn named(name: &str) -> Option<Scene> {
    let position = NAMES.iter().position(|&known| known == name)?;
    Some([crowd, swarm, effects, room, city, street, remake][position]())
}

fn crowd() -> Scene {
    let mut rng = Rng::new(1);
    let arts = (0..256)
        .map(|_| art::creature(&mut rng, 64, 64, 255))
        .collect();
    let mut scene = Scene::new(
        "crowd",
        UVec2::new(1280, 720),
        arts,
        vec![art::palette(&mut rng)],
    );
    for _ in 0..10_000 {
        let look = Look::plain(rng.below(256));
        scene.scatter(&mut rng, look);
    }
    scene
}

fn swarm() -> Scene {
    let mut rng = Rng::new(2);
    let arts = (0..256)
        .map(|_| art::creature(&mut rng, 32, 32, 15))
        .collect();
    let palettes = (0..64).map(|_| art::palette(&mut rng)).collect();
    let mut scene = Scene::new("swarm", UVec2::new(1280, 720), arts, palettes);
    for _ in 0..2000 {
        let look = Look {
            palette: rng.below(64),
            flip: [rng.one_in(2), rng.one_in(2)],
            ..Look::plain(rng.below(256))
        };
        scene.scatter(&mut rng, look);
    }
    scene
}

fn effects() -> Scene {
    let mut rng = Rng::new(3);
    let arts = (0..256)
        .map(|_| art::creature(&mut rng, 64, 64, 255))
        .collect();
    let mut scene = Scene::new(
        "effects",
        UVec2::new(1280, 720),
        arts,
        vec![art::palette(&mut rng)],
    );
    scene.turns = true;
    for compositing in [
        Compositing::Solid,
        Compositing::Translucent,
        Compositing::Additive,
    ]
    .into_iter()
    .cycle()
    .take(2000)
    {
        let look = Look {
            compositing,
            ..Look::plain(rng.below(256))
        };
        scene.scatter(&mut rng, look);
    }
    scene
}

fn room() -> Scene {
    let mut rng = Rng::new(4);
    let mut arts = vec![art::backdrop(&mut rng, 640, 400)];
    arts.extend((0..8).map(|_| art::creature(&mut rng, 73, 132, 255)));
    let mut scene = Scene::new(
        "room",
        UVec2::new(640, 400),
        arts,
        vec![art::palette(&mut rng)],
    );
    (scene.phases, scene.clears) = (ROTATING.len(), false);
    scene.looks.push(Look::plain(0));
    scene.sprites.push(Sprite {
        looks: vec![0],
        scrolls: false,
        start: scene.size.as_ivec2() / 2,
        velocity: IVec2::ZERO,
        turning: None,
    });
    (1..=8).for_each(|art| scene.scatter(&mut rng, Look::plain(art)));
    scene
}

/// Builds a map of 62 squares across and 150 half squares down, back to front, with one tile on
/// each.
fn city() -> Scene {
    const SQUARE: IVec2 = IVec2::new(32, 16);
    let (mut rng, (arts, palette)) = (Rng::new(5), town::sprites(town::TILES));
    let (small, large): (Vec<_>, Vec<_>) =
        (0..arts.len()).partition(|&art| arts[art].size.x == SQUARE.x as u32);
    let mut scene = Scene::new("city", UVec2::new(1920, 1080), arts, vec![palette]);
    scene.looks.extend((0..scene.arts.len()).map(Look::plain));
    for (row, column) in (0..150).flat_map(|row| (0..62).map(move |column| (row, column))) {
        let choices = if rng.one_in(20) { &large } else { &small };
        let look = rng.pick(choices);
        let foot = IVec2::new(2 * column + row % 2, row) * SQUARE / 2;
        let height = scene.art(look).size.y as i32;
        scene.sprites.push(Sprite {
            looks: vec![look],
            scrolls: true,
            start: foot - IVec2::new(0, height - height / 2),
            velocity: IVec2::NEG_ONE,
            turning: None,
        });
    }
    scene
}

fn street() -> Scene {
    let (mut rng, (arts, palette)) = (Rng::new(6), town::sprites(town::BUILDINGS));
    let mut scene = Scene::new("street", UVec2::new(640, 400), arts, vec![palette]);
    for number in 0..60 {
        let look = Look {
            flip: [number % 2 == 1, false],
            ..Look::plain(rng.below(scene.arts.len()))
        };
        scene.scatter(&mut rng, look);
    }
    scene
}

/// Builds two layers of scrolling tiles, 200 actors of which 20 flash, and 100 effects.
fn remake() -> Scene {
    const TILES: usize = 64;
    const POSES: usize = 4;
    let mut rng = Rng::new(7);
    let mut arts = Vec::from_iter((0..TILES).map(|_| art::backdrop(&mut rng, 16, 16)));
    arts.extend((0..TILES).map(|_| art::creature(&mut rng, 16, 16, 255)));
    arts.extend((0..25 * POSES).map(|_| art::creature(&mut rng, 24, 32, ACTOR_COLORS as u8 - 1)));
    let effects = arts.len();
    arts.extend((0..16).map(|_| art::creature(&mut rng, 32, 32, 255)));
    let palettes = (0..=50).map(|_| art::palette(&mut rng)).collect();
    let mut scene = Scene::new("remake", UVec2::new(480, 270), arts, palettes);
    (scene.zoom, scene.clears) = (REMAKE_ZOOM, false);
    for layer in 0..2 {
        for (row, column) in (0..17).flat_map(|row| (0..39).map(move |column| (row, column))) {
            if layer == 0 || rng.one_in(2) {
                let looks = vec![scene.number_of(Look::plain(layer * TILES + rng.below(TILES)))];
                scene.sprites.push(Sprite {
                    looks,
                    start: IVec2::new(column, row) * 16 + 8,
                    velocity: IVec2::NEG_X * (layer as i32 + 1),
                    scrolls: true,
                    turning: None,
                });
            }
        }
    }
    for actor in 0..200 {
        let (first, flip) = (2 * TILES + rng.below(25) * POSES, [rng.one_in(2), false]);
        let look = |frame: usize| Look {
            palette: 1 + actor % 50,
            flip,
            tint: if actor % 10 == 0 {
                (1 + (actor + 4 * frame) % 255) as u8
            } else {
                0
            },
            ..Look::plain(first + (frame + actor) / 4 % POSES)
        };
        scene.scatter_animated(&mut rng, (0..64).map(look));
    }
    for compositing in [Compositing::Translucent, Compositing::Additive].repeat(50) {
        let look = Look {
            compositing,
            ..Look::plain(effects + rng.below(16))
        };
        scene.scatter(&mut rng, look);
    }
    scene
}

impl Look {
    pub fn tinted(self, color: Rgb) -> Rgb {
        color.map(|channel| channel + ((u16::from(!channel) * u16::from(self.tint)) >> 8) as u8)
    }

    fn plain(art: usize) -> Self {
        Self {
            art,
            palette: 0,
            flip: [false; 2],
            compositing: Compositing::Solid,
            tint: 0,
        }
    }
}

impl Scene {
    fn new(name: &'static str, size: UVec2, arts: Vec<Art>, palettes: Vec<[Rgb; 256]>) -> Self {
        Self {
            name,
            size,
            arts,
            palettes,
            looks: Vec::new(),
            sprites: Vec::new(),
            phases: 1,
            clears: true,
            turns: false,
            zoom: 1,
        }
    }

    /// Returns the size after the zoom.
    pub fn screen(&self) -> UVec2 {
        self.size * self.zoom
    }

    fn number_of(&mut self, look: Look) -> usize {
        let known = self.looks.iter().position(|&known| known == look);
        known.unwrap_or_else(|| {
            self.looks.push(look);
            self.looks.len() - 1
        })
    }

    /// Adds a moving sprite whose centre is anywhere on the screen.
    fn scatter(&mut self, rng: &mut Rng, look: Look) {
        self.scatter_animated(rng, [look]);
    }

    fn scatter_animated(&mut self, rng: &mut Rng, looks: impl IntoIterator<Item = Look>) {
        let looks = looks.into_iter().map(|look| self.number_of(look)).collect();
        let start = IVec2::from_array(
            self.size
                .to_array()
                .map(|side| rng.below(side as usize) as i32),
        );
        let velocity = IVec2::from_array([(); 2].map(|()| rng.pick(&[-3, -2, -1, 1, 2, 3])));
        let mut between =
            |low: f32, high: f32| low + (high - low) * rng.below(1000) as f32 / 1000.0;
        let turning = self.turns.then(|| {
            (
                between(0.5, 1.5),
                between(0.0, std::f32::consts::TAU),
                between(-0.1, 0.1),
            )
        });
        self.sprites.push(Sprite {
            looks,
            scrolls: false,
            start,
            velocity,
            turning,
        });
    }

    pub fn frame(&self, number: usize) -> Frame {
        let pose = |sprite: &Sprite| {
            let look = sprite.looks[number % sprite.looks.len()];
            let size = self.art(look).size;
            let moved = sprite.start + sprite.velocity * number as i32;
            let centre = if sprite.scrolls {
                moved
            } else {
                moved.rem_euclid(self.size.as_ivec2())
            };
            let turn = sprite.turning.map(|(scale, angle, spin)| {
                let radians = angle + spin * number as f32;
                let placed = Affine2::from_scale_angle_translation(
                    Vec2::splat(scale),
                    radians,
                    centre.as_vec2(),
                );
                Turn {
                    scale,
                    radians,
                    transform: placed * Affine2::from_translation(size.as_vec2() / -2.0),
                }
            });
            Pose {
                look,
                corner: centre - size.as_ivec2() / 2,
                turn: turn.map(Box::new),
            }
        };
        Frame {
            phase: number % self.phases,
            poses: self.sprites.iter().map(pose).collect(),
        }
    }

    pub fn art(&self, look: usize) -> &Art {
        &self.arts[self.looks[look].art]
    }

    pub fn palettes(&self, phase: usize) -> impl Iterator<Item = [Rgb; 256]> {
        self.palettes.iter().copied().map(move |mut colors| {
            colors[ROTATING].rotate_right(phase);
            colors
        })
    }

    /// Returns a look's indices, flipped.
    pub fn indices(&self, look: usize) -> Vec<u8> {
        let (art, [left_right, top_bottom]) = (self.art(look), self.looks[look].flip);
        let mut rows: Vec<_> = art
            .indices
            .chunks(art.size.x as usize)
            .map(<[u8]>::to_vec)
            .collect();
        if left_right {
            rows.iter_mut().for_each(|row| row.reverse());
        }
        if top_bottom {
            rows.reverse();
        }
        rows.concat()
    }

    /// Calls `make` with the straight-alpha RGBA pixels of each look in each phase, and returns the
    /// results. Flips, colours and opacity are baked into the pixels.
    pub fn expand<T>(&self, mut make: impl FnMut(usize, Vec<[u8; 4]>) -> T) -> Vec<Vec<T>> {
        let mut expand_phase = |phase| {
            let palettes: Vec<_> = self.palettes(phase).collect();
            let expand_look = |(number, look): (usize, &Look)| {
                let alpha = if look.compositing == Compositing::Translucent {
                    HALF
                } else {
                    u8::MAX
                };
                let color =
                    |index: u8| match look.tinted(palettes[look.palette][usize::from(index)]) {
                        _ if Some(index) == self.art(number).key => [0; 4],
                        [red, green, blue] => [red, green, blue, alpha],
                    };
                make(
                    number,
                    self.indices(number).into_iter().map(color).collect(),
                )
            };
            self.looks.iter().enumerate().map(expand_look).collect()
        };
        (0..self.phases).map(&mut expand_phase).collect()
    }
}

pub fn premultiplied([red, green, blue, alpha]: [u8; 4]) -> [u8; 4] {
    let scaled = |channel: u8| ((u32::from(channel) * u32::from(alpha) + 127) / 255) as u8;
    [scaled(red), scaled(green), scaled(blue), alpha]
}
