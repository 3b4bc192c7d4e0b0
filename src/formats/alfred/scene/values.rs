//! The values of the options that set a scene.

use std::fmt::{self, Display};
use std::str::FromStr;

use glam::IVec2;

use crate::error::{Error, ErrorKind, Result};

fn invalid_value(text: &str, what: &str, example: &str) -> Error {
    Error::new(
        ErrorKind::Argument,
        format_args!("\"{text}\" is not {what}"),
    )
    .remedy(format_args!("write it as in {example}"))
}

/// A position on the game's screen, written as `X,Y`.
#[derive(Clone, Copy)]
pub struct Point(pub IVec2);

impl FromStr for Point {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let number = |text: &str| text.trim().parse::<i16>().ok().map(i32::from);
        let point = text
            .split_once(',')
            .and_then(|(x, y)| Some(IVec2::new(number(x)?, number(y)?)));
        point
            .map(Self)
            .ok_or_else(|| invalid_value(text, "a place", "400,320"))
    }
}

impl Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{}", self.0.x, self.0.y)
    }
}

/// The direction that Alfred faces, in the order of his animations.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Facing {
    Right,
    Left,
    Down,
    Up,
}

const FACINGS: [(Facing, &str); 4] = [
    (Facing::Right, "right"),
    (Facing::Left, "left"),
    (Facing::Down, "down"),
    (Facing::Up, "up"),
];

/// Where Alfred stands and which way he faces, written as `X,Y` or `X,Y,FACING`.
#[derive(Clone, Copy)]
pub struct Stance {
    pub place: IVec2,
    pub facing: Facing,
}

impl FromStr for Stance {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let faced = text.rsplit_once(',').and_then(|(place, word)| {
            let (facing, _) = FACINGS
                .iter()
                .find(|(_, name)| name.eq_ignore_ascii_case(word.trim()))?;
            Some((place, *facing))
        });
        let (place, facing) = faced.unwrap_or((text, Facing::Down));
        let example = "300,360 or 300,360,left; he faces right, left, down or up";
        let Point(place) = place
            .parse()
            .map_err(|_| invalid_value(text, "a place for Alfred", example))?;
        Ok(Self { place, facing })
    }
}

impl Display for Stance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{},{}",
            Point(self.place),
            FACINGS[self.facing as usize].1
        )
    }
}

#[cfg(feature = "viewer-core")]
impl Stance {
    pub fn on_entering(walk_boxes: &[crate::Rect]) -> Self {
        Self {
            place: walk_boxes
                .first()
                .map_or(IVec2::new(300, 360), |first| first.min() + 1),
            facing: Facing::Down,
        }
    }

    /// Returns the actor's current stance. A crawling Alfred has only two directions, and `down`
    /// and `up` show as those two.
    pub fn of(alfred: crate::Actor) -> Self {
        Self {
            place: alfred.position.truncate(),
            facing: FACINGS[alfred.animation.get() % FACINGS.len()].0,
        }
    }
}

#[cfg(feature = "viewer-core")]
impl Point {
    /// Returns the position that puts the middle of Alfred's feet at `middle`.
    pub fn under_feet(middle: IVec2) -> Self {
        let half_width = i32::from(crate::formats::alfred::hero::UPRIGHT.frame_set.width) / 2;
        Self(middle.clamp(IVec2::splat(-9999), IVec2::splat(9999)) - IVec2::X * half_width)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Talker {
    Alfred,
    Sprite(usize),
}

impl FromStr for Talker {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let alfred = text.eq_ignore_ascii_case("alfred").then_some(Self::Alfred);
        let talker = alfred.or(text.parse().ok().map(Self::Sprite));
        talker.ok_or_else(|| invalid_value(text, "a sprite's number or Alfred", "2 or alfred"))
    }
}

impl Display for Talker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Alfred => f.write_str("alfred"),
            Self::Sprite(number) => number.fmt(f),
        }
    }
}

/// The numbers of stickers, written with commas between them.
pub struct Stickers(pub Vec<usize>);

impl FromStr for Stickers {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let numbers: Result<_, _> = text
            .split(',')
            .map(|number| number.trim().parse())
            .collect();
        numbers
            .map(Self)
            .map_err(|_| invalid_value(text, "a sticker's number", "93 or 91,93"))
    }
}
