//! The items of an install, or of one of its files.

use super::coloring::{Owner, colors_for};
use super::extras::{self, EXTRAS, Extra, Extras, PixelBlock};
use super::hero::{POSTURES, Posture};
use super::new_game::{self, NewGame};
use super::rooms::Rooms;
use super::scene::{self, SceneFiles};
use super::talk::Talk;
use super::{DataFile, RATE, RoomNumber, TITLE, options, passers_by, patch, stage};
use crate::asset::{Asset, AssetBuilder, Edit, Origin, PaletteSlot};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::file_patch::FilePatch;
use crate::formats::catalog::{Catalog, Group, Item, Listing, item_number, unpatchable};
use crate::options::{Address, GameOption, Options};
use crate::source::{Folder, Source};
use crate::text::counted;

/// A parsed item name.
enum Request {
    Room(RoomNumber),
    Sprite(RoomNumber, usize),
    Talk(RoomNumber, usize),
    Hero(&'static Posture),
    Extra(usize),
    Ending,
}

impl Request {
    fn parse(item: &str) -> Option<Self> {
        let room = |text| RoomNumber::new(item_number(text)?);
        Some(match item.splitn(4, '/').collect::<Vec<_>>()[..] {
            ["room", number] => Self::Room(room(number)?),
            ["room", number, "sprite", sprite] => Self::Sprite(room(number)?, item_number(sprite)?),
            ["talk", number, slot] => Self::Talk(room(number)?, item_number(slot)?),
            ["hero", posture] => Self::Hero(POSTURES.get(item_number::<usize>(posture)?)?),
            ["extra", number] => Self::Extra(item_number(number)?),
            ["ending"] => Self::Ending,
            _ => return None,
        })
    }
}

#[derive(Default)]
pub(super) struct Install {
    edition: String,
    rooms: Option<Rooms>,
    talk: Option<Talk>,
    hero: Option<Source>,
    extras: Option<Extras>,
    /// The install's folder, which holds the files that only some options need.
    folder: Option<Folder>,
    warnings: Vec<Warning>,
}

impl Install {
    /// Opens one file alone, without reading the files beside it.
    pub(super) fn of_file(kind: DataFile, file: Source) -> Result<Self> {
        let mut install = Self {
            edition: kind.file_name().to_owned(),
            ..Self::default()
        };
        install.add(kind, file)?;
        Ok(install)
    }

    /// Opens an install. A file that cannot be opened is skipped with a warning, unless no file
    /// opens.
    pub(super) fn of_folder(folder: Folder) -> Result<Self> {
        let (mut install, mut read, mut failures) = (Self::default(), Vec::new(), Vec::new());
        for kind in DataFile::ALL {
            let file = folder.file(kind.file_name()).transpose();
            match file.map(|file| install.add(kind, file?)) {
                Some(Ok(())) => read.push(kind.file_name()),
                Some(Err(error)) => failures.push(error),
                None => {}
            }
        }
        if let ([], Some(error)) = (&read[..], failures.first()) {
            return Err(error.clone());
        }
        match install.add_new_game(&folder) {
            Ok(applied) => read.extend(applied.then_some(new_game::FILE_NAME)),
            Err(error) => failures.push(error),
        }
        install
            .warnings
            .extend(failures.iter().map(Warning::skipped));
        install.edition = format!("DOS install with {}", read.join(", "));
        install.folder = Some(folder);
        Ok(install)
    }

    fn add(&mut self, kind: DataFile, file: Source) -> Result<()> {
        match kind {
            DataFile::Rooms => self.rooms = Some(Rooms::open(file)?),
            DataFile::Talk => self.talk = Some(Talk::open(file)?),
            DataFile::Hero => {
                // This file has no directory to parse, so reading a byte checks that it is
                // readable.
                file.peek(0, 1)?;
                self.hero = Some(file);
            }
            DataFile::Extras if extras::is_extras_file(&file)? => {
                self.extras = Some(Extras::open(file, &mut self.warnings)?)
            }
            DataFile::Extras => return Err(kind.mismatch().in_file(file.name())),
        }
        Ok(())
    }

    /// Reads the new-game values into the rooms. Returns `false` if either file is absent.
    fn add_new_game(&mut self, folder: &Folder) -> Result<bool> {
        let (Some(rooms), Some(file)) = (&mut self.rooms, folder.file(new_game::FILE_NAME)?) else {
            return Ok(false);
        };
        rooms.new_game = Some(NewGame::read(&file, &mut self.warnings)?);
        Ok(true)
    }

