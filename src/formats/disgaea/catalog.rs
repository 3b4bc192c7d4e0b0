//! Lists the items, and finds the sheet file and the weapon for an item's name.

use std::fmt::Display;

use super::archive::Archive;
use super::contents::Contents;
use super::hydrate::{Equipped, hydrate};
use super::labels::Labels;
use super::options;
use super::sheet_file::SheetFile;
use super::start::Start;
use super::weapons::{self, WeaponType};
use super::{Disgaea, SUBDATA, TITLE, subdata_in};
use crate::asset::Asset;
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::catalog::item_number;
use crate::formats::locate;
use crate::formats::{Catalog, Item, Listing};
use crate::message::{Hint, message};
use crate::options::{GFX, GameOption, Options, WEAPON, Weapon};
use crate::source::{Node, Source};

/// The name of a lone sheet file's only item.
const LONE_SPRITE: &str = "sprite/0";

/// When a whole game is listed, members are checked only in archives up to this total size. That
/// covers `START.DAT`. Checking every member would mean unpacking the whole game.
const MAX_CHECKED_BYTES: u64 = 16 << 20;

impl Catalog for Contents {
    fn title(&self) -> &str {
        TITLE
    }

    fn edition(&self) -> String {
        match self {
            Self::SheetFile(_) => "sheet file",
            Self::Archive(_) => "sprite archive",
            Self::Start(_) => "START.DAT",
            Self::Subdata(_) => SUBDATA,
        }
        .to_owned()
    }

    fn options(&self) -> &'static [GameOption] {
        options::ALL
    }

    fn warnings(&self) -> Vec<Warning> {
        self.start().and_then(Start::warning).into_iter().collect()
    }

    fn later_files(&self, _: &Options) -> Vec<String> {
        let mut archives = Vec::from_iter(self.main_archive());
        if let Self::Subdata(subdata) = self {
            archives.extend(subdata.scenes().map(|(_, archive)| archive));
        }
        let archives = archives.into_iter().flatten();
        archives.flat_map(Archive::member_names).collect()
    }

    fn list(&self) -> Listing {
        let mut lister = Lister::new(self);
        match self.main_archive() {
            Some(archive) => lister.add("", archive),
            None => lister.listing.items.push(Item::new(LONE_SPRITE, "Sprite")),
        }
        if let Self::Subdata(subdata) = self {
            for (number, archive) in subdata.scenes() {
                lister.add(&format!("anm/{number}/"), archive);
            }
        }
        lister.listing
    }

    fn load(&self, item: &str, options: &Options) -> Result<Option<Asset>> {
        let Some((file, scene)) = self.find(item)? else {
            return Ok(None);
        };
        let sprite = SheetFile::read(&file)?;
        let equip = |weapon| self.equip(weapon, scene, options);
        let weapon = options.value(WEAPON).map(equip).transpose()?;
        let asset = hydrate(&sprite, weapon.as_ref(), options);
        asset.map(Some).map_err(|error| error.in_file(file.name()))
    }
}

impl Contents {
    /// Returns an item's sheet file, and the cutscene archive that holds it, if any.
    fn find(&self, item: &str) -> Result<Option<(Source, Option<&Archive>)>> {
        let found = match (self, &*item.split('/').collect::<Vec<_>>()) {
            (Self::SheetFile(file), _) => (item == LONE_SPRITE).then(|| (file.clone(), None)),
            (_, ["sprite", id]) => match item_number(id) {
                Some(id) => self.sprite(id)?.map(|file| (file, None)),
                None => None,
            },
            (Self::Subdata(subdata), ["anm", number, "sprite", id]) => {
                let scene = item_number(number).and_then(|number| subdata.scene(number));
                match scene.transpose()?.zip(item_number(id)) {
                    Some((scene, id)) => scene.sprite(id)?.map(|file| (file, Some(scene))),
                    None => None,
                }
            }
            _ => None,
        };
        Ok(found)
    }

    fn equip(
        &self,
        weapon: Weapon,
        scene: Option<&Archive>,
        options: &Options,
    ) -> Result<Equipped> {
        let id = weapon.sprite;
        let kind = WeaponType::of_sprite(id).ok_or_else(|| {
            Error::new(
                ErrorKind::Argument,
                format_args!("sprite {id} is not a weapon"),
            )
            .remedy("weapon ids start at 9100, and 9203 is a sword")
        })?;
        let file = self.find_weapon(id, scene, options)?.ok_or_else(|| {
            Error::new(
                ErrorKind::Missing,
                format_args!("weapon {id} was not found"),
            )
            .remedy(message!(
                "choose one that ",
                Hint::ItemList,
                " shows, or name a file that has it with ",
                GFX
            ))
        })?;
        Ok(Equipped {
            kind,
            row: weapon.row,
            file: SheetFile::read(&file)?,
        })
    }

    fn find_weapon(
        &self,
        id: u16,
        scene: Option<&Archive>,
        options: &Options,
    ) -> Result<Option<Source>> {
        let given = options.inputs(GFX).map(|input| {
            let file =
                match locate::resolve_archive(input.open(&options.access())?, &Disgaea, options)? {
                    Node::File(file) => Source::clone(&file),
                    Node::Folder(install) => subdata_in(&install)?,
                };
            match Self::open(&file, &options.limits)? {
                Self::SheetFile(file) => Ok(Some(file)),
                contents => contents.sprite(id),
            }
        });
        given
            .chain(scene.into_iter().map(|scene| scene.sprite(id)))
            .chain(std::iter::once_with(|| self.sprite(id)))
            .find_map(Result::transpose)
            .transpose()
    }
}

struct Lister {
    listing: Listing,
    labels: Labels,
    /// How many more bytes of archives may have their members checked.
    budget: u64,
}

impl Lister {
    fn new(contents: &Contents) -> Self {
        let (mut listing, mut labels) = (Listing::default(), Labels::default());
        if let Some(Err(error)) = contents.start().map(|start| labels.read_characters(start)) {
            let message = format_args!("the characters' names were not read: {error}");
            listing.skipped.push(Warning::skipped(message));
        }
        let budget = match contents {
            Contents::Subdata(_) => MAX_CHECKED_BYTES,
            _ => u64::MAX,
        };
        Self {
            listing,
            labels,
            budget,
        }
    }

    fn add(&mut self, prefix: &str, archive: Result<&Archive>) {
        let names = format!("{prefix}sprite/*");
        let mut skip = |why: &dyn Display| {
            let warning = Warning::skipped(format_args!("{names}: {why}"));
            self.listing.skipped.push(warning.of_item(&names));
        };
        let archive = match archive {
            Ok(archive) => archive,
            Err(error) => return skip(&error),
        };
        let left = self.budget.checked_sub(archive.len());
        self.budget = left.unwrap_or(self.budget);
        let summary = archive.summarize(left.is_some());
        let reasons = [
            (summary.non_sheets, "not being sheet files"),
            (summary.duplicates, "repeating an earlier id"),
        ];
        for (count, reason) in reasons.into_iter().filter(|&(count, _)| count > 0) {
            skip(&format_args!("members left out for {reason}: {count}"));
        }
        self.listing.items.extend(summary.sprites.iter().map(|&id| {
            Item::new(format!("{prefix}sprite/{id}"), &self.labels.of(id))
                .in_group(self.labels.group_of(id))
                .with_weapon(weapons::has_weapon_id(id).then_some(Weapon::new(id, 0)))
        }));
    }
}
