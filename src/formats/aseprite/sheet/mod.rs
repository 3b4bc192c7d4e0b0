//! Sprite sheets with Aseprite's JSON, and the PNGs beside it.

mod json;
mod packs;
mod page;

use std::collections::hash_map::{Entry, HashMap};

use glam::{IVec2, UVec2};

use super::invalid;
use super::slices::{Key, Slice, Slices};
use super::sprite::{Picture, Sprite, Timing};
use super::tags::Tag;
use crate::asset::{Asset, AssetBuilder};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::Rect;
use crate::limits::Limits;
use crate::options::Options;
use crate::source::{Folder, Located, Source};
use crate::time::{TickRate, Ticks};
use page::Page;

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
/// A sheet is recognised by the keys within this many bytes of its start.
const HEAD_BYTES: u64 = 4096;
/// The text and what is parsed from it take at most this many times the text's size.
const MAX_EXPANSION: u64 = 4;

/// Returns whether the file starts like a sheet's JSON. Only the start is tested, so that a broken
/// sheet is still recognised. Other programs' atlases have the same rectangles, but no durations.
pub(super) fn is_sheet(file: &Source) -> Result<bool> {
    let start = file.peek(0, 16)?;
    if !without_bom(&start).trim_ascii_start().starts_with(b"{") {
        return Ok(false);
    }
    let mut head = file.peek(0, HEAD_BYTES)?;
    head.retain(|byte| !byte.is_ascii_whitespace());
    let head = String::from_utf8_lossy(&head);
    let has_all = |texts: &[&str]| texts.iter().all(|text| head.contains(text));
    let has_frames = has_all(&["\"frames\":", "\"frame\":{", "\"w\":", "\"duration\":"]);
    let has_maker = ["\"app\":\"retrocel\"", "aseprite.org/\""]
        .iter()
        .any(|maker| has_all(&["\"meta\":{", maker, "\"image\":"]));
    Ok((has_frames || has_maker) && !packs::is_further_pack(&head))
}

fn without_bom(text: &[u8]) -> &[u8] {
    text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text)
}

pub(super) struct Sheet {
    /// The folder that holds the pages. A sheet may have more pages than can be kept open.
    folder: Option<Folder>,
    pages: Vec<json::Page>,
    frames: Vec<json::Frame>,
    zoom: u16,
    timing: Timing,
    tags: Vec<Tag>,
    slices: Slices,
}

impl Sheet {
    pub fn open(file: &Located, limits: &Limits) -> Result<Self> {
        let (folder, mut reserved_bytes) = (file.folders().next(), 0_u64);
        let mut parse = |file: &Source| {
            reserved_bytes =
                reserved_bytes.saturating_add(file.len().saturating_mul(MAX_EXPANSION));
            limits.check_item("the sheet's JSON", reserved_bytes)?;
            json::parse(without_bom(&file.read_all()?)).map_err(|it| it.in_file(file.name()))
        };
        let json::Document { frames, meta } = parse(file)?;
        let (mut frames, mut pages) = (frames.0, meta.pages.0);
        if !meta.related_multi_packs.0.is_empty() {
            for pack in &meta.related_multi_packs.0 {
                frames.extend(parse(&find(folder.as_ref(), pack)?)?.frames.0);
                packs::check_count(frames.len())?;
            }
            frames = packs::in_order(frames)?;
        }
        if pages.is_empty() {
            let name = file.base_name();
            let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
            let image = meta.image.unwrap_or_else(|| format!("{stem}.png"));
            let size = meta.size;
            pages.push(json::Page { image, size });
        }
        let zoom = meta.zoom.unwrap_or(1);
        if zoom == 0 {
            return Err(invalid("meta.zoom is 0"));
        }
        let slice = |slice: json::Slice| {
            let keys = slice.keys.0.iter().map(|key| unzoomed(key, zoom));
            Slice::new(&slice.name, keys.collect())
        };
        let sheet = Self {
            folder,
            pages,
            zoom,
            timing: timing(&frames, meta.rate)?,
            frames,
            tags: meta.frame_tags.0.into_iter().map(tag).collect(),
            slices: Slices::new(meta.slices.0.into_iter().map(slice).collect()),
        };
        // Reading from the pages now gets them watched, and keeps exports from overwriting them.
        // Errors are ignored here, since loading reports them.
        for page in &sheet.pages {
            _ = find(sheet.folder.as_ref(), &page.image).and_then(|page| page.peek(0, 1));
        }
        Ok(sheet)
    }

    pub fn load(&self, options: &Options) -> Result<Asset> {
        let mut builder = AssetBuilder::new(self.timing.rate, options.access(), false);
        let mut order = Vec::from_iter(0..self.frames.len());
        order.sort_by_key(|&number| self.frames[number].page);
        let mut pictures = vec![(Picture::default(), IVec2::ZERO); order.len()];
        // Only one page is in full colour at a time.
        for numbers in order.chunk_by(|&a, &b| self.frames[a].page == self.frames[b].page) {
            let page = self.page_of(numbers[0], &options.limits, &mut builder)?;
            let mut cut = HashMap::new();
            for &number in numbers {
                pictures[number] = (self.picture(number, &page, &mut cut, &mut builder))
                    .map_err(|error| error.within(format_args!("frame {number}")))?;
            }
        }
        let sprite = Sprite {
            durations: &self.timing.durations,
            tags: &self.tags,
            slices: &self.slices,
        };
        sprite.hydrate(builder, &pictures)
    }

