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
/// The PC's timer at its slowest, on which an idle game redraws.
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
        if Part::by_content(file)?.is_some() || BareRecord::read(file)?.is_some() {
            return Ok(Some(Verdict::Shape));
        }
        match Part::ALL.into_iter().find(|part| part.is_name_of(file)) {
            Some(part) => Err(part.mismatch().in_file(file.name())),
            None => Ok(None),
        }
    }

    /// Two of the names are proof enough, so that one damaged file does not hide the others.
    fn recognize_folder(&self, folder: &Folder) -> Result<Option<Verdict>> {
        let find = |part: Part| folder.file(part.file_name()).transpose();
        let files: Vec<_> = Part::ALL.into_iter().filter_map(find).collect();
        let is_install = match &files[..] {
            [] => false,
            [only] => Part::by_content(&only.clone()?)?.is_some(),
            _ => true,
        };
        Ok(is_install.then_some(Verdict::WholeGame))
    }

    fn open_file(&self, file: &Located, _: &Options) -> Result<Box<dyn Catalog>> {
        if let Some(part) = Part::by_content(file)? {
            return Ok(Box::new(Install::of_file(part, Source::clone(file))?));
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

/// The files that hold items.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Part {
    Rooms,
    Talk,
    Hero,
    Extras,
}

impl Part {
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
        Ok(if rooms::is_one(file, Self::Rooms.is_name_of(file))? {
            Some(Self::Rooms)
        } else if talk::is_one(file, Self::Talk.is_name_of(file))? {
            Some(Self::Talk)
        } else if hero::is_one(file)? {
            Some(Self::Hero)
        } else {
            extras::is_one(file)?.then_some(Self::Extras)
        })
    }

    /// For a file that has this part's name and fails its test.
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

    /// Says that `error` came up in this room of `file`.
    fn blame(self, error: Error, file: &Source) -> Error {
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
