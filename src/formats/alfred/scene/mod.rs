//! What the options add to a room: stickers, a sprite that talks, and Alfred himself.

mod floor;
mod poses;
mod shade;
mod stickers;
mod values;

pub(super) use values::{Point, Stance, Stickers, Talker};

use super::hero::{CRAWLING, UPRIGHT};
use super::options::{ALFRED, SCREEN, STICKER, TALK, WALK_TO};
use super::rooms::{self, Room, Table};
use super::talk::Talk;
use super::{DataFile, RATE, RoomNumber};
use crate::asset::{AssetBuilder, Hero, Origin, PaletteSlot, Scene, Speaker};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::message::message;
use crate::options::Options;
use crate::source::{Folder, Source};
use floor::Floor;
use poses::PoseBuilder;
use shade::Shade;

/// The files that only a scene reads.
pub(super) const FILE_NAMES: [&str; 3] =
    [shade::MAPS_FILE, stickers::FILE_NAME, shade::TABLES_FILE];

const CRAWLING_ROOM: RoomNumber = RoomNumber(55);
/// While Alfred walks or talks, the game waits this many timer periods between redraws.
const HERO_TIMER_PERIODS: u32 = 2;

/// The files beside `ALFRED.1`.
#[derive(Clone, Copy)]
pub(super) struct SceneFiles<'a> {
    pub talk: Option<&'a Talk>,
    pub hero: Option<&'a Source>,
    pub folder: Option<&'a Folder>,
}

fn missing(file: &str, content: &str) -> Error {
    Error::new(
        ErrorKind::Missing,
        format_args!("{file}, which holds {content}, is missing or cannot be read"),
    )
    .remedy("open the game's whole folder")
}

