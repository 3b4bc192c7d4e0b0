//! Reads Dawn of Sorrow's tables of which character swings which weapon, and how.

use glam::{DVec2, IVec2};

use super::Rom;
use super::item::{ItemName, Kind};
use crate::error::{Error, ErrorKind, Result};
use crate::formats::castlevania::hydrate::{Movement, Pose, SwingPlan};
use crate::formats::castlevania::memory::Memory;
use crate::formats::castlevania::title::Title;
use crate::message::{Message, message};
use crate::options::{WEAPON, Weapon};

const SOMA: u32 = 0;
/// The player numbers of Julius and Alucard, each with the only sword record that he uses.
const OWN_SWORDS: [(u32, u32); 2] = [(1, 78), (3, 28)];
/// The states from which Julius and Alucard play their attacks, in the order of a swing row. Soma
/// never uses them.
pub(super) const ATTACK_STATES: std::ops::Range<usize> = 60..65;
/// The states in which Soma stands, crouches and falls.
const STANCE_STATES: [usize; 3] = [0, 8, 15];
const THROWN: u8 = 10;
/// The names of the types of swing, taken from DSVEdit.
const SWING_TYPES: [&str; 13] = [
    "fast stab",
    "stab",
    "slash",
    "greatsword",
    "spear",
    "axe",
    "mace",
    "katana",
    "punch",
    "gun",
    "throw",
    "launcher",
    "whip",
];
const POSE_NAMES: [&str; 3] = ["", ", crouch", ", in air"];

/// The fields that we use from a sword record.
#[derive(Clone, Copy)]
pub(super) struct Sword {
    swing_type: u8,
    /// The N of `weapon/N`.
    weapon: u8,
    flags: u8,
}

impl Sword {
    fn leaves_stance(self) -> bool {
        self.flags & 0x08 == 0
    }

    pub fn has_after_images(self) -> bool {
        self.flags & 0x10 == 0
    }

    pub fn is_translucent(self) -> bool {
        self.flags & 0x40 != 0
    }

    fn is_raised(self) -> bool {
        self.flags & 0x80 != 0
    }
}

/// The bytes of a player's record.
#[derive(Clone, Copy)]
pub(super) struct PlayerRecord<'a>(&'a [u8; 0x54]);

impl PlayerRecord<'_> {
    fn u16_at(self, offset: usize) -> u16 {
        u16::from_le_bytes([self.0[offset], self.0[offset + 1]])
    }

    fn i32_at(self, offset: usize) -> i32 {
        i32::from_le_bytes(std::array::from_fn(|byte| self.0[offset + byte]))
    }

    pub fn is_armed(self) -> bool {
        self.0[0x1C] & 0x02 != 0
    }

    fn scale(self) -> Option<DVec2> {
        (self.i32_at(0x4C) != 0)
            .then(|| IVec2::new(self.i32_at(0x44), self.i32_at(0x48)).as_dvec2() / 4096.0)
    }

    /// Returns the number of the colour that the game replaces, and the new colour.
    pub fn outline(self) -> Option<(usize, u16)> {
        let number = usize::try_from(self.u16_at(0x50).cast_signed()).ok()?;
        (number != 0).then(|| (number, self.u16_at(0x52)))
    }
}

fn unsupported(problem: impl std::fmt::Display, remedy: Message) -> Error {
    Error::new(ErrorKind::Unsupported, problem.to_string()).remedy(remedy)
}

impl Rom {
    fn sword_at(&self, memory: &Memory<'_>, position: u32) -> Option<Sword> {
        self.build
            .swords
            .read(memory, position)
            .map(|record| Sword {
                swing_type: record[0x08],
                weapon: record[0x14],
                flags: record[0x18],
            })
    }

    /// Returns the first sword record that names `weapon/N`.
    pub(super) fn sword(&self, memory: &Memory<'_>, weapon: u32) -> Option<Sword> {
        let mut swords = (0..self.build.swords.count).map_while(|it| self.sword_at(memory, it));
        swords.find(|sword| u32::from(sword.weapon) == weapon)
    }

