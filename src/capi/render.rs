//! The function that draws a list into the host's pixel buffer.

use std::cell::RefCell;
use std::ffi::c_void;

use super::boundary::{buffer, call, enum_value, non_null};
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

/// The host's pixel buffer. Each pixel has four bytes, and rows run from top to bottom. Alpha is
/// premultiplied, which makes no difference where it is 255.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct RetrocelCanvas {
    /// A pointer to the top-left pixel.
    pub pixels: *mut c_void,
    /// The size of the buffer at `pixels`, in bytes.
    pub length: usize,
    /// The width in pixels.
    pub width: u32,
    /// The height in pixels.
    pub height: u32,
    /// The number of bytes from one row to the next, or 0 if the rows have no padding. Padding is
    /// never written.
    pub stride: usize,
    /// The byte order, which is a RetrocelPixelOrder.
    pub order: u32,
}

/// The region of the world that a canvas shows.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct RetrocelCamera {
    /// The x of the world pixel at the canvas's top left.
    pub x: i32,
    /// The y of the world pixel at the canvas's top left.
    pub y: i32,
    /// The side of the square that each world pixel is drawn as. 0 counts as 1.
    pub zoom: u32,
}

pub(super) fn camera_or_origin(camera: Option<&RetrocelCamera>) -> Camera {
    let RetrocelCamera { x, y, zoom } = camera.copied().unwrap_or_default();
    Camera::at([x, y]).zoomed(zoom)
}

/// A colour. Its alpha is premultiplied in a background, and straight in a palette.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct RetrocelColor {
    /// The red channel.
    pub red: u8,
    /// The green channel.
    pub green: u8,
    /// The blue channel.
    pub blue: u8,
    /// The alpha channel, in which 255 is opaque.
    pub alpha: u8,
}

thread_local! {
    /// Each thread has its own renderer and scratch memory, so several threads can draw one list at
    /// once.
    static RENDERER: RefCell<CpuRenderer> = RefCell::new(CpuRenderer::new());
}

/// Draws a list into a canvas on the CPU. If `camera` is NULL, the world's origin is at the top
/// left. If `background` is NULL, the list is drawn over the canvas's current contents. Otherwise
/// the canvas is first filled with that premultiplied colour.
/// Fails with RETROCEL_STATUS_ARGUMENT if the canvas's length or stride is too small for its size,
/// a side is over 16,777,216 pixels, or its order is not a RetrocelPixelOrder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn retrocel_list_render(
    list: Option<&RetrocelList>,
    canvas: Option<&RetrocelCanvas>,
    camera: Option<&RetrocelCamera>,
    background: Option<&RetrocelColor>,
) -> RetrocelStatus {
    call(|| {
        let (list, canvas) = (&non_null(list, "list")?.0, *non_null(canvas, "canvas")?);
        let orders = [
            (RetrocelPixelOrder::Rgba as u32, PixelOrder::Rgba),
            (RetrocelPixelOrder::Bgra as u32, PixelOrder::Bgra),
        ];
        let order = enum_value(canvas.order, "RetrocelPixelOrder", orders)?;
        // SAFETY: The caller guarantees that each buffer is null or has its stated length.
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
        // A thread that is exiting may already have dropped its renderer.
        RENDERER
            .try_with(|renderer| draw(&mut renderer.borrow_mut()))
            .unwrap_or_else(|_| draw(&mut CpuRenderer::new()));
        Ok(())
    })
}
