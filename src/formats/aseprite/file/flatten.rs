//! Blends each frame's visible cels into one picture, so that it fades and flashes as a whole.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::Read;

use aseprite_loader::binary::chunks::cel::{CelChunk, CelContent};
use aseprite_loader::binary::color_depth::ColorDepth;
use aseprite_loader::binary::header::Header;
use aseprite_loader::binary::image::Image;
use flate2::bufread::ZlibDecoder;
use glam::IVec2;

use super::layers::{self, VisibleLayer, multiply_alpha};
use super::parse::{Document, Frame};
use crate::asset::{AssetBuilder, Rgba};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::aseprite::invalid;
use crate::formats::aseprite::sprite::Picture;
use crate::geometry::Rect;
use crate::limits::Limits;

/// Returns each frame's picture, and its place on the canvas.
pub(super) fn pictures(
    document: &Document<'_>,
    limits: &Limits,
    builder: &mut AssetBuilder,
) -> Result<Vec<(Picture, IVec2)>> {
    let (wide, high) = (document.header.pixel_width, document.header.pixel_height);
    if wide != high && wide.min(high) > 0 {
        let message = format!("its pixels have the ratio {wide}:{high}, and are drawn square");
        builder.warn(Warning::skipped(message));
    }
    let mut flattener = Flattener {
        document,
        limits,
        layers: layers::visible(document, builder)?,
        palette: [[0; 4]; 256],
        images: HashMap::new(),
        cache: HashMap::new(),
    };
    let picture = |(number, frame)| {
        (flattener.picture(number, frame, builder))
            .map_err(|error| error.within(format_args!("frame {number}")))
    };
    (0..=u16::MAX).zip(&document.frames).map(picture).collect()
}

/// A cel as it is drawn. Frames with equal lists of these look the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Cel {
    layer: u16,
    /// The frame that stores the cel's pixels, which is an earlier frame if the cel is linked.
    source_frame: u16,
    corner: IVec2,
    opacity: u8,
    is_background: bool,
}

struct Flattener<'a> {
    document: &'a Document<'a>,
    limits: &'a Limits,
    layers: Vec<Option<VisibleLayer>>,
    palette: [Rgba; 256],
    /// The source frame and the pixels of each visible cel so far, by layer and frame.
    images: HashMap<(u16, u16), (u16, &'a Image<'a>)>,
    /// The pictures that were made since the palette last changed.
    cache: HashMap<Vec<Cel>, (Picture, IVec2)>,
}

impl<'a> Flattener<'a> {
    fn picture(
        &mut self,
        number: u16,
        frame: &'a Frame<'a>,
        builder: &mut AssetBuilder,
    ) -> Result<(Picture, IVec2)> {
        if !frame.colors.is_empty() {
            self.cache = HashMap::new();
        }
        for &(index, color) in &frame.colors {
            self.palette[usize::from(index)] = color;
        }
        builder.reserve_records("cels", frame.cels.len() as u64)?;
        let mut stored = Vec::from_iter(&frame.cels);
        // A z-index moves a cel by that many layers, and also breaks ties.
        stored.sort_by_key(|it| {
            (
                i32::from(it.layer_index) + i32::from(it.z_index),
                it.z_index,
            )
        });
        let cels = stored.iter().map(|cel| self.resolve(number, cel));
        let cels: Vec<_> = cels.filter_map(Result::transpose).collect::<Result<_>>()?;
        if let Some(picture) = self.cache.get(&cels) {
            return Ok(picture.clone());
        }
        let picture = self.flatten(&cels, builder)?;
        self.cache.insert(cels, picture.clone());
        Ok(picture)
    }

    /// Follows the cel's link, if it has one. Returns `None` for a cel that is not visible.
    fn resolve(&mut self, frame: u16, cel: &'a CelChunk<'a>) -> Result<Option<Cel>> {
        let (layer, count) = (cel.layer_index, self.layers.len());
        let absent = || invalid(format_args!("a cel is in layer {layer} of {count}"));
        let Some(shown) = *self.layers.get(usize::from(layer)).ok_or_else(absent)? else {
            return Ok(None);
        };
        let (source_frame, image) = match &cel.content {
            CelContent::Image(image) => Ok((frame, image)),
            CelContent::LinkedCel { frame_position } => {
                let linked = self.images.get(&(layer, *frame_position)).copied();
                linked.ok_or_else(|| {
                    invalid(format_args!(
                        "its cel is linked to frame {frame_position}, which has no earlier one"
                    ))
                })
            }
            _ => Err(Error::new(
                ErrorKind::Unsupported,
                "its cel is neither a picture nor a link",
            )),
        }
        .map_err(|error| self.in_layer(layer, error))?;
        if self
            .images
            .insert((layer, frame), (source_frame, image))
            .is_some()
        {
            return Err(self.in_layer(layer, invalid("it has two cels")));
        }
        Ok(Some(Cel {
            layer,
            source_frame,
            corner: IVec2::new(cel.x.into(), cel.y.into()),
            opacity: multiply_alpha(shown.opacity, cel.opacity),
            is_background: shown.is_background,
        }))
    }

