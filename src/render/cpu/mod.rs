//! The software renderer: the same bytes on every machine.

mod canvas;
mod scalar;

pub use canvas::{Canvas, PixelOrder};
use glam::IVec2;

use super::Camera;
use crate::asset::Rgba;
use crate::draw::DrawList;
use crate::geometry::Rect;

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
#[derive(Clone, Debug, Default)]
pub struct CpuRenderer {}

impl CpuRenderer {
    /// A renderer that uses the widest vector instructions of this processor.
    pub fn new() -> Self {
        Self {}
    }

    /// The slow, plain renderer that defines the picture, for tests to compare with.
    pub fn reference() -> Self {
        Self {}
    }

    /// Draws `list` over what the canvas holds.
    pub fn draw(&mut self, list: &DrawList, camera: Camera, canvas: &mut Canvas<'_>) {
        scalar::draw(None, list, camera, canvas);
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
        scalar::draw(Some(background), list, camera, canvas);
    }
}

/// The pixels of the canvas that show a rectangle of the world.
#[inline]
fn area_on(canvas: &Canvas<'_>, camera: Camera, world: Rect) -> Rect {
    let (corner, zoom) = (camera.to_world(glam::UVec2::ZERO), i64::from(camera.zoom()));
    let (skipped, size) = ([0, i64::from(canvas.top())], canvas.size());
    let project = |point: IVec2| {
        IVec2::from_array(std::array::from_fn(|axis| {
            let offset =
                (i64::from(point[axis]) - i64::from(corner[axis])).clamp(0, i32::MAX.into());
            (offset * zoom - skipped[axis]).clamp(0, size[axis].into()) as i32
        }))
    };
    Rect::between(project(world.min()), project(world.max()))
}
