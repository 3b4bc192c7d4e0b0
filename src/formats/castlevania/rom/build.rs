//! Says where each release of the games keeps its tables.

use super::header::Header;
use crate::formats::castlevania::memory::Memory;
use crate::formats::castlevania::title::Title;
use crate::formats::table::{self, Row};
use crate::options::Address;

const BUILDS: &str = include_str!("../../../../data/castlevania-builds.tsv");

/// An array of records in RAM.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Table {
    /// The first record's address, or `None` if the build has no such table or it was not found.
    pub start: Option<Address>,
    pub count: u32,
    pub stride: u32,
}

impl Table {
    pub(super) fn record(self, number: u32) -> Option<Address> {
        let start = self.start.filter(|_| number < self.count)?;
        start.0.checked_add(number * self.stride).map(Address)
    }

    /// Returns a record's bytes, if they are all in memory.
    pub(super) fn read<'a>(self, memory: &Memory<'a>, number: u32) -> Option<&'a [u8]> {
        memory
            .tail(self.record(number)?)
            .get(..self.stride as usize)
    }

    pub(super) fn records(self) -> impl Iterator<Item = Address> {
        (0..self.count).map_while(move |number| self.record(number))
    }

    pub(super) fn contains(self, address: Address) -> bool {
        let offset = self.start.and_then(|start| address.0.checked_sub(start.0));
        offset.is_some_and(|offset| offset < self.count * self.stride)
    }

    /// Parses text of the form `address:count:stride`.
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
    /// Whether our data tables have this build's addresses and items. If not, the addresses are
    /// searched for, and the items are borrowed from the American build.
    pub is_listed: bool,
    /// The revision in the ROM's header, or the listed one if the header's is not known.
    pub revision: u8,
    /// Whether it is known how many overlays the unedited game has.
    pub has_counted_overlays: bool,
    pub assets: Table,
    /// The enemy table. Each record starts with the address of a creation routine.
    pub enemies: Table,
    pub enemy_loads: Table,
    /// The addresses of the objects' creation routines.
    pub objects: Table,
    pub object_loads: Table,
    pub weapons: Table,
    pub skills: Table,
    pub players: Table,
    pub richter_pages: Option<Address>,
    pub resident_overlays: Vec<u32>,
    pub sprite_overlays: Vec<u32>,
    /// The difference between this build's overlay ids and the American build's.
    pub overlay_shift: i32,
    pub trail_records: Vec<Table>,
    pub melee_code: Vec<u32>,
    /// The sword records, which only Dawn of Sorrow has.
    pub swords: Table,
    /// The attack animations for each type of swing. Only Dawn of Sorrow has them.
    pub swing_rows: Table,
    /// How far a crouch lowers the weapon in each type of swing. Only Dawn of Sorrow has this.
    pub crouch_drops: Table,
}

impl Build {
    pub(super) fn of(header: &Header, overlay_count: usize) -> Self {
        let title = header.title;
        let row_of = |code: &str| table::rows(BUILDS).find(|row| row.text("build") == Some(code));
        let own = row_of(&header.code).filter(|row| {
            header
                .revision
                .is_none_or(|revision| row.number("revision") == Some(revision))
                && header.code.starts_with(&title.american_code()[..3])
        });
        if let Some(row) = own {
            return Self::listed(title, &row);
        }
        let american = row_of(title.american_code()).expect("each game has an American row");
        let unlisted = Self {
            revision: header.revision.unwrap_or(0),
            ..Self::listed(title, &american).without_addresses()
        };
        match (title, overlay_count) {
            // This build has each text overlay five times, so it is probably the European one,
            // whose code has not been seen. An editor may add one more overlay.
            (Title::PortraitOfRuin, 137 | 138) => Self {
                has_counted_overlays: true,
                resident_overlays: vec![5, 22, 23, 24, 25, 26],
                sprite_overlays: vec![23, 24],
                overlay_shift: 18,
                ..unlisted
            },
            _ => unlisted,
        }
    }

    /// Returns the id of the overlay that editors add for free space: one past the game's last.
    pub(super) fn editors_overlay(&self) -> u32 {
        let american: u32 = match self.title {
            Title::DawnOfSorrow => 41,
            Title::PortraitOfRuin => 119,
            Title::OrderOfEcclesia => 86,
        };
        american.saturating_add_signed(self.overlay_shift)
    }

    fn listed(title: Title, row: &Row) -> Self {
        let number = |column| row.number(column).unwrap_or(0);
        let fixed = |start, count, stride| Table {
            start: row.number(start).map(Address),
            count,
            stride,
        };
        let table = |start, count, stride| fixed(start, number(count), stride);
        Self {
            title,
            is_listed: true,
            revision: number("revision") as u8,
            has_counted_overlays: true,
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
            swords: fixed("sword_records", 79, 28),
            swing_rows: fixed("swing_rows", 13, 5),
            crouch_drops: fixed("crouch_drops", 13, 6),
        }
    }

    /// Keeps the record counts and sizes of the tables that a search can find, and drops the rest.
    fn without_addresses(self) -> Self {
        let unplaced = |table| Table {
            start: None,
            ..table
        };
        Self {
            is_listed: false,
            has_counted_overlays: false,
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
            swords: Table::default(),
            swing_rows: Table::default(),
            crouch_drops: Table::default(),
            ..self
        }
    }
}
