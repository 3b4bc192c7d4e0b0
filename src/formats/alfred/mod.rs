//! Alfred Pelrock: rooms, their sprites, talk animations, the hero, special animations,
//! and bare sprite records.

mod background;
mod bare;
mod catalog;
mod coloring;
mod dump;
mod extras;
mod frames;
mod hero;
mod new_game;
mod options;
mod packed;
mod palette;
mod passers_by;
mod patch;
mod placeholder;
mod record;
mod rooms;
mod scene;
mod stage;
mod talk;

use std::fmt::{self, Display};

use super::{Catalog, Format, Verdict};
use crate::error::{Error, ErrorKind, Result};
use crate::options::{GameOption, Options};
use crate::source::{Folder, Located, Source};
use crate::time::TickRate;
use bare::BareRecord;
use catalog::Install;

const TITLE: &str = "Alfred Pelrock";
/// The PC timer's slowest rate, at which the idle game redraws.
const RATE: TickRate = TickRate::new(1_193_182, 65_536).unwrap();

pub(super) struct Alfred;

impl Format for Alfred {
    fn name(&self) -> &'static str {
        TITLE
    }

    fn options(&self) -> &'static [GameOption] {
        options::ALL
    }

    fn recognize_file(&self, file: &Located, _: &Options) -> Result<Option<Verdict>> {
        if DataFile::by_content(file)?.is_some() || BareRecord::read(file)?.is_some() {
            return Ok(Some(Verdict::Shape));
        }
        match DataFile::ALL.into_iter().find(|kind| kind.is_name_of(file)) {
            Some(kind) => Err(kind.mismatch().in_file(file.name())),
            None => Ok(None),
        }
    }

    /// Accepts any folder that has two of the file names, so that one damaged file does not hide
    /// the others. A single file must pass its content test.
    fn recognize_folder(&self, folder: &Folder) -> Result<Option<Verdict>> {
        let find = |kind: DataFile| folder.file(kind.file_name()).transpose();
        let files: Vec<_> = DataFile::ALL.into_iter().filter_map(find).collect();
        let is_install = match &files[..] {
            [] => false,
            [only] => DataFile::by_content(&only.clone()?)?.is_some(),
            _ => true,
        };
        Ok(is_install.then_some(Verdict::WholeGame))
    }

    fn open_file(&self, file: &Located, _: &Options) -> Result<Box<dyn Catalog>> {
        if let Some(kind) = DataFile::by_content(file)? {
            return Ok(Box::new(Install::of_file(kind, Source::clone(file))?));
        }
        match BareRecord::read(file)? {
            Some(record) => Ok(Box::new(record)),
            None => Err(Error::new(
                ErrorKind::Io,
                "the file changed while it was open",
            )),
        }
    }

    fn open_folder(&self, folder: Folder, _: &Options) -> Result<Box<dyn Catalog>> {
        Ok(Box::new(Install::of_folder(folder)?))
    }
}

/// One of the game's files that hold items.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum DataFile {
    Rooms,
    Talk,
    Hero,
    Extras,
}

impl DataFile {
    const ALL: [Self; 4] = [Self::Rooms, Self::Talk, Self::Hero, Self::Extras];

    fn file_name(self) -> &'static str {
        match self {
            Self::Rooms => "ALFRED.1",
            Self::Talk => "ALFRED.2",
            Self::Hero => "ALFRED.3",
            Self::Extras => "ALFRED.7",
        }
    }

    fn is_name_of(self, file: &Source) -> bool {
        self.file_name().eq_ignore_ascii_case(file.base_name())
    }

    fn by_content(file: &Source) -> Result<Option<Self>> {
        Ok(
            if rooms::is_rooms_file(file, Self::Rooms.is_name_of(file))? {
                Some(Self::Rooms)
            } else if talk::is_talk_file(file, Self::Talk.is_name_of(file))? {
                Some(Self::Talk)
            } else if hero::is_hero_file(file)? {
                Some(Self::Hero)
            } else {
                extras::is_extras_file(file)?.then_some(Self::Extras)
            },
        )
    }

    /// Returns the error for a file that has this file's name but fails its content test.
    fn mismatch(self) -> Error {
        let fault = match self {
            Self::Rooms => "the directory entry at 0x58 does not lead to a palette of 768 bytes",
            Self::Talk => "the room headers from 0x0 do not describe talk animations",
            Self::Hero => "the packed stream at 0x0 does not hold the hero's 440,821 pixels",
            Self::Extras => "the end marks at 0x15954 and 0x1a9ea are not there",
        };
        Error::new(ErrorKind::Invalid, fault).remedy(crate::error::DAMAGED)
    }
}

/// One of the game's 56 rooms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct RoomNumber(u8);

impl RoomNumber {
    const COUNT: u8 = 56;
    const FIRST: Self = Self(0);

    fn new(number: u16) -> Option<Self> {
        let number = u8::try_from(number).ok()?;
        (number < Self::COUNT).then_some(Self(number))
    }

    fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT).map(Self)
    }

    fn get(self) -> usize {
        self.0.into()
    }

    /// Adds this room and `file` to an error.
    fn add_context(self, error: Error, file: &Source) -> Error {
        error
            .within(format_args!("room {self}"))
            .in_file(file.name())
    }
}

impl Display for RoomNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