    /// Returns a player's record, or `None` for anything but a player of Dawn of Sorrow.
    pub(super) fn player_record<'a>(
        &self,
        memory: &Memory<'a>,
        name: ItemName,
    ) -> Option<PlayerRecord<'a>> {
        let is_known = (self.build.title, name.kind) == (Title::DawnOfSorrow, Kind::Player);
        let record = self
            .build
            .players
            .read(memory, name.number)
            .filter(|_| is_known)?;
        record.first_chunk().map(PlayerRecord)
    }

    /// Returns Soma's attack animations with their names. If an animation repeats, the first
    /// counts.
    pub(super) fn attack_names(
        &self,
        memory: &Memory<'_>,
        name: ItemName,
    ) -> Option<Vec<(i16, String)>> {
        self.player_record(memory, name)
            .filter(|it| name.number == SOMA && it.is_armed())?;
        let mut names = Vec::new();
        for (number, swing_type) in (0..).zip(SWING_TYPES) {
            for (column, &animation) in self
                .build
                .swing_rows
                .read(memory, number)?
                .iter()
                .enumerate()
            {
                let (what, pose) = (["attack", "attack end"][column / 3], POSE_NAMES[column % 3]);
                names.push((
                    animation.cast_signed().into(),
                    format!("{what}: {swing_type}{pose}"),
                ));
            }
        }
        Some(names)
    }

    /// Returns the sword record for this player and weapon, or an error that says why he cannot
    /// swing it.
    pub(super) fn sword_for(
        &self,
        memory: &Memory<'_>,
        name: ItemName,
        weapon: Weapon,
    ) -> Result<Sword> {
        let leave_out = || message!("leave out ", WEAPON);
        let Some(player) = self.player_record(memory, name) else {
            return Err(unsupported(
                "only in Dawn of Sorrow is it known how a player swings a weapon",
                leave_out(),
            ));
        };
        let own = OWN_SWORDS.iter().find(|(player, _)| *player == name.number);
        let own = own.and_then(|&(_, position)| self.sword_at(memory, position));
        if !player.is_armed() || (own.is_none() && name.number != SOMA) {
            return Err(unsupported("this player has no weapon", leave_out()));
        }
        let number = weapon.sprite;
        if let Some(own) = own.filter(|own| u16::from(own.weapon) != number) {
            let problem = format_args!("this player swings only weapon/{}", own.weapon);
            return Err(unsupported(
                problem,
                message!("give ", WEAPON.set_to(own.weapon)),
            ));
        }
        let another = || message!("choose another weapon/N");
        match own.or_else(|| self.sword(memory, number.into())) {
            _ if weapon.row != 0 => Err(unsupported(
                "a weapon has only one colouring in this game",
                message!("give ", WEAPON.set_to(number)),
            )),
            None => Err(Error::new(
                ErrorKind::NotFound,
                format_args!("no sword record names weapon/{number}"),
            )
            .remedy(another())),
            Some(sword) if sword.swing_type == THROWN => Err(unsupported(
                format_args!("weapon/{number} is thrown, and not swung"),
                another(),
            )),
            Some(Sword {
                swing_type: unknown @ 13..,
                ..
            }) => {
                let problem =
                    format_args!("weapon/{number} has swing type {unknown}, and the last is 12");
                Err(Error::new(ErrorKind::Invalid, problem))
            }
            Some(sword) => Ok(sword),
        }
    }

    pub(super) fn swing_plan(
        &self,
        memory: &Memory<'_>,
        name: ItemName,
        weapon: Weapon,
    ) -> Result<SwingPlan> {
        let sword = self.sword_for(memory, name, weapon)?;
        self.read_plan(memory, name, sword).ok_or_else(|| {
            Error::new(
                ErrorKind::Invalid,
                "the swing's tables or the player's list of states lie outside the loaded memory",
            )
        })
    }

    fn read_plan(&self, memory: &Memory<'_>, name: ItemName, sword: Sword) -> Option<SwingPlan> {
        let (player, swing_type) = (self.player_record(memory, name)?, sword.swing_type.into());
        let state = |state: usize| Some(self.animations_by_state(memory, name)?[state]);
        let column = |column: usize| match name.number {
            SOMA => Some(
                self.build.swing_rows.read(memory, swing_type)?[column]
                    .cast_signed()
                    .into(),
            ),
            _ => state(ATTACK_STATES.start + column),
        };
        let drop = self.build.crouch_drops.read(memory, swing_type)?[0].cast_signed();
        let pose = |pose: usize| {
            let (is_crouching, is_in_air) = (pose == 1, pose == 2);
            let movement = match (sword.leaves_stance(), is_in_air) {
                (false, _) => Movement::Stance {
                    animation: state(STANCE_STATES[pose])?,
                    loops: !is_in_air,
                },
                (true, true) => Movement::InAir {
                    attack: column(pose)?,
                },
                (true, false) => Movement::OnGround {
                    attack: column(pose)?,
                    end: column(3 + pose)?,
                },
            };
            let (standing, crouching) = match sword.is_raised() {
                true => (IVec2::new(0, -21), IVec2::new(-6, drop.into())),
                false => (IVec2::Y, IVec2::new(0, drop.into())),
            };
            Some(Pose {
                name: format!("attack{}", POSE_NAMES[pose]),
                movement,
                weapon_offset: standing + crouching * i32::from(is_crouching),
            })
        };
        Some(SwingPlan {
            poses: [pose(0)?, pose(1)?, pose(2)?],
            player_offset: IVec2::new(0, player.u16_at(0x40).cast_signed().into()),
            player_scale: player.scale(),
        })
    }
}
