//! Lists and loads the items of a whole game.

use super::Rom;
use super::assets::AssetFile;
use super::hints::Hint;
use super::item::{ItemName, Kind};
use crate::asset::{Asset, Origin};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::castlevania::hydrate::{Art, Entity, already_linked};
use crate::formats::castlevania::location::Location;
use crate::formats::castlevania::memory::Memory;
use crate::formats::castlevania::options::{ROM_OPTIONS, ROM_PLAYER_OPTIONS};
use crate::formats::castlevania::stored::{Sprite, SpriteFile};
use crate::formats::castlevania::title::Title;
use crate::formats::{Catalog, Item, Listing};
use crate::options::{Address, GameOption, Options, WEAPON, Weapon};

/// Where a sprite's records are.
enum SpriteStorage<'a> {
    File(&'a str),
    Linked(Address),
}

impl Catalog for Rom {
    fn title(&self) -> &str {
        self.build.title.name()
    }

    fn edition(&self) -> String {
        let storage = &self.program.storage;
        let (code, revision) = (&storage.header.code, self.build.revision);
        let note = if self.build.is_listed {
            ""
        } else {
            ", unlisted"
        };
        format!("{code} revision {revision}, {}{note}", storage.kind())
    }

    fn options(&self) -> &'static [GameOption] {
        ROM_PLAYER_OPTIONS
    }

    fn options_of(&self, item: &str) -> &'static [GameOption] {
        match ItemName::parse(item) {
            Some(name) if name.kind == Kind::Player => ROM_PLAYER_OPTIONS,
            _ => ROM_OPTIONS,
        }
    }

    fn can_equip(&self, item: &str, weapon: Weapon) -> bool {
        let found = ItemName::parse(item).zip(self.program.memory(&[]).ok());
        found.is_some_and(|(name, memory)| self.sword_for(&memory, name, weapon).is_ok())
    }

    fn warnings(&self) -> Vec<Warning> {
        self.warnings.clone()
    }

    fn later_files(&self, _: &Options) -> Vec<String> {
        let storage = &self.program.storage;
        let paths = self.assets.files.iter().map(|file| &file.path);
        let paths = paths.filter(|path| storage.has_file(path));
        let files = paths.map(|path| storage.name_of(path));
        files.chain(self.program.overlay_files()).collect()
    }

    fn list(&self) -> Listing {
        let mut listing = Listing::default();
        let names_of = |kind| (0..self.count(kind)).map(move |number| ItemName { kind, number });
        for name in Kind::ALL.into_iter().flat_map(names_of) {
            let Some(hint) = self.hint(name).filter(|hint| !hint.has_no_sprite) else {
                continue;
            };
            match self.label(name, &hint) {
                Ok(label) => {
                    let is_sword = name.kind == Kind::Weapon && self.build.swords.start.is_some();
                    let item = Item::new(name.to_string(), &label).in_group(name.kind.group());
                    listing.items.push(
                        item.with_weapon(is_sword.then(|| Weapon::new(name.number as u16, 0))),
                    );
                }
                Err(error) => listing
                    .skipped
                    .push(Warning::skipped(with_item_context(name, &hint, error)).of_item(name)),
            }
        }
        listing
    }

    fn load(&self, item: &str, options: &Options) -> Result<Option<Asset>> {
        self.with_item(item, |name, hint| self.load_item(name, hint, options))
    }

    fn hydrate(&self, item: &str, options: &Options, address: Address) -> Result<Option<Vec<u8>>> {
        self.with_item(item, |name, hint| {
            match self.sprite_storage(self.find(name, hint)?.sprite()?) {
                SpriteStorage::File(path) => self.sprite_file(path)?.patched(address, options),
                SpriteStorage::Linked(_) => Err(already_linked()),
            }
        })
    }
}

impl Rom {
    /// Returns one more than the highest number that an item of this kind may have.
    fn count(&self, kind: Kind) -> u32 {
        match kind {
            Kind::Enemy => self.build.enemies.count,
            Kind::Object => self.build.objects.count,
            Kind::Player => self.build.players.count,
            Kind::Weapon => self.build.weapons.count,
            Kind::Skill => self.build.skills.count,
            Kind::Asset => self.build.assets.count,
            // These items are defined only by addresses, which do not hold in an unlisted build.
            Kind::Other if !self.build.is_listed => 0,
            Kind::Other => {
                let last = self.hints.keys().rfind(|name| name.kind == kind);
                last.map_or(0, |name| name.number + 1)
            }
        }
    }

    /// Returns an item's hint, or `None` if the game has no such item.
    fn hint(&self, name: ItemName) -> Option<Hint> {
        let row = self.hints.get(&name);
        let exists = name.number < self.count(name.kind)
            && match name.kind {
                Kind::Asset => self.assets.get(name.number).is_ok_and(AssetFile::is_sprite),
                Kind::Other => row.is_some(),
                _ => true,
            };
        exists.then(|| row.cloned().unwrap_or_default().adapted_to(&self.build))
    }

