//! Chooses the palette for an item that stores no colours.

use super::RoomNumber;
use super::extras::{Extra, Extras};
use super::palette::{Colors, PALETTE_BYTES};
use super::rooms::Rooms;
use crate::asset::{AssetBuilder, Origin};
use crate::error::Result;
use crate::formats::palette_file::{self, Rgb};
use crate::message::{Message, message};
use crate::options::{Options, PALETTE};
use crate::source::{Input, Source};

/// The item that needs a palette.
#[derive(Clone, Copy)]
pub(super) enum Owner {
    /// A talk animation in this room.
    Speaker(RoomNumber),
    Hero,
    Extra(&'static Extra),
}

/// The content of the file that the palette option names.
pub(super) enum UserPalette {
    /// A palette in the game's own format, which applies only to items that store no colours.
    Vga(Source),
    /// The colours of an editor's palette, which recolour any item.
    Recoloring(Vec<Rgb>),
}

impl UserPalette {
    pub(super) fn of(builder: &mut AssetBuilder, options: &Options) -> Result<Option<Self>> {
        let read = |input: &Input| {
            let file = input.open_file(&options.access(), |file| file.len() == PALETTE_BYTES)?;
            builder.read_from(Origin::new("palette", file.name()));
            Ok(palette_file::read(&file)?.map_or(Self::Vga(file), Self::Recoloring))
        };
        options.input(PALETTE).map(read).transpose()
    }
}

/// Returns the user's colours, or else the item's own, with a caveat if they may be wrong.
pub(super) fn colors_for(
    builder: &mut AssetBuilder,
    owner: Owner,
    rooms: Option<&Rooms>,
    extras: Option<&Extras>,
    options: &Options,
) -> Result<(Colors, Option<Message>)> {
    match UserPalette::of(builder, options)? {
        Some(UserPalette::Vga(file)) => Ok((Colors::from_file(&file)?, None)),
        Some(UserPalette::Recoloring(colors)) => {
            let (own, caveat) = own_colors(builder, owner, rooms, extras)?;
            Ok((
                own.recolored(&colors),
                caveat.filter(|_| colors.len() < 256),
            ))
        }
        None => own_colors(builder, owner, rooms, extras),
    }
}

/// Returns the first palette that applies: the ending's, the room's, the bedroom's, or greys.
fn own_colors(
    builder: &mut AssetBuilder,
    owner: Owner,
    rooms: Option<&Rooms>,
    extras: Option<&Extras>,
) -> Result<(Colors, Option<Message>)> {
    let (room, extras, suits_the_bedroom) = match (owner, extras) {
        (Owner::Extra(extra), Some(extras)) if extra.is_of_the_ending => {
            return Ok((extras.ending_colors()?, None));
        }
        (Owner::Extra(extra), _) => (extra.room, extras, extra.suits_the_bedroom),
        (Owner::Hero, _) => (Some(RoomNumber::FIRST), extras, true),
        (Owner::Speaker(room), _) => (Some(room), None, false),
    };
    let reason = match (rooms, room) {
        (Some(rooms), Some(room)) => {
            match rooms.with_room(room, |room| Ok((room.colors()?, room.palette_origin()?))) {
                Ok((colors, origin)) => {
                    builder.read_from(origin);
                    return Ok((colors, None));
                }
                Err(error) => error.message(),
            }
        }
        (None, Some(_)) => message!(
            "open the game's folder, with its ALFRED.1, or give ",
            PALETTE
        ),
        (_, None) => message!("none is known for it, so give ", PALETTE),
    };
    Ok(
        match extras.map(Extras::bedroom_colors).transpose()?.flatten() {
            Some(bedroom) => {
                let caveat = message!(
                    "some colours are wrong, since it is drawn in the bedroom's palette: ",
                    reason
                );
                (bedroom, (!suits_the_bedroom).then_some(caveat))
            }
            None => (
                Colors::greys(),
                Some(message!("drawn in greys for lack of a palette: ", reason)),
            ),
        },
    )
}
