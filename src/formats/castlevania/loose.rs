//! One sprite outside a ROM, whose art the user supplies.

use super::detect::{is_page, is_palette, is_skeleton};
use super::hydrate::{Art, Entity, Page, Pages, already_linked, read_palette};
use super::location::Location;
use super::memory::{Memory, Segment};
use super::nearby;
use super::options::{self, BASE, HEADER, SKELETON};
use super::stored::{SkeletonFile, Sprite, SpriteFile};
use crate::asset::{Asset, Origin};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::{Catalog, Item, Listing};
use crate::message::message;
use crate::options::{Address, GFX, GameOption, Options, PALETTE};
use crate::source::{Input, Located, Node, Source};

const ITEM: &str = "sprite";

pub(super) struct LooseSprite {
    stored: Stored,
    /// The sprite file's base name, which its art files are named after.
    name: String,
    #[cfg(feature = "viewer-core")]
    nearby_files: super::companions::NearbyFiles,
}

enum Stored {
    File(SpriteFile),
    /// A bare overlay, and the address of a mini-header in it.
    Linked(Segment, Address),
}

impl LooseSprite {
    pub(super) fn open(file: &Located, options: &Options) -> Result<Self> {
        let stored = match options::linked(options) {
            Some((base, header)) => Stored::Linked(
                Segment::new(None, file.name(), base, file.read_all()?),
                header,
            ),
            None => Stored::File(SpriteFile::read(file)?),
        };
        let loose = Self {
            stored,
            name: file.base_name().to_owned(),
            #[cfg(feature = "viewer-core")]
            nearby_files: super::companions::NearbyFiles(file.clone()),
        };
        loose.sprite()?;
        Ok(loose)
    }

    fn file(&self) -> Option<&SpriteFile> {
        match &self.stored {
            Stored::File(file) => Some(file),
            Stored::Linked(..) => None,
        }
    }

    fn origin(&self) -> Option<Origin> {
        match &self.stored {
            Stored::File(file) => Some(Origin::new("sprite", file.name())),
            Stored::Linked(overlay, header) => Memory::new(overlay).origin("sprite", *header),
        }
    }

    /// Returns the options with each folder of art replaced by the files in it that are named like
    /// the sprite. A palette or a skeleton that the user gave is kept.
    fn with_art_found(&self, options: &Options) -> Result<Options> {
        let mut found = options.clone().unset(GFX.name());
        for input in options.inputs(GFX) {
            let Ok(Node::Folder(folder)) = input.open(&options.access()) else {
                found = found.with_file(GFX, input.clone());
                continue;
            };
            let pages_before = found.inputs(GFX).count();
            let [matching, _] = nearby::files(&self.name, Some(folder.clone()), Some(&folder));
            for file in matching {
                let file = file.open()?;
                let is_wanted = |it: &GameOption| it.is_repeatable() || !found.has(*it);
                if let Some(option) = nearby::option_for(&file).filter(is_wanted) {
                    found = found.with_file(option, Input::found(Node::File(Located::alone(file))));
                }
            }
            if found.inputs(GFX).count() == pages_before {
                let problem =
                    format_args!("this folder has no page that is named like {}", self.name);
                let remedy = "name them as f_bat0.dat is after p_bat.dat, or give each page with ";
                return Err(Error::new(ErrorKind::Missing, problem)
                    .remedy(message!(remedy, GFX))
                    .in_file(folder.name()));
            }
        }
        Ok(found)
    }

    fn sprite(&self) -> Result<Sprite<'_>> {
        match &self.stored {
            Stored::File(file) => file.sprite(),
            Stored::Linked(overlay, header) => Sprite::linked(&Memory::new(overlay), *header)
                .map_err(|error| {
                    let range = overlay.range();
                    let (start, end) = (Address(range.start), Address(range.end));
                    let covers = format_args!(": the file covers {start} up to {end}");
                    error.remedy(message!("check ", BASE, " and ", HEADER, covers))
                }),
        }
    }
}

impl Catalog for LooseSprite {
    fn title(&self) -> &str {
        "Castlevania (DS)"
    }

