//! Drawing into the host's pixels.

use std::cell::RefCell;
use std::ffi::c_void;

use super::boundary::{buffer, call, chosen, given};
use super::list::RetrocelList;
use super::status::RetrocelStatus;
use crate::{Camera, Canvas, CpuRenderer, PixelOrder};

/// The order of a pixel's four bytes in memory.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub enum RetrocelPixelOrder {
    /// Red, green, blue, alpha.
    Rgba = 0,
    /// Blue, green, red, alpha: a little-endian 0xAARRGGBB.
    Bgra = 1,
}

/// The host's pixels: four bytes each, in rows from the top.
/// Alpha is premultiplied, which makes no difference where it is 255.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct RetrocelCanvas {
    /// The top-left pixel.
    pub pixels: *mut c_void,
    /// The bytes at `pixels`.
    pub length: usize,
    /// Pixels in a row.
    pub width: u32,
    /// Rows.
    pub height: u32,
    /// The bytes from one row to the next, or 0 for rows with no gap. A gap is left alone.
    pub stride: usize,
    /// A RetrocelPixelOrder.
    pub order: u32,
}

/// Which part of the world a canvas shows.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct RetrocelCamera {
    /// The pixel of the world at the canvas's top left, across...
    pub x: i32,
    /// ...and down.
    pub y: i32,
    /// The side of the square that each pixel of the world becomes. 0 counts as 1.
    pub zoom: u32,
}

pub(super) fn camera_or_origin(camera: Option<&RetrocelCamera>) -> Camera {
    let RetrocelCamera { x, y, zoom } = camera.copied().unwrap_or_default();
    Camera::at([x, y]).zoomed(zoom)
}

/// A colour, with alpha premultiplied.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct RetrocelColor {
    /// Red.
    pub red: u8,
    /// Green.
    pub green: u8,
    /// Blue.
    pub blue: u8,
    /// Alpha: 255 is opaque.
    pub alpha: u8,
}

thread_local! {
    /// Its scratch memory is kept apart from the list, so that threads can draw one list at once.
    static RENDERER: RefCell<CpuRenderer> = RefCell::new(CpuRenderer::new());
}

/// Draws a list on the CPU. `camera` may be NULL, for the world's origin at the top left.
/// `background` may be NULL, to draw over what the canvas holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_list_render(
    list: Option<&RetrocelList>,
    canvas: Option<&RetrocelCanvas>,
    camera: Option<&RetrocelCamera>,
    background: Option<&RetrocelColor>,
) -> RetrocelStatus {
    call(|| {
        let (list, canvas) = (&given(list, "list")?.0, *given(canvas, "canvas")?);
        let orders = [
            (RetrocelPixelOrder::Rgba as u32, PixelOrder::Rgba),
            (RetrocelPixelOrder::Bgra as u32, PixelOrder::Bgra),
        ];
        let order = chosen(canvas.order, "RetrocelPixelOrder", orders)?;
        // SAFETY: the caller's promise about buffers.
        let pixels = unsafe { buffer(canvas.pixels, canvas.length, "canvas->pixels") }?;
        let mut canvas = match canvas.stride {
            0 => Canvas::new(pixels, canvas.width, canvas.height, order),
            stride => Canvas::with_stride(pixels, canvas.width, canvas.height, stride, order),
        }?;
        let camera = camera_or_origin(camera);
        let background = background.map(|it| [it.red, it.green, it.blue, it.alpha]);
        let mut draw = |renderer: &mut CpuRenderer| match background {
            Some(background) => renderer.draw_on(background, list, camera, &mut canvas),
            None => renderer.draw(list, camera, &mut canvas),
        };
        // A thread that is ending may have dropped its own.
        RENDERER
            .try_with(|renderer| draw(&mut renderer.borrow_mut()))
            .unwrap_or_else(|_| draw(&mut CpuRenderer::new()));
        Ok(())
    })
}
