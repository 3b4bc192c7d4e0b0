//! Decides which weapons and skills the games draw with a translucent trail.

use super::Rom;
use super::item::{ItemName, Kind};
use crate::formats::castlevania::hydrate::Fade;
use crate::formats::castlevania::memory::{Memory, words};
use crate::formats::castlevania::title::Title;

const OPAQUE_TRAIL: u8 = 0x40;

impl Rom {
    pub(super) fn fade(&self, memory: &Memory<'_>, name: ItemName) -> Fade {
        let is_faded = match (self.build.title, name.kind) {
            (Title::DawnOfSorrow, Kind::Weapon) => match self.sword(memory, name.number) {
                Some(sword) if sword.is_translucent() => return Fade::Whole,
                _ => true,
            },
            (_, Kind::Weapon | Kind::Skill) if self.build.trail_records.is_empty() => {
                return Fade::Unknown;
            }
            (Title::PortraitOfRuin, Kind::Weapon) => self
                .trail_record(memory, 24, name.number)
                .is_some_and(|record| record[28] & OPAQUE_TRAIL == 0),
            (Title::OrderOfEcclesia, Kind::Skill) => self
                .trail_record(memory, 8, name.number + 1)
                .is_some_and(|record| self.is_melee(record) && record[22] & OPAQUE_TRAIL == 0),
            _ => false,
        };
        if is_faded { Fade::On } else { Fade::Off }
    }

    /// Returns the first trail record whose byte at `offset` equals `number`.
    fn trail_record<'a>(
        &self,
        memory: &Memory<'a>,
        offset: usize,
        number: u32,
    ) -> Option<&'a [u8]> {
        let tables = self.build.trail_records.iter();
        let mut records = tables.flat_map(|it| (0..it.count).filter_map(|n| it.read(memory, n)));
        records.find(|record| u32::from(record[offset]) == number)
    }

    fn is_melee(&self, record: &[u8]) -> bool {
        let routine = words(record).nth(1);
        routine.is_some_and(|routine| self.build.melee_code.contains(&routine))
    }
}
