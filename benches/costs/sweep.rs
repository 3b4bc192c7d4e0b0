//! Looks for performance cliffs in the CPU renderer, by varying one parameter at a time over its
//! whole range.

use std::time::{Duration, Instant};

use retrocel::glam::{Affine2, IVec2, UVec2, Vec2};
use retrocel::{
    ArtBuilder, ArtPart, Blend, Camera, Canvas, CpuRenderer, DrawList, Image, Opacity, Palette,
    Part, PixelOrder, Player, Rect, Shot, TickRate, Tint,
};
use retrocel_fixtures::Rng;

/// In the measure of work, a part counts as this many pixels, besides those that it covers.
const PART_PIXELS: f64 = 256.0;

/// Discs that are scattered over a rectangle of the world.
#[derive(Clone, Copy)]
struct Scene {
    world: UVec2,
    zoom: u32,
    parts: u32,
    side: u32,
    colors: u32,
    images: u32,
    palettes: u32,
    /// One part in this many is translucent. A value of 0 means none.
    translucent_every: u32,
    blend: Blend,
    /// The number of parts drawn by players whose tint changes in every display frame.
    tinted: u32,
    transform: Option<Affine2>,
    /// The number of extra parts that lie out of view.
    offscreen: u32,
    order: PixelOrder,
    clears: bool,
    /// Whether the canvas has finer detail than the zoom.
    is_detailed: bool,
    /// `Some(fine)` draws the scene through a `Shot` with that setting.
    shot: Option<bool>,
}

const PLAIN: Scene = Scene {
    world: UVec2::new(960, 540),
    zoom: 1,
    parts: 1500,
    side: 32,
    colors: 255,
    images: 16,
    palettes: 1,
    translucent_every: 0,
    blend: Blend::Normal,
    tinted: 0,
    transform: None,
    offscreen: 0,
    order: PixelOrder::Bgra,
    clears: true,
    is_detailed: false,
    shot: None,
};
const SMALL: Scene = Scene {
    world: UVec2::new(480, 270),
    ..PLAIN
};
const DISCS: Scene = Scene {
    side: 48,
    translucent_every: 1,
    ..SMALL
};
const CROWD: Scene = Scene {
    world: UVec2::new(1920, 1080),
    parts: 12_000,
    side: 48,
    ..PLAIN
};

/// One parameter to vary: its name, its values, and a function that makes the scene for a value.
type Axis = (&'static str, &'static [u32], fn(u32) -> Scene);

