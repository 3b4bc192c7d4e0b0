//! Writes a sheet in PixiJS's layout, with frames keyed by name and a JSON for each page. The first
//! JSON lists the others.

use std::borrow::Cow;
use std::path::Path;

use serde::{Serialize, Serializer};

use crate::export::SOFTWARE;
use crate::export::encode::Files;
use crate::export::geometry::Size;
use crate::export::json::{Document, Frame, Meta, json_bytes};
use crate::export::names::page_path;

#[derive(Serialize)]
struct FirstPage<'a> {
    meta: FirstMeta<'a>,
    frames: ByName<'a, &'a Frame>,
    animations: ByName<'a, Vec<&'a str>>,
    durations: ByName<'a, Vec<u64>>,
}

#[derive(Serialize)]
struct FirstMeta<'a> {
    #[serde(flatten)]
    sheet: &'a Meta,
    related_multi_packs: Vec<Cow<'a, str>>,
}

#[derive(Serialize)]
struct FurtherPage<'a> {
    meta: FurtherMeta<'a>,
    frames: ByName<'a, &'a Frame>,
}

#[derive(Serialize)]
struct FurtherMeta<'a> {
    app: &'static str,
    image: &'a str,
    size: Size,
    scale: &'static str,
}

/// A JSON object whose keys keep their order.
struct ByName<'a, T>(Vec<(&'a str, T)>);

impl<T: Serialize> Serialize for ByName<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

fn by_tag<'a, T>(document: &'a Document, of_frame: fn(&'a Frame) -> T) -> ByName<'a, Vec<T>> {
    let tags = document.meta.frame_tags.iter();
    let values = |tag| document.frames_of(tag).iter().map(of_frame).collect();
    ByName(tags.map(|tag| (&*tag.name, values(tag))).collect())
}

pub(super) fn files(mut document: Document, stem: &str, first: &Path) -> Files {
    for frame in &mut document.frames {
        frame.filename = format!("{stem}-{}", frame.filename);
    }
    let mut on_pages = document.frames_by_page().into_iter().map(|frames| {
        let named = frames.into_iter().map(|frame| (&*frame.filename, frame));
        ByName(named.collect())
    });
    let pages = &document.meta.pages;
    let further = Vec::from_iter((1..pages.len()).map(|page| page_path(first, page, "json")));
    let names = further.iter().filter_map(|path| path.file_name());
    let first_page = json_bytes(&FirstPage {
        meta: FirstMeta {
            sheet: &document.meta,
            related_multi_packs: names.map(|name| name.to_string_lossy()).collect(),
        },
        frames: on_pages.next().expect("a sheet has a page"),
        animations: by_tag(&document, |frame| &*frame.filename),
        durations: by_tag(&document, |frame| frame.duration),
    });
    let further_pages = pages[1..].iter().zip(on_pages).map(|(page, frames)| {
        let meta = FurtherMeta {
            app: SOFTWARE,
            image: &page.image,
            size: page.size,
            scale: "1",
        };
        json_bytes(&FurtherPage { meta, frames })
    });
    let further = further.into_iter().zip(further_pages);
    [(first.to_owned(), first_page)]
        .into_iter()
        .chain(further)
        .collect()
}