    fn page_of(&self, frame: usize, limits: &Limits, builder: &mut AssetBuilder) -> Result<Page> {
        let (number, count) = (self.frames[frame].page, self.pages.len());
        let absent = || invalid(format_args!("frame {frame} is on page {number} of {count}"));
        let listed = self.pages.get(number as usize).ok_or_else(absent)?;
        let file = find(self.folder.as_ref(), &listed.image)?;
        // Every page may name the same file, which is then read once for each.
        builder.reserve_records("blocks of PNG", file.len() / 1024)?;
        let page = Page::decode(&file, limits, builder).map_err(|it| it.in_file(file.name()))?;
        match (listed.size, page.size) {
            (Some(json::Size { w, h }), UVec2 { x, y }) if (w, h) != (x, y) => {
                let name = file.base_name();
                Err(invalid(format_args!(
                    "{name} is {x}x{y}, and the JSON says {w}x{h}"
                )))
            }
            _ => Ok(page),
        }
    }

    /// Returns a frame's picture and its position on the canvas. `cut` caches the pictures that
    /// earlier frames took from this page.
    fn picture(
        &self,
        number: usize,
        page: &Page,
        cut: &mut HashMap<[IVec2; 3], Picture>,
        builder: &mut AssetBuilder,
    ) -> Result<(Picture, IVec2)> {
        let frame = &self.frames[number];
        if frame.rotated {
            let problem = "it is rotated on the sheet, which is not supported";
            return Err(Error::new(ErrorKind::Unsupported, problem)
                .remedy("pack the sheet without rotation"));
        }
        let area = Rect::from(frame.frame);
        if area.min().min_element() < 0 || area.max().as_uvec2().cmpgt(page.size).any() {
            let (json::Bounds { x, y, w, h }, size) = (frame.frame, page.size);
            return Err(invalid(format_args!(
                "its {w}x{h} at {x}, {y} leaves the page of {}x{}",
                size.x, size.y
            )));
        }
        let (corner, zoom) = (corner_on_canvas(frame)?, IVec2::splat(self.zoom.into()));
        let phase = corner.rem_euclid(zoom);
        let picture = match cut.entry([area.min(), area.max(), phase]) {
            Entry::Occupied(earlier) => earlier.into_mut(),
            Entry::Vacant(place) => place.insert(page.cut(area, (self.zoom, phase), builder)?),
        };
        Ok((picture.clone(), corner.div_euclid(zoom)))
    }
}

/// Finds a file that the JSON names. It tries the path below the JSON's folder, and then the bare
/// file name, since the path may be from the artist's machine. The search never leaves that folder.
fn find(folder: Option<&Folder>, path: &str) -> Result<Source> {
    let path = path.replace('\\', "/");
    let name = path.rsplit('/').next().unwrap_or_default();
    let missing = |problem: &str| {
        let problem = format_args!("the sheet's file \"{name}\" {problem}");
        Error::new(ErrorKind::Missing, problem)
    };
    let Some(folder) = folder else {
        return Err(missing("cannot be found, since the JSON was given alone")
            .remedy("open the JSON by its path, or give it with its PNG in one archive"));
    };
    for path in [path.trim_start_matches("./"), name] {
        if let Some(file) = folder.file(path)? {
            return Ok(file);
        }
    }
    Err(missing("is not beside it").remedy("keep the JSON and its PNG in one folder or archive"))
}

/// Returns the position on the canvas of the frame's rectangle. With inner padding, that rectangle
/// is larger than the picture on every side.
fn corner_on_canvas(frame: &json::Frame) -> Result<IVec2> {
    let Some(trimmed) = frame.sprite_source_size else {
        return Ok(IVec2::ZERO);
    };
    let json::Bounds { w, h, .. } = frame.frame;
    match (w.checked_sub(trimmed.w), h.checked_sub(trimmed.h)) {
        (Some(wider), Some(higher)) if wider == higher && wider % 2 == 0 => {
            Ok(IVec2::new(trimmed.x, trimmed.y).saturating_sub_unsigned(UVec2::splat(wider / 2)))
        }
        _ => Err(invalid(format_args!(
            "it is {w}x{h} on the page, and its spriteSourceSize is {}x{}",
            trimmed.w, trimmed.h
        ))),
    }
}

/// Returns the frames' timing. Our own sheets give exact ticks beside the rounded milliseconds.
fn timing(frames: &[json::Frame], rate: Option<json::Rate>) -> Result<Timing> {
    let Some(json::Rate { ticks, seconds }) = rate else {
        return Ok(Timing::of_milliseconds(frames.iter().map(|it| it.duration)));
    };
    let duration = |(number, frame): (usize, &json::Frame)| match frame.ticks {
        Some(ticks) => Ok(Ticks(ticks.into())),
        None => Err(invalid(format_args!(
            "there is a meta.rate, and frame {number} has no ticks"
        ))),
    };
    let no_rate = || {
        invalid(format_args!(
            "{ticks} ticks in {seconds} seconds is no rate"
        ))
    };
    Ok(Timing {
        rate: TickRate::new(ticks, seconds).ok_or_else(no_rate)?,
        durations: frames
            .iter()
            .enumerate()
            .map(duration)
            .collect::<Result<_>>()?,
    })
}

fn tag(stored: json::Tag) -> Tag {
    Tag {
        name: stored.name,
        from: stored.from,
        to: stored.to,
        direction: stored.direction,
        repeat: stored.repeat,
        loop_tick: Ticks(stored.loop_tick),
        id: stored.id,
    }
}

fn unzoomed(key: &json::Key, zoom: u16) -> Key {
    let shrink = |point: IVec2| point.div_euclid(IVec2::splat(zoom.into()));
    let bounds = Rect::from(key.bounds);
    Key {
        frame: key.frame,
        bounds: Rect::between(shrink(bounds.min()), shrink(bounds.max())),
        pivot: key.pivot.map(|pivot| shrink(pivot.into())),
    }
}