const ZOOMS: &[u32] = &[1, 2, 3, 4, 6, 8];
const COUNTS: &[u32] = &[1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 1500];
const SHARES: &[u32] = &[0, 1500, 512, 256, 128, 64, 32, 16, 8, 4, 2, 1];
const AXES: [Axis; 24] = [
    ("zoom, translucent", ZOOMS, |zoom| Scene { zoom, ..DISCS }),
    ("zoom, solid", ZOOMS, |zoom| Scene { zoom, ..SMALL }),
    ("zoom, translucent over the canvas", ZOOMS, |zoom| Scene {
        zoom,
        clears: false,
        ..DISCS
    }),
    ("zoom, solid over the canvas", ZOOMS, |zoom| Scene {
        zoom,
        clears: false,
        ..SMALL
    }),
    ("zoom of a shot", ZOOMS, |zoom| Scene {
        zoom,
        shot: Some(false),
        ..rotated(30, 100)
    }),
    ("zoom of a fine shot", ZOOMS, |zoom| Scene {
        zoom,
        shot: Some(true),
        ..rotated(30, 100)
    }),
    (
        "parts",
        &[32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16_384],
        |parts| Scene { parts, ..PLAIN },
    ),
    (
        "parts of 16 colours",
        &[32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16_384],
        |parts| Scene {
            parts,
            colors: 15,
            palettes: 8,
            ..PLAIN
        },
    ),
    (
        "part size",
        &[1, 2, 4, 8, 16, 32, 64, 128, 256, 512],
        |side| Scene { side, ..PLAIN },
    ),
    ("colours", &[2, 15, 16, 128, 255, 256], |colors| Scene {
        colors,
        ..PLAIN
    }),
    ("palettes", COUNTS, |palettes| Scene { palettes, ..PLAIN }),
    (
        "palettes in a crowd",
        &[1, 2, 50, 200, 400, 800, 1500, 3000, 6000, 12_000],
        |palettes| Scene { palettes, ..CROWD },
    ),
    ("images", COUNTS, |images| Scene { images, ..PLAIN }),
    ("one translucent in", SHARES, |translucent_every| Scene {
        translucent_every,
        ..PLAIN
    }),
    (
        "one translucent in a crowd's",
        SHARES,
        |translucent_every| Scene {
            translucent_every,
            parts: 6000,
            ..PLAIN
        },
    ),
    (
        "one translucent over detail in",
        SHARES,
        |translucent_every| Scene {
            translucent_every,
            zoom: 4,
            clears: false,
            is_detailed: true,
            ..SMALL
        },
    ),
    ("one additive in", SHARES, |translucent_every| Scene {
        translucent_every,
        blend: Blend::Additive,
        ..PLAIN
    }),
    ("tinted", COUNTS, |tinted| Scene { tinted, ..PLAIN }),
    (
        "scale in percent",
        &[12, 25, 50, 71, 100, 141, 200, 400],
        |percent| rotated(0, percent),
    ),
    ("degrees", &[0, 1, 15, 45, 89, 90, 180], |degrees| {
        rotated(degrees, 100)
    }),
    (
        "width at one area",
        &[8, 16, 32, 64, 256, 1024, 4096, 16_384, 32_768],
        |width| Scene {
            world: UVec2::new(width, (1 << 19) / width),
            ..PLAIN
        },
    ),
    ("RGBA in place of BGRA", &[0, 1], |rgba| Scene {
        order: [PixelOrder::Bgra, PixelOrder::Rgba][rgba as usize],
        ..PLAIN
    }),
    ("over the canvas", &[0, 1], |over| Scene {
        clears: over == 0,
        ..PLAIN
    }),
    (
        "parts out of view",
        &[0, 1500, 6000, 24_000, 96_000],
        |offscreen| Scene { offscreen, ..PLAIN },
    ),
];

fn rotated(degrees: u32, percent: u32) -> Scene {
    let (scale, angle) = (
        Vec2::splat(percent as f32 / 100.0),
        (degrees as f32).to_radians(),
    );
    Scene {
        transform: Some(Affine2::from_scale_angle_translation(
            scale,
            angle,
            Vec2::ZERO,
        )),
        parts: 500,
        ..SMALL
    }
}

/// Prints the milliseconds per display frame for each value. A `!` marks a cliff: the time grew by
/// over three times while the work at most doubled, or otherwise by over 1.5 times as much as the
/// work grew.
pub fn run() {
    let only = std::env::var("AXIS").unwrap_or_default();
    for (name, values, scene) in AXES.into_iter().filter(|it| it.0.starts_with(&only)) {
        let mut earlier = None;
        print!("{name}:");
        for &value in values {
            let (millis, work) = measure(scene(value));
            let is_cliff =
                earlier
                    .replace((millis, work))
                    .is_some_and(|(time, less): (f64, f64)| {
                        millis / time > 1.5 * (work / less).max(2.0)
                    });
            print!("  {value}: {millis:.3}{}", if is_cliff { "!" } else { "" });
        }
        println!();
    }
}

fn disc(rng: &mut Rng, Scene { side, colors, .. }: Scene) -> Image {
    let first = rng.below(256) as u32;
    let places = (0..side * side).map(|n| UVec2::new(n % side, n / side));
    let is_drawn =
        |place: UVec2| (place.as_vec2() + 0.5 - side as f32 / 2.0).length() <= side as f32 / 2.0;
    let indices = Vec::from_iter((0..side * side).map(|n| ((first + n / 2) % colors) as u8));
    Image::masked(side, side, &indices, &Vec::from_iter(places.map(is_drawn))).unwrap()
}

