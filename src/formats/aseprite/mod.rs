//! Users' own art: Aseprite's files, and sprite sheets with Aseprite's JSON. See docs/own-art.md.
//!
//! Each reader produces the pictures of its frames and a [`Sprite`](sprite::Sprite), which turns
//! them into an asset.

mod file;
mod sheet;
mod slices;
mod sprite;
mod tags;

use super::{Catalog, Format, Item, Listing, Verdict};
use crate::asset::{Asset, Origin};
use crate::error::{Error, ErrorKind, Result};
use crate::options::{GameOption, Options};
use crate::source::{Folder, Located, Source};
use sheet::Sheet;

const TITLE: &str = "Own art";
const ITEM: &str = "sprite";

pub(super) struct Aseprite;

impl Format for Aseprite {
    fn name(&self) -> &'static str {
        TITLE
    }

    fn options(&self) -> &'static [GameOption] {
        &[]
    }

    fn recognize_file(&self, file: &Located, _: &Options) -> Result<Option<Verdict>> {
        Ok((file::has_signature(file)? || sheet::is_sheet(file)?).then_some(Verdict::OwnArt))
    }

    fn recognize_folder(&self, _: &Folder) -> Result<Option<Verdict>> {
        Ok(None)
    }

    fn open_file(&self, file: &Located, options: &Options) -> Result<Box<dyn Catalog>> {
        let content = match file::has_signature(file)? {
            true => Content::File(Source::clone(file)),
            false => Content::Sheet(Sheet::open(file, &options.limits)?),
        };
        let name = file.base_name();
        let label = name.rsplit_once('.').map_or(name, |(stem, _)| stem).into();
        let origin = Origin::new("sprite", file.name());
        Ok(Box::new(Art {
            label,
            origin,
            content,
        }))
    }

    fn open_folder(&self, _: Folder, _: &Options) -> Result<Box<dyn Catalog>> {
        let problem = "own art is opened by its files, not as a folder";
        Err(Error::new(ErrorKind::Unrecognized, problem))
    }
}

struct Art {
    label: String,
    origin: Origin,
    content: Content,
}

enum Content {
    File(Source),
    Sheet(Sheet),
}

impl Catalog for Art {
    fn title(&self) -> &str {
        TITLE
    }

    fn edition(&self) -> String {
        match self.content {
            Content::File(_) => "Aseprite file".to_owned(),
            Content::Sheet(_) => "sprite sheet".to_owned(),
        }
    }

    fn options(&self) -> &'static [GameOption] {
        &[]
    }

    fn list(&self) -> Listing {
        Listing {
            items: vec![Item::new(ITEM, &self.label)],
            skipped: Vec::new(),
        }
    }

    fn load(&self, item: &str, options: &Options) -> Result<Option<Asset>> {
        if item != ITEM {
            return Ok(None);
        }
        match &self.content {
            Content::File(file) => file::load(file, options),
            Content::Sheet(sheet) => sheet.load(options),
        }
        .map(|mut asset| {
            asset.origins_mut().insert(0, self.origin.clone());
            Some(asset)
        })
        .map_err(|error| match error.kind() {
            // The default remedy is meant for a file that has been edited by hand.
            ErrorKind::Truncated => error.remedy(SAVE_AGAIN),
            _ => error,
        })
    }
}

const SAVE_AGAIN: &str = "the file is damaged, so save or export it again";

fn invalid(problem: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Invalid, problem.to_string()).remedy(SAVE_AGAIN)
}
