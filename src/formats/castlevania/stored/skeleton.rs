//! A `.jnt` file of Order of Ecclesia. Angles are in 65,536ths of a turn, clockwise.

use crate::error::{Error, Result};
use crate::source::{Reader, Source};

const SIGNATURE: [u8; 2] = [0x01, 0x23];
const ORIGIN_OFFSET: usize = 0x22;
/// The stored value that means no parent or no frame.
const NONE: u8 = 0xFF;
/// The most bytes to read, which is more than the lists take with every count at 255.
const MAX_BYTES: u64 = 1 << 19;

pub struct SkeletonFile {
    pub name: String,
    pub origin: [i16; 2],
    pub joints: Vec<Joint>,
    pub poses: Vec<Vec<JointPose>>,
    pub hitboxes: Vec<JointHitbox>,
    pub points: Vec<Point>,
    /// The visible joints in paint order, so the last is on top.
    pub draw_order: Vec<Reference>,
    pub animations: Vec<Vec<Key>>,
}

/// The number of a joint or a pose, not yet checked, and where it is stored.
#[derive(Clone, Copy)]
pub struct Reference {
    pub number: u8,
    pub offset: u64,
}

pub struct Joint {
    pub parent: Option<Reference>,
    /// The sprite frame that the joint shows, or `None` for an invisible joint.
    pub frame: Option<u8>,
    pub quarter_turns: u8,
    pub inherits_angle: bool,
    pub mirror: [bool; 2],
    pub palette: u8,
}

pub struct JointPose {
    pub angle: u16,
    pub distance: i8,
    /// A frame to show instead of the joint's own.
    pub frame: Option<u8>,
}

pub struct JointHitbox {
    pub angle: u16,
    pub distance: u8,
    pub size: [u8; 2],
    pub joint: Reference,
    pub deals_damage: bool,
    pub takes_damage: bool,
}

/// A keyframe: a move to a pose over some ticks.
pub struct Key {
    pub pose: Reference,
    pub ticks: u8,
}

/// An attachment point, which is not drawn.
pub struct Point {
    pub angle: u16,
    pub distance: u8,
    pub joint: u8,
}

impl SkeletonFile {
    pub fn has_signature(head: &[u8]) -> bool {
        let name = head.get(3..ORIGIN_OFFSET).unwrap_or_default();
        head.starts_with(&SIGNATURE) && name.windows(4).any(|window| window == b".opd")
    }

    pub fn read(file: &Source) -> Result<Self> {
        Self::parse(file.name(), &file.peek(0, MAX_BYTES)?)
            .map_err(|error| error.in_file(file.name()))
    }

    fn parse(name: &str, bytes: &[u8]) -> Result<Self> {
        let mut reader = Reader::new(bytes);
        if reader.array("the skeleton's signature")? != SIGNATURE {
            return Err(
                Error::invalid("the skeleton's signature", 0, "is not 01 23")
                    .remedy("give a .jnt file of Order of Ecclesia"),
            );
        }
        let reader = &mut reader.at(ORIGIN_OFFSET);
        let origin = [reader.i16_le("origin x")?, reader.i16_le("origin y")?];
        let counts: [u8; 10] = reader.array("the skeleton's counts")?;
        let [
            joint_count,
            _,
            visible,
            hitboxes,
            poses,
            points,
            animations,
            ..,
        ] = counts.map(usize::from);
        let joints = reader.records(joint_count, Joint::read)?;
        let poses = reader.records(poses, |reader| {
            reader.skip("a pose", 2)?;
            reader.records(joint_count, JointPose::read)
        })?;
        let hitboxes = reader.records(hitboxes, JointHitbox::read)?;
        let points = reader.records(points, Point::read)?;
        Ok(Self {
            name: name.to_owned(),
            origin,
            joints,
            poses,
            hitboxes,
            points,
            draw_order: reader
                .records(visible, |reader| Reference::read(reader, "the draw order"))?,
            animations: reader.records(animations, |reader| {
                let count = reader.u8("an animation's key count")?;
                reader.records(count.into(), Key::read)
            })?,
        })
    }
}

impl Reference {
    fn read(reader: &mut Reader<'_>, field: &'static str) -> Result<Self> {
        Ok(Self {
            offset: reader.offset(),
            number: reader.u8(field)?,
        })
    }
}

impl Joint {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let parent = Reference::read(reader, "a joint's parent")?;
        let [frame, flags, palette] = reader.array("a joint")?;
        Ok(Self {
            parent: (parent.number != NONE).then_some(parent),
            frame: (frame != NONE).then_some(frame),
            quarter_turns: flags & 0x03,
            inherits_angle: flags & 0x04 != 0,
            mirror: [flags & 0x08 != 0, flags & 0x10 != 0],
            palette,
        })
    }
}

impl JointPose {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        Ok(Self {
            angle: reader.u16_le("a pose's angle")?,
            distance: reader.i8("a pose's distance")?,
            frame: Some(reader.u8("a pose's frame")?).filter(|&frame| frame != NONE),
        })
    }
}

impl JointHitbox {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let angle = reader.u16_le("a hitbox's angle")?;
        let [distance, width, height] = reader.array("a hitbox's size")?;
        let joint = Reference::read(reader, "a hitbox's joint")?;
        let [flags, _] = reader.array("a hitbox's flags")?;
        Ok(Self {
            angle,
            distance,
            size: [width, height],
            joint,
            deals_damage: flags & 1 != 0,
            takes_damage: flags & 2 != 0,
        })
    }
}

impl Point {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let angle = reader.u16_le("a point's angle")?;
        let [distance, joint] = reader.array("a point")?;
        Ok(Self {
            angle,
            distance,
            joint,
        })
    }
}

impl Key {
    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let pose = Reference::read(reader, "a key's pose")?;
        let [ticks, _] = reader.array("a key's ticks")?;
        Ok(Self { pose, ticks })
    }
}
