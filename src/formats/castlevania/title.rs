//! The three games.

use super::memory::{is_address, words};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Title {
    DawnOfSorrow,
    PortraitOfRuin,
    OrderOfEcclesia,
}

impl Title {
    /// Identifies the game from the first bytes of a ROM.
    pub(super) fn of(header: &[u8]) -> Option<Self> {
        let loads_into_ram = words(header).nth(0x28 / 4).is_some_and(is_address);
        Self::named(header, header.get(0x0C..).filter(|_| loads_into_ram))
    }

    /// Identifies the game by its title or, since ROM hacks change the title, by its game code.
    /// Extra bytes may follow either.
    pub(super) fn named(title: &[u8], code: Option<&[u8]>) -> Option<Self> {
        const ALL: [(Title, &[u8]); 3] = [
            (Title::DawnOfSorrow, b"CASTLEVANIA1"),
            (Title::PortraitOfRuin, b"CASTLEVANIA2"),
            (Title::OrderOfEcclesia, b"CASTLEVANIA3"),
        ];
        let has_code = |title: Self| {
            code.is_some_and(|code| code.starts_with(&title.american_code().as_bytes()[..3]))
        };
        let by_name = ALL.iter().find(|(_, name)| title.starts_with(name));
        let found = by_name.or_else(|| ALL.iter().find(|(title, _)| has_code(*title)));
        found.map(|(title, _)| *title)
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::DawnOfSorrow => "Castlevania: Dawn of Sorrow",
            Self::PortraitOfRuin => "Castlevania: Portrait of Ruin",
            Self::OrderOfEcclesia => "Castlevania: Order of Ecclesia",
        }
    }

    /// Returns the game's key in the data tables.
    pub(super) fn key(self) -> &'static str {
        ["dos", "por", "ooe"][self as usize]
    }

    pub(super) fn american_code(self) -> &'static str {
        match self {
            Self::DawnOfSorrow => "ACVE",
            Self::PortraitOfRuin => "ACBE",
            Self::OrderOfEcclesia => "YR9E",
        }
    }
}
