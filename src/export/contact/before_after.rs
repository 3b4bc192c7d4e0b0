//! Draws what has changed. Each change gets a panel with the old picture, the new picture, and the
//! pixels that differ.

use glam::UVec2;

use super::BACKDROP;
use super::grid::{LABEL_COLOR, NAME_COLOR, PAGE_COLOR};
use super::text::{self, GLYPH_SIZE};
use crate::diff::{Difference, Subject, ground_shift};
use crate::export::cel::Cel;
use crate::export::still;
use crate::text::counted;
use crate::{Asset, DrawList, Player, Rect, Result, Rgba, Shot};

const MAX_PANELS: usize = 48;
const MAX_PANELS_PER_ITEM: usize = 12;
/// A small picture is enlarged until its longer side is close to this many pixels.
const TARGET_SIDE: u32 = 200;
/// A picture is cropped to this many pixels on a side.
const MAX_SIDE: u32 = 320;
const MAX_ZOOM: u32 = 6;
/// A picture is searched for changes only up to this many pixels on a side, which is enough for a
/// whole city.
const SEARCHED_SIDE: u32 = 4200;
/// The search for a tick at which two animations differ ends after this many ticks.
const SEARCHED_TICKS: u64 = 512;
/// The search for such a tick also ends after this many pixels.
const SEARCHED_PIXELS: u64 = 1 << 24;
const PAGE_WIDTH: u32 = 1400;
const GAP: u32 = 6;
const MIN_CELL_WIDTH: u32 = 16 * GLYPH_SIZE.x;
const MAX_LINES: usize = 3;
const HIGHLIGHT: Rgba = [0xFF, 0x30, 0xD0, 0xFF];

/// Collects changed items, and lays them out as one PNG.
#[derive(Default)]
pub struct BeforeAfter {
    panels: Vec<Cel>,
    /// The number of items that are not shown, or not shown in full.
    left_out: usize,
}

/// The frame, animation or variant of an item in which a difference can be seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Location {
    Frame(u32),
    Animation(u32),
    Variant(u32),
    Anywhere,
}

impl Location {
    fn of(subject: Subject) -> Self {
        match subject.numbers().next() {
            Some((Subject::FRAME, frame)) => Self::Frame(frame),
            Some((Subject::ANIMATION | "skeleton animation", number)) => Self::Animation(number),
            Some(("variant", variant)) => Self::Variant(variant),
            _ => Self::Anywhere,
        }
    }

    /// Returns a player that shows this location, or `None` if `asset` does not have it.
    fn player(self, asset: &Asset) -> Option<Player> {
        let mut player = Player::featured(asset);
        let chosen = match self {
            Self::Frame(frame) => player.show_frame(frame),
            Self::Animation(animation) => player.play(animation),
            Self::Variant(variant) => player.set_variant(variant),
            Self::Anywhere => Ok(()),
        };
        chosen.ok().map(|()| player)
    }
}

impl BeforeAfter {
    /// Adds the panels for one item. `load` returns the old and the new asset, with `None` for a
    /// side that lacks the item. It is called only if there is room for a panel.
    ///
    /// # Errors
    /// Fails if a picture exceeds the limits.
    pub fn add(
        &mut self,
        name: &str,
        differences: &[Difference],
        load: impl FnOnce() -> [Option<Asset>; 2],
    ) -> Result<()> {
        let room = (MAX_PANELS - self.panels.len()).min(MAX_PANELS_PER_ITEM);
        let mut locations: Vec<(Location, Vec<&Difference>)> = Vec::new();
        let mut is_cut = room == 0;
        // A change to the whole item, such as a new label, has no picture of its own. It is listed
        // under the first of the other changes.
        let is_local = |it: &&Difference| it.subject.noun() != Subject::ITEM;
        let first_local = differences.iter().find(is_local);
        for difference in differences {
            let shown = Some(difference).filter(is_local).or(first_local);
            let location = shown.map_or(Location::Anywhere, |it| Location::of(it.subject));
            match locations.iter().position(|(known, _)| *known == location) {
                Some(position) => locations[position].1.push(difference),
                None if locations.len() < room => locations.push((location, vec![difference])),
                None => is_cut = true,
            }
        }
        self.left_out += usize::from(is_cut);
        if room > 0 {
            locations.extend(
                differences
                    .is_empty()
                    .then_some((Location::Anywhere, Vec::new())),
            );
            let assets = load();
            for (location, differences) in locations {
                self.panels
                    .push(panel(name, &assets, location, &differences)?);
            }
        }
        Ok(())
    }