    /// Returns a builder that holds the palette for an item that stores no colours.
    fn builder_with_palette(
        &self,
        owner: Owner,
        options: &Options,
    ) -> Result<(AssetBuilder, PaletteSlot)> {
        let mut builder = options.builder(RATE);
        let (colors, caveat) = colors_for(
            &mut builder,
            owner,
            self.rooms.as_ref(),
            self.extras.as_ref(),
            options,
        )?;
        if let Some(caveat) = caveat.filter(|_| !options.art_is_optional) {
            builder.warn(Warning::guessed(caveat));
        }
        let palette = colors.add_to(&mut builder, None)?;
        Ok((builder, palette))
    }

    fn load_talk(&self, room: RoomNumber, slot: usize, options: &Options) -> Result<Option<Asset>> {
        let found = self.talk.as_ref().and_then(|talk| {
            let (slots, _) = talk.slots(room);
            Some((talk, slots.into_iter().find(|found| found.number == slot)?))
        });
        let Some((talk, slot)) = found else {
            return Ok(None);
        };
        let (builder, palette) = self.builder_with_palette(Owner::Speaker(room), options)?;
        let asset = talk.hydrate(room, slot, builder, palette, &options.limits);
        asset.map(Some)
    }

    fn load_hero(&self, posture: &Posture, options: &Options) -> Result<Option<Asset>> {
        let Some(file) = &self.hero else {
            return Ok(None);
        };
        let (mut builder, palette) = self.builder_with_palette(Owner::Hero, options)?;
        builder.read_from(Origin::new("pixels", file.name()));
        let asset = posture.hydrate(file, builder, palette, &options.limits);
        asset.map(Some).map_err(|error| error.in_file(file.name()))
    }

    fn block_in_talk(&self, extra: &Extra) -> Option<PixelBlock> {
        self.talk.as_ref()?.unclaimed(extra.talk_room()?)
    }

    fn has_extra(&self, extra: &Extra) -> bool {
        let is_in_place = self
            .extras
            .as_ref()
            .is_some_and(|extras| extras.get(extra.number).is_some());
        is_in_place && (extra.talk_room().is_none() || self.block_in_talk(extra).is_some())
    }

    fn load_extra(&self, number: usize, options: &Options) -> Result<Option<Asset>> {
        let found = self.extras.as_ref().and_then(|extras| {
            let extra = extras.get(number)?;
            Some((
                extra,
                extras
                    .block(extra)
                    .or_else(|| self.block_in_talk(extra).map(Ok))?,
            ))
        });
        let Some((extra, block)) = found else {
            return Ok(None);
        };
        let (builder, palette) = self.builder_with_palette(Owner::Extra(extra), options)?;
        extra
            .hydrate(block?, builder, palette, &options.limits)
            .map(Some)
    }

    fn load_ending(&self, options: &Options) -> Result<Option<Asset>> {
        let Some((extras, first)) = self.extras.as_ref().and_then(|it| Some((it, it.ending()?)))
        else {
            return Ok(None);
        };
        let (builder, palette) = self.builder_with_palette(Owner::Extra(first), options)?;
        extras
            .hydrate_ending(builder, palette, &options.limits)
            .map(Some)
    }
}

const ROOMS: Group = Group(0, "Rooms");
const HERO: Group = Group(1, "Alfred");
const EXTRA: Group = Group(2, "Special animations");
const SPRITES: Group = Group(3, "Sprites of rooms");
const TALK: Group = Group(4, "Talking");

fn list_room(rooms: &Rooms, number: RoomNumber, listing: &mut Listing) {
    let name = format!("room/{number}");
    let slots = match rooms.with_room(number, |room| room.table()) {
        Ok(table) => table.slots,
        Err(error) => {
            listing
                .items
                .push(Item::new(&name, &format!("Room {number}: damaged")).in_group(ROOMS));
            let message = format_args!("the sprites of {name} cannot be listed: {error}");
            return listing
                .skipped
                .push(Warning::skipped(message).of_item(format_args!("{name}/*")));
        }
    };
    let label = format!("Room {number}: {}", counted(slots.len(), "sprite"));
    listing.items.push(Item::new(&name, &label).in_group(ROOMS));
    for (sprite, slot) in slots.iter().enumerate() {
        let item = Item::new(format!("{name}/sprite/{sprite}"), &slot.sprite.label());
        listing.items.push(item.in_group(SPRITES));
    }
}

fn list_talk(talk: &Talk, room: RoomNumber, listing: &mut Listing) {
    let (slots, leftovers) = talk.slots(room);
    listing.items.extend(slots.iter().map(|slot| {
        let label = format!("talking, {}", slot.frame_set);
        Item::new(format!("talk/{room}/{}", slot.number), &label).in_group(TALK)
    }));
    listing.skipped.extend(leftovers.iter().map(|slot| {
        let number = slot.number;
        Warning::skipped(format_args!(
            "talk slot {number} of room {room} has no pixels"
        ))
        .of_item(format_args!("talk/{room}/{number}"))
    }));
}

impl Catalog for Install {
    fn title(&self) -> &str {
        TITLE
    }

