//! The keys of a sheet's JSON that are read: Aseprite's, and those that our own export adds.

use std::fmt;
use std::marker::PhantomData;

use glam::IVec2;
use serde::Deserialize;
use serde::de::{self, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use crate::error::{Error, ErrorKind, Result};
use crate::formats::aseprite::SAVE_AGAIN;
use crate::formats::aseprite::tags::Direction;
use crate::geometry::Rect;

/// The most frames, pages, tags or slices in a sheet, and the most keys in one slice.
pub(super) const MAX_ENTRIES: usize = 1 << 16;
/// The start of the error for a list that is too long. Serde passes on only an error's text.
const TOO_MANY: &str = "a list is past the limit of";

#[derive(Deserialize)]
pub(super) struct Document {
    pub frames: List<Frame>,
    #[serde(default)]
    pub meta: Meta,
}

#[derive(Deserialize, Default)]
#[serde(rename_all = "camelCase", default)]
pub(super) struct Meta {
    pub image: Option<String>,
    pub size: Option<Size>,
    pub frame_tags: List<Tag>,
    pub slices: List<Slice>,
    pub pages: List<Page>,
    pub zoom: Option<u16>,
    pub rate: Option<Rate>,
    /// The JSON files of the other pages, in a sheet for PixiJS.
    #[serde(rename = "related_multi_packs")]
    pub related_multi_packs: List<String>,
}

#[derive(Deserialize)]
pub(super) struct Page {
    pub image: String,
    pub size: Option<Size>,
}

#[derive(Deserialize, Clone, Copy)]
pub(super) struct Rate {
    pub ticks: u32,
    pub seconds: u32,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Frame {
    /// The frame's rectangle on the page.
    pub frame: Bounds,
    /// How long the frame shows, in milliseconds.
    pub duration: u32,
    /// The frame's rectangle on the canvas, if the frame is trimmed.
    pub sprite_source_size: Option<Bounds>,
    #[serde(default)]
    pub rotated: bool,
    #[serde(default)]
    pub page: u32,
    pub ticks: Option<u32>,
    #[serde(default)]
    pub filename: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Tag {
    pub name: String,
    pub from: u32,
    pub to: u32,
    #[serde(default)]
    pub direction: Direction,
    #[serde(default, deserialize_with = "count")]
    pub repeat: u16,
    #[serde(default)]
    pub loop_tick: u64,
    pub id: Option<u16>,
}

#[derive(Deserialize)]
pub(super) struct Slice {
    pub name: String,
    pub keys: List<Key>,
}

#[derive(Deserialize)]
pub(super) struct Key {
    pub frame: u32,
    pub bounds: Bounds,
    pub pivot: Option<Point>,
}

#[derive(Deserialize, Clone, Copy)]
pub(super) struct Bounds {
    pub x: i32,
    pub y: i32,
    pub w: u32,
    pub h: u32,
}

#[derive(Deserialize, Clone, Copy)]
pub(super) struct Size {
    pub w: u32,
    pub h: u32,
}

#[derive(Deserialize, Clone, Copy)]
pub(super) struct Point {
    x: i32,
    y: i32,
}

impl From<Bounds> for Rect {
    fn from(Bounds { x, y, w, h }: Bounds) -> Self {
        Self::new(x, y, w, h)
    }
}

impl From<Point> for IVec2 {
    fn from(Point { x, y }: Point) -> Self {
        Self::new(x, y)
    }
}

pub(super) fn parse(text: &[u8]) -> Result<Document> {
    serde_json::from_slice(text).map_err(|error| {
        let problem = format!("the sheet's JSON cannot be read: {error}");
        if error.to_string().starts_with(TOO_MANY) {
            return Error::new(ErrorKind::Limit, problem);
        }
        let kind = match error.is_eof() {
            true => ErrorKind::Truncated,
            false => ErrorKind::Invalid,
        };
        Error::new(kind, problem).remedy(SAVE_AGAIN)
    })
}

/// Reads a repeat count, which Aseprite writes in quotes.
fn count<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u16, D::Error> {
    struct Count;

    impl Visitor<'_> for Count {
        type Value = u16;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a number of repeats up to 65535")
        }

        fn visit_u64<E: de::Error>(self, number: u64) -> Result<u16, E> {
            self.visit_str(&number.to_string())
        }

        fn visit_str<E: de::Error>(self, text: &str) -> Result<u16, E> {
            (text.parse()).map_err(|_| E::invalid_value(de::Unexpected::Str(text), &self))
        }
    }

    deserializer.deserialize_any(Count)
}

/// The entries of an array, or the values of an object in the order of the text.
pub(super) struct List<T>(pub Vec<T>);

impl<T> Default for List<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> List<T> {
    fn collect_from<E: de::Error>(
        mut next: impl FnMut() -> Result<Option<T>, E>,
    ) -> Result<Self, E> {
        let mut entries = Vec::new();
        while let Some(entry) = next()? {
            if entries.len() == MAX_ENTRIES {
                let problem = format_args!("{TOO_MANY} {MAX_ENTRIES} entries");
                return Err(E::custom(problem));
            }
            entries.push(entry);
        }
        entries.shrink_to_fit();
        Ok(Self(entries))
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for List<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ListVisitor(PhantomData))
    }
}

struct ListVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for ListVisitor<T> {
    type Value = List<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array or an object")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut array: A) -> Result<List<T>, A::Error> {
        List::collect_from(|| array.next_element())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<List<T>, A::Error> {
        List::collect_from(|| Ok(object.next_entry()?.map(|(IgnoredAny, value)| value)))
    }
}