    /// Returns the bytes of the PNG.
    ///
    /// # Errors
    /// Fails if the picture cannot be stored as a PNG.
    pub fn encode(&self) -> Result<Vec<u8>> {
        let note = match (self.panels.len(), self.left_out) {
            (0, _) => Some("Nothing has changed.".to_owned()),
            (_, 0) => None,
            (_, more) => Some(format!(
                "There are further changes in {}.",
                counted(more, "item")
            )),
        };
        let note = note.map(|note| text::line(&note, NAME_COLOR, PAGE_COLOR));
        let (mut places, mut corner, mut size) = (Vec::new(), UVec2::splat(GAP), UVec2::ZERO);
        for (position, cel) in self.panels.iter().chain(&note).enumerate() {
            let is_note = position == self.panels.len();
            if corner.x > GAP && (is_note || corner.x + cel.size.x > PAGE_WIDTH) {
                corner = UVec2::new(GAP, size.y + 2 * GAP);
            }
            places.push((cel, corner));
            size = size.max(corner + cel.size + GAP);
            corner.x += cel.size.x + 4 * GAP;
        }
        let mut page = Cel::filled(size, PAGE_COLOR);
        places.into_iter().for_each(|(cel, at)| page.paste(cel, at));
        still::encode(size, None, page.pixels.as_flattened())
    }
}

fn panel(
    name: &str,
    assets: &[Option<Asset>; 2],
    location: Location,
    differences: &[&Difference],
) -> Result<Cel> {
    let mut players = assets
        .each_ref()
        .map(|asset| location.player(asset.as_ref()?));
    if let ([Some(old), Some(new)], Some(player)) = (assets, &mut players[0]) {
        player.set_position(ground_shift(old, new));
    }
    let is_there = players.each_ref().map(Option::is_some);
    let (tick, [old, new]) = first_differing_tick(players)?;
    let rect = crop_around(median_change(&old, &new), old.size);
    let (old, new) = (old.crop(rect), new.crop(rect));
    let zoom = (TARGET_SIDE / rect.size().max_element()).clamp(1, MAX_ZOOM);
    let cell = (rect.size() * zoom).max(UVec2::new(MIN_CELL_WIDTH, GLYPH_SIZE.y));

    let width = 3 * cell.x + 2 * GAP;
    let title = match tick {
        0 => name.to_owned(),
        tick => format!("{name}, at tick {tick}"),
    };
    let mut lines = vec![(title, NAME_COLOR)];
    lines.extend(
        differences
            .iter()
            .take(MAX_LINES)
            .map(|it| (it.to_string(), LABEL_COLOR)),
    );
    let more = differences.len().saturating_sub(MAX_LINES);
    lines.extend((more > 0).then(|| (format!("and {more} more"), LABEL_COLOR)));
    let below = GLYPH_SIZE.y + cell.y + GAP / 2;
    let mut panel = Cel::filled(
        UVec2::new(width, below + lines.len() as u32 * GLYPH_SIZE.y),
        PAGE_COLOR,
    );

    let marked = highlighted(&old, &new);
    let heading = |is_there: bool, when: &str| match is_there {
        true => when.to_owned(),
        false => format!("not there {when}"),
    };
    let headings = [
        heading(is_there[0], "before"),
        heading(is_there[1], "after"),
        "changed pixels".to_owned(),
    ];
    for (column, (heading, picture)) in (0..).zip(headings.into_iter().zip([old, new, marked])) {
        let (left, [red, green, blue]) = (column * (cell.x + GAP), BACKDROP);
        let (corner, picture) = (UVec2::new(left, GLYPH_SIZE.y), picture.enlarged(zoom));
        panel.paste(
            &text::line(&heading, LABEL_COLOR, PAGE_COLOR),
            UVec2::new(left, 0),
        );
        panel.paste(&Cel::filled(cell, [red, green, blue, u8::MAX]), corner);
        panel.paste(&picture, corner + (cell - picture.size) / 2);
    }
    for (row, (line, color)) in (0..).zip(lines) {
        let line = text::wrapped(&line, (width / GLYPH_SIZE.x) as usize, 1).concat();
        panel.paste(
            &text::line(&line, color, PAGE_COLOR),
            UVec2::new(0, below + row * GLYPH_SIZE.y),
        );
    }
    Ok(panel)
}

