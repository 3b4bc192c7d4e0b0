//! The software renderer: the same bytes on every machine.
//!
//! [`scalar`] defines the picture, pixel by pixel. All else here is a faster way to the same bytes,
//! and is tested equal to it. `docs/performance.md` has the figures.
//!
//! # Words
//!
//! - A *band* is 64 rows of the canvas, finished before the next so that it stays in cache.
//! - A *job* is one part within one band.
//! - A part is *straight* if it has one texel to a pixel, and *solid* if it hides what is behind.
//! - A *tile* is 32 columns of a band, at a byte a pixel in each of its *planes*. A *cell* is one row
//!   of a tile, and one vector. A *group* is half a cell.
//! - A *coding* says what the planes hold: indices, or indices and the *slots* of their palettes.
//! - An *ink* combines a group's colours with the pixels behind.
//!
//! # Methods
//!
//! [`layout`] sorts the parts into bands and chooses a method from how much they cover. [`bands`]
//! carries it out. With AVX-512, on a background it stacks rather than copies. Under a zoom, [`zoom`] has
//! all this done on a small picture, and enlarges that.
//!
//! | Method | For | How |
//! |---|---|---|
//! | Paint | A few parts, or none that is solid | [`painting`] inks each on the canvas in turn. [`sampler`] finds the indices of those that are not straight |
//! | Copy | A room or a street in one palette | [`shelf`] keeps the images in colour between pictures, and [`copying`] puts them down |
//! | Stack | A city | [`stacking`] piles the straight, solid parts into tiles, and [`lookup`] colours each pixel once |
//! | Permute | A swarm of 16 colours | [`permuting`] looks each part up on its way to the canvas |
//! | Cover | A crowd, or many effects | [`covering`] fills the tiles from the front and stops when they are full. After the lookup, translucent parts are painted where nothing hides them |
//!
//! Whatever a method cannot take is painted, so each gives the right picture for any list.

mod bands;
mod bits;
mod canvas;
mod cells;
mod copying;
mod covering;
mod footprint;
mod ink;
mod job;
mod layout;
mod lookup;
mod outline;
mod painting;
mod permutes;
mod permuting;
mod projection;
mod sampler;
mod scalar;
mod shelf;
mod stacking;
mod tables;
mod tiles;
mod zoom;

pub use canvas::{Canvas, PixelOrder};
use fearless_simd::{Level, Simd};

use self::job::kernel;
use super::Camera;
use crate::asset::Rgba;
use crate::draw::DrawList;

/// Draws into a host's pixels. Keep one for each thread, and it stops allocating.
///
/// It also keeps up to 4 MiB of images in colour, which makes the next picture of a room quicker.
///
/// ```
/// use retrocel::{Camera, Canvas, CpuRenderer, DrawList, Game, PixelOrder, Player};
///
/// let mut list = DrawList::new();
/// Player::new(&Game::demo().load("castlevania/knight")?).draw(&mut list);
/// let mut pixels = vec![0; 128 * 128 * 4];
/// let mut canvas = Canvas::new(&mut pixels, 128, 128, PixelOrder::Bgra)?;
/// CpuRenderer::new().draw(&list, Camera::at([-64, -96]), &mut canvas);
/// assert!(pixels.contains(&255));
/// # Ok::<(), retrocel::Error>(())
/// ```
#[derive(Clone)]
pub struct CpuRenderer {
    /// `None` for the reference.
    level: Option<Level>,
    scratch: Box<bands::Scratch>,
    /// A strip of a zoomed picture, before it is enlarged.
    small: Vec<Rgba>,
}

impl Default for CpuRenderer {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for CpuRenderer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("CpuRenderer")
            .field("level", &self.level)
            .finish_non_exhaustive()
    }
}

impl CpuRenderer {
    /// A renderer that uses the widest vector instructions of this processor.
    pub fn new() -> Self {
        Self::at(Some(Level::new()))
    }

    /// The slow, plain renderer that defines the picture, for tests to compare with.
    pub fn reference() -> Self {
        Self::at(None)
    }

    /// A renderer for each set of vector instructions that this processor has, with the set's
    /// name, for the project's own tests. It is not part of the API.
    #[doc(hidden)]
    pub fn each_kind() -> Vec<(&'static str, Self)> {
        let best = Level::new();
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let levels = [
            ("AVX-512", best.as_avx512().map(Level::Avx512)),
            ("AVX2", best.as_avx2().map(Level::Avx2)),
            ("SSE4.2", best.as_sse4_2().map(Level::Sse4_2)),
            ("baseline", Some(Level::baseline())),
        ];
        #[cfg(target_arch = "aarch64")]
        let levels = [("NEON", best.as_neon().map(Level::Neon))];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
        let levels = [("baseline", Some(best))];
        let present = levels.into_iter().filter(|(_, level)| level.is_some());
        present
            .map(|(name, level)| (name, Self::at(level)))
            .collect()
    }

    fn at(level: Option<Level>) -> Self {
        Self {
            level,
            scratch: Box::default(),
            small: Vec::new(),
        }
    }

    /// Draws `list` over what the canvas holds.
    pub fn draw(&mut self, list: &DrawList, camera: Camera, canvas: &mut Canvas<'_>) {
        self.render(None, list, camera, canvas);
    }

    /// Replaces what the canvas holds with `list` on a premultiplied `background`.
    /// This is faster than clearing first.
    pub fn draw_on(
        &mut self,
        background: Rgba,
        list: &DrawList,
        camera: Camera,
        canvas: &mut Canvas<'_>,
    ) {
        self.render(Some(background), list, camera, canvas);
    }

    fn render(
        &mut self,
        background: Option<Rgba>,
        list: &DrawList,
        camera: Camera,
        canvas: &mut Canvas<'_>,
    ) {
        let Some(level) = self.level.filter(|_| canvas.size().min_element() > 0) else {
            return scalar::draw(background, list, camera, canvas);
        };
        // `$wide` is for AVX-512.
        macro_rules! draw_with {
            ($simd:ident, $wide:literal) => {{
                let Self { scratch, small, .. } = self;
                let draw = &mut |background, parts, camera, canvas: &mut Canvas<'_>| {
                    let scratch = &mut **scratch;
                    kernel!($simd, {
                        scratch.draw::<_, $wide>($simd, background, (list, parts), camera, canvas)
                    })
                };
                match camera.zoom() {
                    1 => draw(background, 0..list.entries().len(), camera, canvas),
                    _ => zoom::draw_zoomed($simd, (background, list, camera), canvas, small, draw),
                }
            }};
        }
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        match (
            level.as_avx512(),
            level.as_avx2(),
            level.as_sse4_2(),
            level.as_sse2(),
        ) {
            (Some(simd), ..) => draw_with!(simd, true),
            (_, Some(simd), ..) => draw_with!(simd, false),
            (.., Some(simd), _) => draw_with!(simd, false),
            (.., Some(simd)) => draw_with!(simd, false),
            _ => scalar::draw(background, list, camera, canvas),
        }
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        fearless_simd::dispatch!(level, simd => draw_with!(simd, false));
    }
}
