//! Alfred in a room: which frame he shows, how small, and in what shade.

use std::collections::HashMap;
use std::ops::Range;

use glam::IVec2;

use super::floor::Floor;
use super::shade::Shade;
use super::values::{Facing, Stance};
use crate::asset::{
    AnimationIndex, AssetBuilder, DerivedFrame, Hero, HeroPose, Image, PaletteSlot, StepIndex,
};
use crate::error::Result;
use crate::formats::alfred::hero::Posture;
use crate::formats::alfred::rooms::SCREEN;

/// They are in the order of his animations. Crawling, he has the first two.
#[derive(Clone, Copy)]
enum Action {
    Stand,
    Walk,
    Talk,
}

/// All that decides his picture.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Look {
    frame: u32,
    rows_lost: u8,
    columns_lost: u8,
    shade: Option<u8>,
}

pub(super) struct Figure<'a> {
    pub builder: &'a mut AssetBuilder,
    pub palette: PaletteSlot,
    pub posture: &'a Posture,
    pub pixels: Vec<u8>,
    pub floor: &'a Floor,
    pub shade: Shade,
    pub made: MadeFrames,
}

#[derive(Default)]
pub(super) struct MadeFrames(HashMap<Look, DerivedFrame>);

impl Figure<'_> {
    /// He walks through `places`, of which there is at least one, and stands on the last.
    pub fn walking(mut self, places: &[IVec2], mut facing: Facing) -> Result<Hero> {
        self.builder
            .reserve_records("steps of Alfred's walk", places.len() as u64)?;
        let mut poses = Vec::new();
        for (tick, &[place, next]) in (0..).zip(places.array_windows()) {
            poses.push(self.pose(Action::Walk, Stance { place, facing }, tick)?);
            facing = match (next - place).signum().to_array() {
                [_, -1] => Facing::Up,
                [_, 1] => Facing::Down,
                [-1, _] => Facing::Left,
                _ => Facing::Right,
            };
        }
        let (loop_start, place) = (poses.len(), places[poses.len()]);
        poses.push(self.pose(Action::Stand, Stance { place, facing }, 0)?);
        Ok(Hero { poses, loop_start })
    }

    pub fn talking(mut self, stance: Stance) -> Result<Hero> {
        let count = self.animation(Action::Talk, stance.facing).1.len() as u32;
        let poses = (1..=count).map(|step| self.pose(Action::Talk, stance, step));
        Ok(Hero {
            poses: poses.collect::<Result<_>>()?,
            loop_start: 0,
        })
    }

    fn animation(&self, action: Action, facing: Facing) -> (AnimationIndex, Range<u32>) {
        let (_, directions) = self.posture.actions[action as usize];
        let direction = facing as usize % directions.len();
        (
            AnimationIndex((action as usize * directions.len() + direction) as u32),
            directions[direction].clone(),
        )
    }

    fn pose(
        &mut self,
        action: Action,
        Stance { place, facing }: Stance,
        count: u32,
    ) -> Result<HeroPose> {
        let (animation, frames) = self.animation(action, facing);
        let (step, rows_lost) = (count % frames.len() as u32, self.floor.rows_lost(place.y));
        let width = self.posture.reel.width - rows_lost / 2;
        // Where he would cross the right edge, the game cuts him off instead of narrowing him.
        let is_cut = place.x + i32::from(width) > SCREEN.max().x;
        let look = Look {
            frame: frames.start + step,
            rows_lost,
            columns_lost: if is_cut { 0 } else { rows_lost / 2 },
            shade: self.shade.level(place, width.into()),
        };
        let frame = match self.made.0.get(&look) {
            Some(&frame) => frame,
            None => self.draw(look)?,
        };
        self.made.0.insert(look, frame);
        let depth = (SCREEN.max().y - 1 - place.y).div_euclid(2) + 10;
        Ok(HeroPose {
            animation,
            step: StepIndex(step),
            position: place.extend(depth.max(0)),
            frame,
        })
    }

    fn draw(&mut self, look: Look) -> Result<DerivedFrame> {
        let reel = self.posture.reel;
        let [width, height] = [reel.width, reel.height].map(u32::from);
        self.builder.reserve_images("Alfred", 1, width, height)?;
        let Some(whole) = reel.image(&self.pixels, look.frame)? else {
            return self.builder.add_derived_frame(Vec::new(), Vec::new());
        };
        let (columns, rows) = (
            marks(reel.width, look.columns_lost),
            marks(reel.height, look.rows_lost),
        );
        let kept = Vec::from_iter((0..width as i32).filter(|x| !columns.contains(x)));
        let (mut shrunk, mut line) = (vec![None; kept.len() * (height as usize - rows.len())], 0);
        for y in 0..height as i32 {
            // The next row is drawn over a marked one, which so shows through its holes.
            for (pixel, &x) in shrunk[line * kept.len()..].iter_mut().zip(&kept) {
                *pixel = whole.index_at(IVec2::new(x, y)).or(*pixel);
            }
            line += usize::from(!rows.contains(&y));
        }
        let indices = Vec::from_iter(
            shrunk
                .iter()
                .map(|it| self.shade.apply(look.shade, it.unwrap_or(0))),
        );
        let image = Image::masked(
            kept.len() as u32,
            line as u32,
            &indices,
            &Vec::from_iter(shrunk.iter().map(Option::is_some)),
        )?;
        let corner = IVec2::new(0, i32::from(look.rows_lost) - height as i32);
        self.builder
            .add_derived_picture(image, self.palette, corner)
    }
}

/// Returns the rows or columns to lose. Rounding in the game's 32-bit sum can add one.
fn marks(count: u8, lost: u8) -> Vec<i32> {
    let step = f32::from(count) / (f32::from(lost) + 1.0);
    let sums = std::iter::successors(Some(step), |sum| Some(sum + step));
    let mut marks = Vec::from_iter(
        sums.take_while(|&sum| sum < f32::from(count))
            .map(|sum| sum as i32 - 1),
    );
    marks.dedup();
    marks
}