impl SceneFiles<'_> {
    pub fn scene(
        self,
        builder: &mut AssetBuilder,
        (room, table): (Room<'_>, &Table),
        palette: PaletteSlot,
        options: &Options,
    ) -> Result<Scene> {
        let (floor, mut scene) = (Floor::read(room)?, Scene::default());
        if let Some(Stickers(numbers)) = options.value(STICKER) {
            let file = self
                .file(stickers::FILE_NAME)?
                .ok_or_else(|| missing(stickers::FILE_NAME, "the stickers"))?;
            let add = |number| stickers::add(builder, &file, number, palette);
            scene.stickers = numbers.into_iter().map(add).collect::<Result<_>>()?;
        }
        if let Some(Talker::Sprite(sprite)) = options.value(TALK) {
            scene.speaker =
                Some(self.speaker(builder, (room.number, table, sprite), palette, options)?);
        }
        Ok(Scene {
            shows_redraw: options.has(SCREEN),
            hero: self.hero(builder, (room.number, &floor), palette, options)?,
            walk_boxes: floor.boxes,
            ..scene
        })
    }

    fn file(self, name: &str) -> Result<Option<Source>> {
        self.folder.map_or(Ok(None), |folder| folder.file(name))
    }

    fn speaker(
        self,
        builder: &mut AssetBuilder,
        (room, table, sprite): (RoomNumber, &Table, usize),
        palette: PaletteSlot,
        options: &Options,
    ) -> Result<Speaker> {
        table
            .slots
            .get(sprite)
            .ok_or_else(|| Error::no_such("sprite", sprite, table.slots.len()))?;
        let talkers =
            Vec::from_iter((0..table.slots.len()).filter(|&it| table.slots[it].sprite.talks()));
        let Some(rank) = talkers.iter().position(|&it| it == sprite) else {
            let error = Error::new(
                ErrorKind::Argument,
                format_args!("sprite {sprite} lacks the talk verb"),
            );
            return Err(match talkers.first() {
                Some(first) => error.remedy(message!("try ", TALK.set_to(first))),
                None => error.remedy("nobody talks in this room"),
            });
        };
        let talk = self
            .talk
            .ok_or_else(|| missing(DataFile::Talk.file_name(), "the talk frames"))?;
        let slot = talk
            .slots(room)
            .0
            .into_iter()
            .find(|slot| slot.number == rank)
            .ok_or_else(|| {
                let problem = format_args!(
                    "sprite {sprite} has no talk frames, since slot {rank} of ALFRED.2 is empty"
                );
                Error::new(ErrorKind::Missing, problem)
            })?;
        let pixels = talk.pixels(room, slot, builder, &options.limits)?;
        slot.frame_set
            .warn_if_short(builder, &pixels, format_args!("talk slot {rank}"));
        builder.set_rate(RATE.slowed(u32::from(slot.wait) + 1));
        let frame = |count: u32| match slot
            .frame_set
            .image(&pixels, count % slot.frame_set.count)?
        {
            Some(image) => builder.add_derived_picture(image, palette, slot.offset),
            None => builder.add_derived_frame(Vec::new(), Vec::new()),
        };
        let frames = (1..=slot.frame_set.count)
            .map(frame)
            .collect::<Result<_>>()?;
        Ok(Speaker { sprite, frames })
    }

    fn hero(
        self,
        builder: &mut AssetBuilder,
        (room, floor): (RoomNumber, &Floor),
        palette: PaletteSlot,
        options: &Options,
    ) -> Result<Option<Hero>> {
        let (goal, talks) = (
            options.value::<Point>(WALK_TO),
            options.value(TALK) == Some(Talker::Alfred),
        );
        let Some(stance) = options.value::<Stance>(ALFRED) else {
            let needing = goal
                .map(|it| WALK_TO.set_to(it))
                .or(talks.then(|| TALK.set_to(Talker::Alfred)));
            let refuse = |it| {
                Error::new(
                    ErrorKind::Argument,
                    message!(it, " needs Alfred in the room"),
                )
                .remedy(message!("give ", ALFRED, " too"))
            };
            return needing.map_or(Ok(None), |it| Err(refuse(it)));
        };
        if !rooms::SCREEN.contains(stance.place) {
            let problem = format_args!("Alfred cannot stand at {}", Point(stance.place));
            return Err(Error::new(ErrorKind::Argument, problem)
                .remedy("choose X from 0 to 639 and Y from 0 to 399"));
        }
        let crawls = room == CRAWLING_ROOM;
        if crawls && talks {
            return Err(Error::new(
                ErrorKind::Argument,
                "Alfred crawls in this room, and has no frames to talk with",
            ));
        }
        let file = self
            .hero
            .ok_or_else(|| missing(DataFile::Hero.file_name(), "Alfred's frames"))?;
        builder.read_from(Origin::new("Alfred", file.name()));
        let posture = if crawls { &CRAWLING } else { &UPRIGHT };
        let pixels = posture
            .pixels(file, &options.limits)
            .map_err(|error| error.in_file(file.name()))?;
        posture
            .frame_set
            .warn_if_short(builder, &pixels, file.base_name());
        if goal.is_some() || talks {
            builder.set_rate(RATE.slowed(HERO_TIMER_PERIODS));
        }
        if goal.is_some() && floor.is_cut {
            builder.warn(Warning::skipped(
                "the room's table counts more walk boxes than it holds",
            ));
        }
        let poses = PoseBuilder {
            shade: if crawls {
                Shade::default()
            } else {
                self.shade(builder, room)
            },
            floor: if crawls { &Floor::default() } else { floor },
            cache: Default::default(),
            builder,
            palette,
            posture,
            pixels,
        };
        let hero = match goal {
            Some(Point(goal)) => poses.walking(&floor.walk(stance.place, goal)?, stance.facing),
            None if talks => poses.talking(stance),
            None => poses.walking(&[stance.place], stance.facing),
        };
        hero.map(Some)
    }

    fn shade(self, builder: &mut AssetBuilder, room: RoomNumber) -> Shade {
        let open = |name, content| self.file(name)?.ok_or_else(|| missing(name, content));
        let mut read = || {
            let maps = open(shade::MAPS_FILE, "the shadows")?;
            let tables = open(shade::TABLES_FILE, "his colours in shadow")?;
            builder.read_from(Origin::new("shadows", maps.name()));
            builder.read_from(Origin::new("colours in shadow", tables.name()));
            Shade::read(&maps, &tables, room)
        };
        read().unwrap_or_else(|error| {
            builder.warn(Warning::skipped(message!(
                "Alfred is not shaded: ",
                error.message()
            )));
            Shade::default()
        })
    }
}
