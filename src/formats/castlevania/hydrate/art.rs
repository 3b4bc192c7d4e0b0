//! The pixels and colours that a sprite is drawn with.

use crate::asset::Origin;
use crate::error::{Error, ErrorKind, Result};
use crate::formats::castlevania::memory::Memory;
use crate::formats::castlevania::options::{FADE, PALETTE_OFFSET, PALETTE_STRIDE, TILED};
use crate::formats::castlevania::stored::{PageShape, PaletteList};
use crate::formats::palette_file;
use crate::options::{Address, Options};
use crate::source::{Reader, Source};

/// A page whose pixels are not read until a part needs them.
pub struct Page<'a> {
    pub(super) shape: PageShape,
    pub(super) origin: Option<Origin>,
    /// Reads the pixels, and returns exactly as many bytes as the shape takes.
    pub(super) read: Box<dyn Fn() -> Result<Vec<u8>> + 'a>,
}

impl<'a> Page<'a> {
    pub fn in_file(shape: PageShape, name: &str, open: impl Fn() -> Result<Source> + 'a) -> Self {
        let read = move || open()?.read("the page's pixels", 0, shape.stored_len() as u64);
        Self {
            shape,
            origin: Some(Origin::new("page", name)),
            read: Box::new(read),
        }
    }

    pub fn in_memory(shape: PageShape, memory: &Memory<'a>, pixels: Address) -> Result<Self> {
        let reader = memory.reader("a page's pixels", pixels)?;
        let read = move || {
            let pixels = reader
                .clone()
                .bytes("the page's pixels", shape.stored_len())?;
            Ok(pixels.to_vec())
        };
        Ok(Self {
            shape,
            origin: memory.origin("page", pixels),
            read: Box::new(read),
        })
    }

    /// Creates a page from a file that has no descriptor, inferring the shape from its size.
    pub fn loose(file: Source) -> Result<Self> {
        let shape = PageShape::of_len(file.len()).ok_or_else(|| {
            let problem = format_args!("{:#x} bytes is not the size of a page", file.len());
            Error::new(ErrorKind::Invalid, problem)
                .remedy(
                    "give a whole file from sc/ or sc2/: 0x2000, 0x4000, 0x8000 or 0x10000 bytes",
                )
                .in_file(file.name())
        })?;
        let name = file.name().to_owned();
        Ok(Self::in_file(shape, &name, move || Ok(file.clone())))
    }
}

/// A sprite's pages, indexed by the page number that parts store.
#[derive(Default)]
pub struct Pages<'a>(Vec<Option<Page<'a>>>);

impl<'a> Pages<'a> {
    pub fn push(&mut self, page: Page<'a>) {
        let spare_numbers = page.shape.page_numbers() - 1;
        self.0.push(Some(page));
        self.skip(spare_numbers);
    }

    /// Leaves the next page numbers without a page.
    pub fn skip(&mut self, numbers: usize) {
        self.0.resize_with(self.0.len() + numbers, || None);
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(Option::is_none)
    }

    pub(super) fn get(&self, number: usize) -> Option<&Page<'a>> {
        self.0.get(number)?.as_ref()
    }

    /// Returns the first page number of the page that contains `number`. A number may point into
    /// the middle of a page only if all the pages have the same shape.
    pub(super) fn start_of(&self, number: usize) -> Option<usize> {
        let first = (0..=number).rfind(|&first| self.get(first).is_some())?;
        let shape = self.get(first)?.shape;
        let is_uniform = || self.0.iter().flatten().all(|page| page.shape == shape);
        (first == number || number - first < shape.page_numbers() && is_uniform()).then_some(first)
    }
}

/// Whether a sprite is a weapon with a translucent trail.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Fade {
    #[default]
    Off,
    On,
    /// Every part is translucent, and keeps its own palette index.
    Whole,
    /// The game's tables do not say, so a palette index past the list is taken to mean a trail.
    Unknown,
}

#[derive(Default)]
pub struct Art<'a> {
    /// The pages of pixels. If this is `None`, every part is drawn as a plain block.
    pub pages: Option<Pages<'a>>,
    pub tiled: bool,
    /// The colours. If this is `None`, a grey ramp is used.
    pub palette: Option<PaletteList>,
    pub palette_origin: Option<Origin>,
    /// The number that is added to every palette index.
    pub palette_offset: usize,
    /// Whether each palette index of an 8-bit page covers 256 colours rather than 16.
    pub has_long_stride: bool,
    pub fade: Fade,
    /// Whether an unreadable page is skipped with a warning instead of being an error.
    pub is_optional: bool,
}

impl Art<'_> {
    /// Returns the art with the user's options applied.
    pub(super) fn adjusted(mut self, options: &Options) -> Result<Self> {
        self.palette_offset += usize::from(options.value::<u16>(PALETTE_OFFSET).unwrap_or(0));
        self.has_long_stride = match options.value::<u16>(PALETTE_STRIDE) {
            None => self.has_long_stride,
            Some(16) => false,
            Some(256) => true,
            Some(other) => {
                let problem = format_args!("{other} is not a palette stride");
                return Err(Error::new(ErrorKind::Argument, problem).remedy("choose 16 or 256"));
            }
        };
        self.is_optional = options.art_is_optional;
        self.tiled |= options.has(TILED);
        if options.has(FADE) && self.fade != Fade::Whole {
            self.fade = Fade::On;
        }
        Ok(self)
    }
}

pub fn read_palette(file: &Source) -> Result<PaletteList> {
    if let Some(colors) = palette_file::read(file)? {
        return Ok(PaletteList(colors));
    }
    let bytes = file.peek(0, PaletteList::MAX_BYTES)?;
    PaletteList::read(Reader::new(&bytes)).map_err(|error| error.in_file(file.name()))
}
