//! Works out where an item's sprite, pages, palette and skeleton are.

use super::Rom;
use super::assets::AssetFile;
use super::hints::Hint;
use super::item::{ItemName, Kind};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::castlevania::location::Location;
use crate::formats::castlevania::memory::Memory;
use crate::options::Address;

/// The locations of an item's pieces, as far as one table, record or scan gives them.
#[derive(Clone, Default)]
pub(super) struct Pieces {
    pub sprite: Option<Location>,
    /// Pages and page lists, in order.
    pub gfx: Vec<Location>,
    pub palette: Option<Address>,
    /// The path of the skeleton file.
    pub skeleton: Option<String>,
}

impl Pieces {
    fn missing(&self) -> usize {
        usize::from(self.sprite.is_none())
            + usize::from(self.gfx.is_empty())
            + usize::from(self.palette.is_none())
    }

    /// Fills in the missing pieces from `other`.
    fn or(self, other: Self) -> Self {
        Self {
            sprite: self.sprite.or(other.sprite),
            gfx: if self.gfx.is_empty() {
                other.gfx
            } else {
                self.gfx
            },
            palette: self.palette.or(other.palette),
            skeleton: self.skeleton.or(other.skeleton),
        }
    }
}

/// An item's pieces, and the memory in which their addresses are valid.
pub(super) struct Found<'a> {
    pub memory: Memory<'a>,
    pub pieces: Pieces,
    pub warnings: Vec<Warning>,
    /// The warning that the pages were guessed. It is dropped if the user supplies pages.
    pub gfx_guess: Option<Warning>,
    /// The warning that the palette was guessed. It is dropped if the user supplies a palette.
    pub palette_guess: Option<Warning>,
}

impl Found<'_> {
    pub(super) fn sprite(&self) -> Result<&Location> {
        self.pieces.sprite.as_ref().ok_or_else(|| {
            Error::new(ErrorKind::Missing, "no sprite was found")
                .remedy("if it has a sprite file, that is among the asset/N items")
        })
    }
}

impl Rom {
    pub(super) fn find(&self, name: ItemName, hint: &Hint) -> Result<Found<'_>> {
        if hint.has_no_sprite {
            return Err(Error::new(ErrorKind::NotFound, "it has no sprite")
                .remedy("it is invisible or a 3D model, so choose another item"));
        }
        let mut found = Found {
            memory: self.memory_for(hint)?,
            pieces: Pieces::default(),
            warnings: Vec::new(),
            gfx_guess: None,
            palette_guess: None,
        };
        if let Some(record) = self.own_record(name) {
            found.pieces = self.read_record(&found.memory, name.kind, record)?;
            found.pieces.sprite = hint.sprite.clone().or(found.pieces.sprite);
            return Ok(found);
        }
        if name.kind == Kind::Asset {
            found.pieces.sprite = Some(self.assets.get(name.number)?.into());
        } else {
            self.find_entity(&mut found, name, hint);
        }
        self.fall_back(&mut found, name.kind == Kind::Asset);
        Ok(found)
    }

    /// Returns the asset list's entry for `location`, or `None` if it has none, as for a linked
    /// sprite.
    pub(super) fn asset_at(&self, location: &Location) -> Option<&AssetFile> {
        match location {
            Location::File(path) => self.assets.named(path),
            Location::Address(address) => self.assets.at(*address),
        }
    }

    fn memory_for(&self, hint: &Hint) -> Result<Memory<'_>> {
        match self.program.memory(&hint.overlays) {
            // An unlisted build may number its overlays differently.
            Err(error) if !self.build.is_listed && error.kind() == ErrorKind::Invalid => {
                self.program.memory(&[])
            }
            memory => memory,
        }
    }

    fn own_record(&self, name: ItemName) -> Option<Address> {
        match name.kind {
            Kind::Player => self.build.players.record(name.number),
            Kind::Weapon => self.build.weapons.record(name.number),
            Kind::Skill => self.build.skills.record(name.number),
            _ => None,
        }
    }

    fn find_entity<'a>(&'a self, found: &mut Found<'a>, name: ItemName, hint: &Hint) {
        found.pieces = Pieces {
            sprite: hint.sprite.clone(),
            gfx: hint.gfx.clone(),
            palette: hint.palette,
            skeleton: None,
        };
        if found.pieces.missing() > 0 && !hint.ignores_load_list {
            match self.read_load_list(&found.memory, name) {
                Ok(loads) => found.pieces = loads.or(found.pieces.clone()),
                Err(error) => found.warnings.push(Warning::skipped(error)),
            }
        }
        if found.pieces.missing() == 0 || hint.is_unmapped {
            return;
        }
        if hint.lost_addresses {
            found.warnings.push(Warning::guessed(
                "it needs an address that is not known for this build, so it may show the wrong art",
            ));
        }
        if let Some(start) = hint.scan_from.or_else(|| self.routine(&found.memory, name)) {
            self.scan_for_the_rest(found, start, hint);
        }
    }

    fn scan_for_the_rest<'a>(&'a self, found: &mut Found<'a>, start: Address, hint: &Hint) {
        let (known, mapped) = (found.pieces.clone(), found.memory.clone());
        found.pieces = known.clone().or(self.scan(&mapped, start, hint));
        if self.build.is_listed || found.pieces.missing() == 0 {
            return;
        }
        let attempts = self.program.other_overlays(Some(start)).map(|overlay| {
            let memory = mapped.clone().with(overlay);
            let scanned = self.scan(&memory, start, hint);
            // Several overlays share an address, so prefer the one that names the expected sprite.
            let file = |pieces: &Pieces| Some(&self.asset_at(pieces.sprite.as_ref()?)?.path);
            let names_other_sprite = file(&scanned) != file(&known);
            (
                known.clone().or(scanned),
                names_other_sprite,
                memory,
                overlay.overlay,
            )
        });
        let best = attempts
            .filter(|(pieces, ..)| pieces.missing() < found.pieces.missing())
            .min_by_key(|(pieces, names_other_sprite, ..)| (pieces.missing(), *names_other_sprite));
        if let Some((pieces, _, memory, Some(id))) = best {
            (found.pieces, found.memory) = (pieces, memory);
            let guess = format_args!("its routine is taken to be in overlay {id}");
            found.warnings.push(Warning::guessed(guess));
        }
    }
}
