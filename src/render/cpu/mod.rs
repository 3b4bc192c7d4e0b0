//! The software renderer, which produces the same bytes on every machine.
//!
//! [`scalar`] defines the picture, pixel by pixel. Everything else here is a faster way to produce
//! the same bytes, and is tested against it. `docs/performance.md` has the measurements.
//!
//! # Terms
//!
//! - A *band* is 64 rows of the canvas. Each is finished before the next, so it stays in cache.
//! - A *job* is one part within one band.
//! - A part is *straight* if it maps one texel to one pixel, and *solid* if it hides what is behind
//!   it.
//! - A *tile* is 32 columns of a band. Each of its *planes* holds one byte per pixel. A *cell* is
//!   one row of a tile, and fills one vector. A *group* is half a cell.
//! - A *slot* is a palette's position in the draw list. The *encoding* says whether the planes hold
//!   only indices, or indices and slots.
//! - A *crowd* is a list whose parts overlap many layers deep.
//!
//! # Methods
//!
//! [`layout`] sorts the parts into bands, and chooses a method from the area that they cover.
//! [`bands`] carries the method out. With AVX-512 and a background colour, it prefers stacking to
//! copying. For a zoomed camera, [`zoom`] draws an unzoomed picture in this way and enlarges it.
//!
//! | Method | For | How |
//! |---|---|---|
//! | [`paint`] | A few parts, or none that is solid | Blends each part onto the canvas in turn. |
//! | [`copy`] | A room or a street in one palette | Copies images from the [`color_cache`]. |
//! | [`stack`] | A city | Writes straight, solid parts into tiles, from back to front. |
//! | [`small_palette`] | Many parts of 16 colours | Looks colours up on the way to the canvas. |
//! | [`cover`] | A crowd, or many effects | Fills tiles from the front, until they are full. |
//!
//! [`sampler`] finds the indices of parts that are not straight. After stacking or covering,
//! [`lookup`] colours each pixel of the tiles once. Covering then paints the translucent parts
//! where nothing hides them.
//!
//! A part that the chosen method cannot handle is painted, so every method gives the right picture
//! for any list.

mod avx512_table;
mod bands;
mod bits;
mod blend;
mod canvas;
mod cells;
mod color_cache;
mod copy;
mod cover;
mod footprint;
mod job;
mod layout;
mod lookup;
mod outline;
mod paint;
mod projection;
mod sampler;
mod scalar;
mod small_palette;
mod stack;
mod tables;
mod tiles;
mod zoom;

pub use canvas::{Canvas, PixelOrder};
use fearless_simd::{Level, Simd};

use self::job::kernel;
use super::Camera;
use crate::asset::Rgba;
use crate::draw::DrawList;

/// A software renderer that draws into a host's pixel buffer.
///
/// The renderer reuses its working memory, so keep one for each thread and it soon stops
/// allocating.
///
/// The renderer also caches up to 4 MiB of images as colours, which makes redrawing a room faster.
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
    /// The vector instructions to use, or `None` for the reference renderer.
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
    /// Creates a renderer that uses this processor's widest vector instructions.
    pub fn new() -> Self {
        Self::with_level(Some(Level::new()))
    }

    /// Creates the slow, scalar renderer that defines the picture, for tests to compare with.
    pub fn reference() -> Self {
        Self::with_level(None)
    }

    /// Returns a named renderer for each set of vector instructions that this processor has. This
    /// is for the project's own tests, and is not part of the API.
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
            .map(|(name, level)| (name, Self::with_level(level)))
            .collect()
    }

    fn with_level(level: Option<Level>) -> Self {
        Self {
            level,
            scratch: Box::default(),
            small: Vec::new(),
        }
    }

    /// Draws `list` over the canvas's current contents.
    pub fn draw(&mut self, list: &DrawList, camera: Camera, canvas: &mut Canvas<'_>) {
        self.render(None, list, camera, canvas);
    }

    /// Fills the canvas with `background`, a premultiplied colour, and draws `list` over it. This
    /// is faster than clearing the canvas first.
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
        // `$wide` is true for AVX-512.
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