    fn edition(&self) -> String {
        match &self.stored {
            Stored::File(_) => "sprite file".to_owned(),
            Stored::Linked(_, header) => format!("linked sprite at {header}"),
        }
    }

    fn options(&self) -> &'static [GameOption] {
        options::LOOSE_SPRITE_OPTIONS
    }

    #[cfg(feature = "viewer-core")]
    fn companions(&self) -> Option<&dyn crate::formats::Companions> {
        Some(&self.nearby_files)
    }

    fn later_files(&self, options: &Options) -> Vec<String> {
        let found = self.with_art_found(options).unwrap_or_default();
        let files = found.all_files().filter(|it| it.path().is_none());
        files.map(|file| file.name().into_owned()).collect()
    }

    fn lacks_art(&self, _: &str, options: &Options) -> bool {
        !options.has(GFX)
    }

    fn list(&self) -> Listing {
        Listing {
            items: vec![Item::new(ITEM, "Sprite")],
            skipped: Vec::new(),
        }
    }

    fn load(&self, item: &str, options: &Options) -> Result<Option<Asset>> {
        if item != ITEM {
            return Ok(None);
        }
        let options = &self.with_art_found(options)?;
        let skeleton = |input| SkeletonFile::read(&open(input, is_skeleton, options)?);
        let entity = Entity {
            sprite: self.sprite()?,
            file: self.file(),
            origin: self.origin(),
            art: given_art(options)?,
            skeleton: options.input(SKELETON).map(skeleton).transpose()?,
            animation_names: Default::default(),
            featured_frame: None,
            has_after_images: false,
            is_armed: false,
            warnings: Vec::from_iter(missing_palette_warning(options)),
        };
        entity.hydrate(options).map(Some)
    }

    fn hydrate(&self, item: &str, options: &Options, address: Address) -> Result<Option<Vec<u8>>> {
        let patch = || {
            self.file()
                .ok_or_else(already_linked)?
                .patched(address, options)
        };
        (item == ITEM).then(patch).transpose()
    }
}

fn given_art(options: &Options) -> Result<Art<'static>> {
    if !options.art_is_optional {
        require_art(options)?;
    }
    let mut pages = Pages::default();
    for input in options.inputs(GFX) {
        pages.push(Page::loose(open(input, is_page, options)?)?);
    }
    let palette = |input| open(input, is_palette, options);
    let palette = options.input(PALETTE).map(palette).transpose()?;
    Ok(Art {
        pages: Some(pages).filter(|pages| !pages.is_empty()),
        palette: palette.as_ref().map(read_palette).transpose()?,
        palette_origin: palette.map(|file| Origin::new("palette", file.name())),
        ..Art::default()
    })
}

fn missing_palette_warning(options: &Options) -> Option<Warning> {
    let is_grey = options.has(GFX) && !options.has(PALETTE) && !options.art_is_optional;
    is_grey.then(|| {
        Warning::guessed(message!(
            "it has no palette, so it is drawn in grey; ",
            PALETTE,
            " sets one"
        ))
    })
}

fn require_art(options: &Options) -> Result<()> {
    let pages = message!(GFX, " for each page");
    let (piece, wanted) = match (options.has(GFX), options.has(PALETTE)) {
        (true, _) => return Ok(()),
        (false, true) => ("pages", pages),
        (false, false) => ("pages and palette", message!(pages, " and ", PALETTE)),
    };
    let problem =
        format_args!("a sprite holds no pixels or colours, and this one lacks its {piece}");
    Err(Error::new(ErrorKind::Missing, problem).remedy(message!(
        "give ",
        wanted,
        ", or open the whole ROM, where they are found for you"
    )))
}

fn open(input: &Input, fits: fn(&Source) -> bool, options: &Options) -> Result<Source> {
    match Location::named_by(input)? {
        Some(location) => {
            let problem = format_args!("rom:{location} is inside a ROM, and none is open");
            Err(Error::new(ErrorKind::Argument, problem)
                .remedy("open the ROM and choose an asset/N item, or give a file"))
        }
        None => input.open_file(&options.access(), fits),
    }
}