    fn flatten(&self, cels: &[Cel], builder: &mut AssetBuilder) -> Result<(Picture, IVec2)> {
        let Header { width, height, .. } = self.document.header;
        let canvas = Rect::new(0, 0, width.into(), height.into());
        let (mut area, mut largest) = (Rect::default(), 0);
        for cel in cels {
            let bounds = self.bounds(cel);
            (builder.reserve_images("its cel", 1, bounds.size().x, bounds.size().y))
                .map_err(|error| self.in_layer(cel.layer, error))?;
            area = area.union(bounds.intersection(canvas));
            largest = largest.max(bounds.area());
        }
        let size = area.size();
        (self.limits).check_sides("the picture", size.x.into(), size.y.into())?;
        (self.limits).check_item("the picture in full colour", 4 * (area.area() + largest))?;
        let mut pixels = vec![[0; 4]; area.area() as usize];
        for cel in cels {
            (self.draw(cel, &mut pixels, area)).map_err(|error| self.in_layer(cel.layer, error))?;
        }
        let parts = builder.add_rgba(&pixels, size.x, Rect::new(0, 0, size.x, size.y))?;
        Ok((parts.into(), area.min()))
    }

    /// Draws a cel on `pixels`, which cover `area`.
    fn draw(&self, cel: &Cel, pixels: &mut [Rgba], area: Rect) -> Result<()> {
        let (header, bounds) = (&self.document.header, self.bounds(cel));
        let depth = usize::from(header.color_depth.bpp() / 8);
        let stored = unpacked(self.image(cel), depth)?;
        let color = |stored: &[u8]| match (header.color_depth, stored) {
            (ColorDepth::Rgba, &[red, green, blue, alpha]) => [red, green, blue, alpha],
            (ColorDepth::Grayscale, &[grey, alpha]) => [grey, grey, grey, alpha],
            (_, &[index]) if cel.is_background || index != header.transparent_index => {
                self.palette[usize::from(index)]
            }
            _ => [0; 4],
        };
        let shown = bounds.intersection(area);
        if shown.is_empty() {
            return Ok(());
        }
        for y in shown.min().y..shown.max().y {
            let start_in = |rect: Rect| {
                let offset = (IVec2::new(shown.min().x, y) - rect.min()).as_uvec2();
                offset.y as usize * rect.size().x as usize + offset.x as usize
            };
            let row = &mut pixels[start_in(area)..][..shown.size().x as usize];
            let source = stored[start_in(bounds) * depth..].chunks_exact(depth);
            for (pixel, stored) in row.iter_mut().zip(source) {
                *pixel = over(*pixel, color(stored), cel.opacity);
            }
        }
        Ok(())
    }

    fn image(&self, cel: &Cel) -> &'a Image<'a> {
        self.images[&(cel.layer, cel.source_frame)].1
    }

    fn bounds(&self, cel: &Cel) -> Rect {
        let (image, IVec2 { x, y }) = (self.image(cel), cel.corner);
        Rect::new(x, y, image.width.into(), image.height.into())
    }

    fn in_layer(&self, layer: u16, error: Error) -> Error {
        let name = self.document.layers[usize::from(layer)].name;
        error.within(format_args!("layer \"{name}\""))
    }
}

/// Returns a cel's unpacked bytes. No more are unpacked than the cel's size requires, whatever the
/// stream holds.
fn unpacked<'a>(image: &Image<'a>, depth: usize) -> Result<Cow<'a, [u8]>> {
    let (width, height) = (image.width, image.height);
    let len = usize::from(width) * usize::from(height) * depth;
    let wrong_size = || {
        invalid(format_args!(
            "its cel does not hold {width}x{height} pixels"
        ))
    };
    if !image.compressed {
        return image.data.get(..len).map(Cow::from).ok_or_else(wrong_size);
    }
    let mut bytes = Vec::with_capacity(len + 1);
    // Asking for one extra byte reaches the checksum, or shows that the stream is too long.
    let mut stream = ZlibDecoder::new(image.data).take(len as u64 + 1);
    match stream.read_to_end(&mut bytes) {
        Ok(read) if read == len => Ok(bytes.into()),
        Ok(_) => Err(wrong_size()),
        Err(error) => Err(invalid(format_args!("its cel does not unpack: {error}"))),
    }
}

/// Blends two colours with straight alpha in the normal mode.
fn over(below: Rgba, above: Rgba, opacity: u8) -> Rgba {
    let cover = multiply_alpha(above[3], opacity);
    match (cover, below[3]) {
        (0, _) => below,
        (u8::MAX, _) | (_, 0) => [above[0], above[1], above[2], cover],
        (_, behind) => {
            let alpha = cover + (behind - multiply_alpha(behind, cover));
            let mix = |channel: usize| {
                let (from, to) = (i32::from(below[channel]), i32::from(above[channel]));
                (from + (to - from) * i32::from(cover) / i32::from(alpha)) as u8
            };
            [mix(0), mix(1), mix(2), alpha]
        }
    }
}