    fn edition(&self) -> String {
        self.edition.clone()
    }

    fn options(&self) -> &'static [GameOption] {
        options::ALL
    }

    fn options_of(&self, item: &str) -> &'static [GameOption] {
        match Request::parse(item) {
            Some(Request::Room(room)) => {
                options::of_sprites(true, passers_by::sprite_in(room).is_some())
            }
            Some(Request::Sprite(room, sprite)) => {
                options::of_sprites(false, passers_by::sprite_in(room) == Some(sprite))
            }
            _ => options::OF_FRAMES,
        }
    }

    fn warnings(&self) -> Vec<Warning> {
        self.warnings.clone()
    }

    fn later_files(&self, _: &Options) -> Vec<String> {
        let files =
            (scene::FILE_NAMES.iter()).filter_map(|name| self.folder.as_ref()?.file(name).ok()?);
        files.map(|file| file.name().to_owned()).collect()
    }

    fn list(&self) -> Listing {
        let mut listing = Listing::default();
        if let Some(rooms) = &self.rooms {
            RoomNumber::all().for_each(|room| list_room(rooms, room, &mut listing));
        }
        if let Some(talk) = &self.talk {
            RoomNumber::all().for_each(|room| list_talk(talk, room, &mut listing));
        }
        if self.hero.is_some() {
            for (number, posture) in POSTURES.iter().enumerate() {
                let item = Item::new(format!("hero/{number}"), posture.label).in_group(HERO);
                listing.items.push(item);
            }
        }
        let extras = EXTRAS.iter().filter(|extra| self.has_extra(extra));
        (listing.items).extend(extras.map(|extra| {
            Item::new(format!("extra/{}", extra.number), extra.label).in_group(EXTRA)
        }));
        let ending = self.extras.as_ref().and_then(Extras::ending);
        listing
            .items
            .extend(ending.map(|_| Item::new("ending", "The ending").in_group(ROOMS)));
        listing
    }

    fn load(&self, item: &str, options: &Options) -> Result<Option<Asset>> {
        match (Request::parse(item), &self.rooms) {
            (Some(Request::Room(number)), Some(rooms)) => {
                let files = SceneFiles {
                    talk: self.talk.as_ref(),
                    hero: self.hero.as_ref(),
                    folder: self.folder.as_ref(),
                };
                rooms.with_room(number, |room| stage::room(room, files, options).map(Some))
            }
            (Some(Request::Sprite(number, sprite)), Some(rooms)) => {
                rooms.with_room(number, |room| stage::sprite(room, sprite, options))
            }
            (Some(Request::Talk(room, slot)), _) => self.load_talk(room, slot, options),
            (Some(Request::Hero(posture)), _) => self.load_hero(posture, options),
            (Some(Request::Extra(number)), _) => self.load_extra(number, options),
            (Some(Request::Ending), _) => self.load_ending(options),
            _ => Ok(None),
        }
    }

    fn patch(&self, item: &str, edits: &[Edit]) -> Result<Option<FilePatch>> {
        match (Request::parse(item), &self.rooms) {
            (Some(Request::Room(number)), Some(rooms)) => {
                rooms.with_room(number, |room| patch::from_edits(room, None, edits))
            }
            (Some(Request::Sprite(number, sprite)), Some(rooms)) => {
                rooms.with_room(number, |room| patch::from_edits(room, Some(sprite), edits))
            }
            _ if self.list().items.iter().any(|known| known.name() == item) => {
                Err(unpatchable(item))
            }
            _ => Ok(None),
        }
    }

    fn hydrate(&self, item: &str, _: &Options, pixels: Address) -> Result<Option<Vec<u8>>> {
        match (Request::parse(item), &self.rooms) {
            (Some(Request::Room(number)), Some(rooms)) => {
                rooms.with_room(number, |room| stage::patched_table(room, pixels).map(Some))
            }
            _ if self.list().items.iter().any(|known| known.name() == item) => {
                let problem = format_args!("{item} has no table of its own to patch");
                Err(Error::new(ErrorKind::Unsupported, problem)
                    .remedy("choose a whole room of ALFRED.1, such as room/2"))
            }
            _ => Ok(None),
        }
    }
}
