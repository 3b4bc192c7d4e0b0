//! Builds Alfred's poses in a room: which frame he shows, at what size, and in what shade.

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

/// Alfred's actions, in the order of his animations. When he crawls, he has only the first two.
#[derive(Clone, Copy)]
enum Action {
    Stand,
    Walk,
    Talk,
}

/// Everything that determines Alfred's picture.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct FrameKey {
    frame: u32,
    rows_lost: u8,
    columns_lost: u8,
    shade: Option<u8>,
}

pub(super) struct PoseBuilder<'a> {
    pub builder: &'a mut AssetBuilder,
    pub palette: PaletteSlot,
    pub posture: &'a Posture,
    pub pixels: Vec<u8>,
    pub floor: &'a Floor,
    pub shade: Shade,
    pub cache: FrameCache,
}

#[derive(Default)]
pub(super) struct FrameCache(HashMap<FrameKey, DerivedFrame>);

impl PoseBuilder<'_> {
    /// Returns the poses of Alfred walking through `places` and standing at the last. `places` must
    /// not be empty.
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
        let width = self.posture.frame_set.width - rows_lost / 2;
        // Where he would cross the right edge, the game cuts him off instead of narrowing him.
        let is_cut = place.x + i32::from(width) > SCREEN.max().x;
        let key = FrameKey {
            frame: frames.start + step,
            rows_lost,
            columns_lost: if is_cut { 0 } else { rows_lost / 2 },
            shade: self.shade.level(place, width.into()),
        };
        let frame = match self.cache.0.get(&key) {
            Some(&frame) => frame,
            None => self.draw(key)?,
        };
        self.cache.0.insert(key, frame);
        let depth = (SCREEN.max().y - 1 - place.y).div_euclid(2) + 10;
        Ok(HeroPose {
            animation,
            step: StepIndex(step),
            position: place.extend(depth.max(0)),
            frame,
        })
    }

    fn draw(&mut self, key: FrameKey) -> Result<DerivedFrame> {
        let frame_set = self.posture.frame_set;
        let [width, height] = [frame_set.width, frame_set.height].map(u32::from);
        self.builder.reserve_images("Alfred", 1, width, height)?;
        let Some(whole) = frame_set.image(&self.pixels, key.frame)? else {
            return self.builder.add_derived_frame(Vec::new(), Vec::new());
        };
        let (columns, rows) = (
            dropped_lines(frame_set.width, key.columns_lost),
            dropped_lines(frame_set.height, key.rows_lost),
        );
        let kept = Vec::from_iter((0..width as i32).filter(|x| !columns.contains(x)));
        let (mut shrunk, mut line) = (vec![None; kept.len() * (height as usize - rows.len())], 0);
        for y in 0..height as i32 {
            // The next row is drawn over a dropped one, which therefore shows through its holes.
            for (pixel, &x) in shrunk[line * kept.len()..].iter_mut().zip(&kept) {
                *pixel = whole.index_at(IVec2::new(x, y)).or(*pixel);
            }
            line += usize::from(!rows.contains(&y));
        }
        let indices = Vec::from_iter(
            shrunk
                .iter()
                .map(|it| self.shade.apply(key.shade, it.unwrap_or(0))),
        );
        let image = Image::masked(
            kept.len() as u32,
            line as u32,
            &indices,
            &Vec::from_iter(shrunk.iter().map(Option::is_some)),
        )?;
        let corner = IVec2::new(0, i32::from(key.rows_lost) - height as i32);
        self.builder
            .add_derived_picture(image, self.palette, corner)
    }
}

/// Returns the rows or columns to drop when `lost` out of `count` must go. Rounding in the game's
/// 32-bit sum can drop one more.
fn dropped_lines(count: u8, lost: u8) -> Vec<i32> {
    let step = f32::from(count) / (f32::from(lost) + 1.0);
    let sums = std::iter::successors(Some(step), |sum| Some(sum + step));
    let mut lines = Vec::from_iter(
        sums.take_while(|&sum| sum < f32::from(count))
            .map(|sum| sum as i32 - 1),
    );
    lines.dedup();
    lines
}