fn player_of(image: &Image, palette: &Palette) -> Player {
    let mut art = ArtBuilder::new(TickRate::new(60, 1).unwrap());
    art.add_frame(&[ArtPart::new(image, palette)], &[]).unwrap();
    Player::new(&art.finish().unwrap())
}

/// Returns the shortest time in milliseconds for listing and drawing the scene, and the work in
/// pixels.
fn measure(scene: Scene) -> (f64, f64) {
    let rng = &mut Rng::new(1);
    let images = Vec::from_iter((0..scene.images).map(|_| disc(rng, scene)));
    let palette =
        |n: u32| Palette::new((0..=255).map(|index| [index, n as u8, (n >> 8) as u8, 255]));
    let palettes = Vec::from_iter((0..scene.palettes).map(palette));
    let mut players =
        Vec::from_iter((0..scene.tinted).map(|_| player_of(&images[0], &palettes[0])));
    let place = |n| {
        let centre = scene
            .world
            .to_array()
            .map(|side| rng.below(side as usize) as i32);
        let away = if n < scene.parts { 0 } else { 1 << 20 };
        IVec2::from(centre) - scene.side as i32 / 2 + away
    };
    let places = Vec::from_iter((0..scene.parts + scene.offscreen).map(place));
    let (size, view) = (
        scene.world * scene.zoom,
        Rect::new(0, 0, scene.world.x, scene.world.y),
    );
    let (mut list, mut renderer) = (DrawList::new(), CpuRenderer::new());
    let mut pixels = vec![0; size.element_product() as usize * 4];
    let (began, mut shortest, mut frame) = (Instant::now(), Duration::MAX, 0);
    while frame < 5 || began.elapsed() < Duration::from_millis(60) {
        let start = Instant::now();
        list.clear();
        for (n, place) in places.iter().map(|place| place + frame % 8).enumerate() {
            if let Some(player) = players.get_mut(n) {
                player.set_tint(Tint::new([n as u8, (n >> 8) as u8, frame as u8], 99));
                player.set_position(place);
                player.draw(&mut list);
                continue;
            }
            let part = Part::new(&images[n % images.len()], &palettes[n % palettes.len()]);
            let part = scene
                .transform
                .map_or(part, |it| part.transformed(it))
                .translated(place);
            list.push(match (n as u32).checked_rem(scene.translucent_every) {
                Some(0) => part
                    .with_opacity(Opacity::from_256ths(128))
                    .with_blend(scene.blend),
                _ => part,
            });
        }
        if scene.is_detailed {
            pixels[0] = !pixels[4];
        }
        let canvas = &mut Canvas::new(&mut pixels, size.x, size.y, scene.order).unwrap();
        let camera = Camera::default().zoomed(scene.zoom);
        match (scene.shot, scene.clears) {
            (Some(fine), _) => drop(
                Shot::new(view)
                    .zoomed(scene.zoom)
                    .fine(fine)
                    .draw(&list)
                    .unwrap(),
            ),
            (None, true) => renderer.draw_on([9, 9, 9, 255], &list, camera, canvas),
            (None, false) => renderer.draw(&list, camera, canvas),
        }
        (shortest, frame) = (shortest.min(start.elapsed()), frame + 1);
    }
    let covered = list.parts().map(|part| {
        part.bounds()
            .intersection(view)
            .size()
            .as_dvec2()
            .element_product()
    });
    let samples = if scene.shot == Some(true) {
        scene.zoom.pow(2)
    } else {
        1
    };
    let work = covered.sum::<f64>() * f64::from(samples)
        + f64::from(size.element_product())
        + PART_PIXELS * places.len() as f64;
    (shortest.as_secs_f64() * 1000.0, work)
}
