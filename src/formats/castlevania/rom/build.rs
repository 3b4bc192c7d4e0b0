//! Where each release keeps its tables.

use super::storage::Header;
use crate::formats::castlevania::title::Title;
use crate::formats::table::{self, Row};
use crate::options::Address;

const BUILDS: &str = include_str!("../../../../data/castlevania-builds.tsv");

/// A run of records in RAM.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Table {
    /// `None` where the build has no such table, or it was not found.
    pub start: Option<Address>,
    pub count: u32,
    pub stride: u32,
}

impl Table {
    pub(super) fn record(self, number: u32) -> Option<Address> {
        let start = self.start.filter(|_| number < self.count)?;
        start.0.checked_add(number * self.stride).map(Address)
    }

    pub(super) fn records(self) -> impl Iterator<Item = Address> {
        (0..self.count).map_while(move |number| self.record(number))
    }

    pub(super) fn contains(self, address: Address) -> bool {
        let offset = self.start.and_then(|start| address.0.checked_sub(start.0));
        offset.is_some_and(|offset| offset < self.count * self.stride)
    }

    /// From `address:count:stride`.
    fn parse(text: &str) -> Option<Self> {
        let mut numbers = text.split(':').map(table::number);
        Some(Self {
            start: numbers.next()?.map(Address),
            count: numbers.next()??,
            stride: numbers.next()??,
        })
    }
}

pub(super) struct Build {
    pub title: Title,
    /// Whether the builds table has its addresses. If not, they are searched for.
    pub is_listed: bool,
    /// Whether the items table has rows for it. If not, it borrows the American build's.
    pub has_own_items: bool,
    pub assets: Table,
    /// Each record starts with the address of a creation routine.
    pub enemies: Table,
    pub enemy_loads: Table,
    /// The addresses of creation routines.
    pub objects: Table,
    pub object_loads: Table,
    pub weapons: Table,
    pub skills: Table,
    pub players: Table,
    pub richter_pages: Option<Address>,
    pub resident_overlays: Vec<u32>,
    pub sprite_overlays: Vec<u32>,
    /// How far its overlay numbers are from the American build's.
    pub overlay_shift: i32,
    pub trail_records: Vec<Table>,
    pub melee_code: Vec<u32>,
}

impl Build {
    /// `has_items` says whether the items table has rows for the header's code.
    pub(super) fn of(header: &Header, has_items: bool) -> Self {
        let title = header.title;
        let row_of = |code: &str| table::rows(BUILDS).find(|row| row.text("build") == Some(code));
        let own = row_of(&header.code).filter(|row| {
            row.number("revision") == Some(header.revision)
                && header.code.starts_with(&title.american_code()[..3])
        });
        match own {
            Some(row) => Self::listed(title, &row, has_items),
            None => {
                let row = row_of(title.american_code()).expect("each game has an American row");
                Self::listed(title, &row, false).without_addresses()
            }
        }
    }

    /// The id of the overlay that editors add for free space: one past the game's last.
    pub(super) fn editors_overlay(&self) -> u32 {
        let american: u32 = match self.title {
            Title::DawnOfSorrow => 41,
            Title::PortraitOfRuin => 119,
            Title::OrderOfEcclesia => 86,
        };
        american.saturating_add_signed(self.overlay_shift)
    }

    fn listed(title: Title, row: &Row, has_own_items: bool) -> Self {
        let number = |column| row.number(column).unwrap_or(0);
        let table = |start, count, stride| Table {
            start: row.number(start).map(Address),
            count: number(count),
            stride,
        };
        Self {
            title,
            is_listed: true,
            has_own_items,
            assets: table("asset_list", "asset_count", number("asset_stride")),
            enemies: table("enemy_table", "enemy_count", number("enemy_stride")),
            enemy_loads: table("enemy_loads", "enemy_count", 4),
            objects: table("object_code", "object_count", 4),
            object_loads: table("object_loads", "object_count", 4),
            weapons: table("weapon_table", "weapon_count", 12),
            skills: table("skill_table", "skill_count", 16),
            players: table("player_table", "player_count", number("player_stride")),
            richter_pages: row.number("richter_pages").map(Address),
            resident_overlays: row.numbers("resident_overlays"),
            sprite_overlays: row.numbers("sprite_overlays"),
            overlay_shift: row.number("overlay_shift").unwrap_or(0),
            trail_records: row.list("trail_records").filter_map(Table::parse).collect(),
            melee_code: row.numbers("melee_code"),
        }
    }

    /// Keeps the shapes of the tables that a search can find, and drops the other tables.
    fn without_addresses(self) -> Self {
        let unplaced = |table| Table {
            start: None,
            ..table
        };
        Self {
            is_listed: false,
            assets: unplaced(self.assets),
            enemies: unplaced(self.enemies),
            enemy_loads: unplaced(self.enemy_loads),
            objects: Table::default(),
            object_loads: Table::default(),
            weapons: Table::default(),
            skills: Table::default(),
            players: Table::default(),
            richter_pages: None,
            trail_records: Vec::new(),
            melee_code: Vec::new(),
            ..self
        }
    }
}