    fn with_item<T>(
        &self,
        item: &str,
        act: impl FnOnce(ItemName, &Hint) -> Result<T>,
    ) -> Result<Option<T>> {
        let known = ItemName::parse(item).and_then(|name| Some((name, self.hint(name)?)));
        known
            .map(|(name, hint)| {
                act(name, &hint).map_err(|error| with_item_context(name, &hint, error))
            })
            .transpose()
    }

    /// Returns an item's label, or an error if its pieces cannot be found. This reads no sprite
    /// file or pixels, so an item with damaged ones is still listed.
    fn label(&self, name: ItemName, hint: &Hint) -> Result<String> {
        if name.kind == Kind::Asset {
            return Ok(self.assets.get(name.number)?.path.clone());
        }
        let mut found = self.find(name, hint)?;
        let file_name = match self.sprite_storage(found.sprite()?) {
            SpriteStorage::File(path) => path.to_owned(),
            SpriteStorage::Linked(header) => {
                check_mini_header(&found.memory, header).map(|()| String::new())?
            }
        };
        self.art(&mut found, &Options::new())?;
        Ok(hint.label.map_or(file_name, str::to_owned))
    }

    fn load_item(&self, name: ItemName, hint: &Hint, options: &Options) -> Result<Asset> {
        let Some(weapon) = options
            .value::<Weapon>(WEAPON)
            .filter(|_| name.kind == Kind::Player)
        else {
            return self.with_entity(name, hint, options, |entity| entity.hydrate(options));
        };
        let plan = self.swing_plan(&self.find(name, hint)?.memory, name, weapon)?;
        // The user's options for the player's art do not apply to the weapon's.
        let unset = |options: Options, it: &GameOption| options.unset(it.name());
        let plain = &ROM_OPTIONS.iter().fold(options.clone(), unset);
        let weapon = &format!("weapon/{}", weapon.sprite);
        let swing = self.with_entity(name, hint, options, |player| {
            self.with_item(weapon, |name, hint| {
                self.with_entity(name, hint, plain, |weapon| {
                    plan.hydrate((player, options), (weapon, plain))
                })
            })
        })?;
        swing.ok_or_else(|| Error::new(ErrorKind::NotFound, format_args!("there is no {weapon}")))
    }

    fn with_entity<T>(
        &self,
        name: ItemName,
        hint: &Hint,
        options: &Options,
        hydrate: impl FnOnce(Entity<'_>) -> Result<T>,
    ) -> Result<T> {
        let mut found = self.find(name, hint)?;
        let file;
        let (sprite, file, origin) = match self.sprite_storage(found.sprite()?) {
            SpriteStorage::File(path) => {
                file = self.sprite_file(path)?;
                let origin = Origin::new("sprite", file.name());
                (file.sprite()?, Some(&file), Some(origin))
            }
            SpriteStorage::Linked(header) => {
                check_mini_header(&found.memory, header)?;
                let origin = found.memory.origin("sprite", header);
                (Sprite::linked(&found.memory, header)?, None, origin)
            }
        };
        let (player, mut art) = (
            self.player_record(&found.memory, name),
            self.art(&mut found, options)?,
        );
        if let (Some(palette), Some((number, color))) =
            (&mut art.palette, player.and_then(|it| it.outline()))
        {
            palette.replace(number, color);
        }
        let sword = self
            .sword(&found.memory, name.number)
            .filter(|_| name.kind == Kind::Weapon);
        hydrate(Entity {
            has_after_images: sword.is_some_and(|sword| sword.has_after_images()),
            is_armed: player.is_some_and(|player| player.is_armed()),
            sprite,
            file,
            origin,
            art: Art {
                tiled: hint.is_tiled,
                palette_offset: hint.palette_offset,
                has_long_stride: self.build.title != Title::DawnOfSorrow,
                fade: self.fade(&found.memory, name),
                ..art
            },
            skeleton: self.skeleton(&found, options)?,
            animation_names: self.animation_names(&found.memory, name),
            featured_frame: self.featured_frame(name),
            warnings: found.warnings,
        })
    }

    fn sprite_storage<'a>(&'a self, sprite: &'a Location) -> SpriteStorage<'a> {
        match sprite {
            Location::File(path) => SpriteStorage::File(path),
            &Location::Address(address) => match self.assets.at(address) {
                Some(file) => SpriteStorage::File(&file.path),
                None => SpriteStorage::Linked(address),
            },
        }
    }

    fn sprite_file(&self, path: &str) -> Result<SpriteFile> {
        SpriteFile::read(&self.program.storage.file(path)?)
    }
}

/// Checks that an address leads to a sprite's mini-header, and not to some other data.
fn check_mini_header(memory: &Memory<'_>, header: Address) -> Result<()> {
    let mut reader = memory.reader("the mini-header", header)?;
    let frame_count = reader.u16_le("the mini-header")?;
    let frames = Address(reader.at(4).u32_le("the mini-header")?);
    if frame_count == 0 || memory.tail(frames).is_empty() {
        let problem = format_args!("the mini-header at {header} leads to no frames");
        return Err(Error::new(ErrorKind::Invalid, problem));
    }
    Ok(())
}

fn with_item_context(name: ItemName, hint: &Hint, error: Error) -> Error {
    match hint.label {
        Some(label) => error.within(format_args!("{name} ({label})")),
        None => error.within(name),
    }
}
