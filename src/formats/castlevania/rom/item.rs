//! The names of a game's items.

use std::fmt::{self, Display};

use crate::formats::Group;
use crate::formats::catalog::item_number;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Enemy,
    Object,
    Player,
    Weapon,
    Skill,
    Other,
    Asset,
}

impl Kind {
    /// Every kind, in the order in which items are listed.
    pub(super) const ALL: [Self; 7] = [
        Self::Enemy,
        Self::Object,
        Self::Player,
        Self::Weapon,
        Self::Skill,
        Self::Other,
        Self::Asset,
    ];

    pub(super) fn group(self) -> Group {
        match self {
            Self::Enemy => Group(0, "Enemies"),
            Self::Player => Group(1, "Players"),
            Self::Weapon => Group(2, "Weapons"),
            Self::Skill => Group(3, "Skills"),
            Self::Object => Group(4, "Objects"),
            Self::Other => Group(5, "Menus and scenery"),
            Self::Asset => Group(6, "Sprite files"),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Enemy => "enemy",
            Self::Object => "object",
            Self::Player => "player",
            Self::Weapon => "weapon",
            Self::Skill => "skill",
            Self::Other => "other",
            Self::Asset => "asset",
        }
    }
}

/// An item's name, such as `enemy/26`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ItemName {
    pub kind: Kind,
    pub number: u32,
}

impl ItemName {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (name, number) = text.split_once('/')?;
        Some(Self {
            kind: Kind::ALL.into_iter().find(|kind| kind.name() == name)?,
            number: item_number(number)?,
        })
    }
}

impl Display for ItemName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.kind.name(), self.number)
    }
}