/// Returns the first tick at which the two players look different, with both pictures. Falls back
/// to tick 0 if the search finds no such tick.
fn first_differing_tick(mut players: [Option<Player>; 2]) -> Result<(u64, [Cel; 2])> {
    let is_still = players.iter().flatten().all(|it| it.still().is_some());
    let ticks = players.iter().flatten().map(|it| it.loop_ticks().0).max();
    let ticks = ticks.filter(|_| !is_still).unwrap_or(1).min(SEARCHED_TICKS);
    let first = pictures(&players)?;
    let (mut tick, mut latest, mut spent) = (0, None::<[Cel; 2]>, 0);
    loop {
        let [old, new] = latest.as_ref().unwrap_or(&first);
        if old != new {
            return Ok((tick, latest.unwrap_or(first)));
        }
        (tick, spent) = (tick + 1, spent + old.pixels.len() as u64);
        if tick >= ticks || spent > SEARCHED_PIXELS {
            return Ok((0, first));
        }
        players.iter_mut().flatten().for_each(|it| it.advance(1));
        latest = Some(pictures(&players)?);
    }
}

/// Draws both players with their hitboxes, in the same view.
fn pictures(players: &[Option<Player>; 2]) -> Result<[Cel; 2]> {
    let lists = players.each_ref().map(|player| {
        let mut list = DrawList::new();
        if let Some(player) = player {
            player.draw(&mut list);
            player.draw_hitboxes(&mut list);
        }
        list
    });
    let bounds = lists[0].bounds().union(lists[1].bounds());
    let size = bounds.size().clamp(UVec2::ONE, UVec2::splat(SEARCHED_SIDE));
    let shot = Shot::new(Rect::new(bounds.min().x, bounds.min().y, size.x, size.y)).on(BACKDROP);
    let [old, new] = lists.map(|list| shot.draw(&list));
    Ok([Cel::of(&old?), Cel::of(&new?)])
}

/// Returns the position of the median changed pixel in row order, or the middle of the picture if
/// nothing has changed.
fn median_change(old: &Cel, new: &Cel) -> UVec2 {
    let pairs = (0..).zip(old.pixels.iter().zip(&new.pixels));
    let mut changed = pairs.filter_map(|(at, (old, new))| (old != new).then_some(at));
    let count = changed.clone().count();
    let median = changed.nth(count / 2);
    median.map_or(old.size / 2, |at: u32| {
        UVec2::new(at % old.size.x, at / old.size.x)
    })
}

/// Returns the rectangle to show of a picture of `size`, centred on `middle` as far as possible.
fn crop_around(middle: UVec2, size: UVec2) -> Rect {
    let shown = size.min(UVec2::splat(MAX_SIDE));
    let corner = middle
        .saturating_sub(shown / 2)
        .min(size - shown)
        .as_ivec2();
    Rect::new(corner.x, corner.y, shown.x, shown.y)
}

/// Returns the new picture, faded, with each pixel that differs in one bright colour.
fn highlighted(old: &Cel, new: &Cel) -> Cel {
    let pixel = |(old, new): (&Rgba, &Rgba)| match old == new {
        true => {
            [0, 1, 2, 3].map(|at| ((u16::from(new[at]) + 2 * u16::from(PAGE_COLOR[at])) / 3) as u8)
        }
        false => HIGHLIGHT,
    };
    Cel {
        size: new.size,
        pixels: old.pixels.iter().zip(&new.pixels).map(pixel).collect(),
    }
}
