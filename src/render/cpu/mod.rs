//! The software renderer: the same bytes on every machine.

mod backdrop;
mod bands;
mod brush;
mod canvas;
mod codes;
mod covering;
mod ink;
mod job;
mod layout;
mod mapped;
mod openings;
mod projection;
mod scalar;
mod straight;

pub use canvas::{Canvas, PixelOrder};
use fearless_simd::{Level, dispatch};

use super::Camera;
use crate::asset::{RUN, Rgba};
use crate::draw::DrawList;

/// Draws into a host's pixels. Keep one for each thread, and it stops allocating.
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
    scratch: bands::Scratch,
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
            scratch: bands::Scratch::default(),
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
        // The fast renderer counts on a whole run fitting into a row.
        match self.level.filter(|_| canvas.size().x as usize >= RUN) {
            Some(level) => {
                dispatch!(level, simd => self.scratch.draw(simd, background, list, camera, canvas))
            }
            None => scalar::draw(background, list, camera, canvas),
        }
    }
}
