//! Turns a player's state into the parts of a draw list.

use std::sync::LazyLock;

use glam::{Affine2, DAffine2, IVec2};

use super::composite;
use super::player::{Player, StateRef};
use super::pose::Pose;
use crate::asset::{ActorIndex, Frame, FramePart, Image, Palette, Placement};
use crate::draw::{DrawList, Part};
use crate::geometry::Rect;

/// The actor that a part belongs to. A background belongs to none.
type Owner = Option<ActorIndex>;

const ONLY_ACTOR: Owner = Some(ActorIndex(0));

impl Player {
    /// Adds the player's current picture on top of `list`.
    #[doc(alias = "render")]
    pub fn draw(&self, list: &mut DrawList) {
        match self.look() {
            None => self.for_each_part(|_, part, placement| list.push(self.part(part, placement))),
            Some(look) => self.for_each_part(|_, part, placement| {
                let opacity = part.opacity.times(look.opacity);
                list.push_tinted(self.part(part, placement).with_opacity(opacity), look.tint);
            }),
        }
    }

    /// Adds only the pieces of the picture that lie within `rects`. These are in the item's
    /// coordinates, and must all lie within `block`.
    ///
    /// The player must show a single frame, whose parts are unscaled and unflipped.
    pub(crate) fn draw_within<I: Iterator<Item = Rect>>(
        &self,
        block: Rect,
        rects: impl Fn() -> I,
        list: &mut DrawList,
    ) {
        let Some((frame, _)) = self.single_frame() else {
            return;
        };
        let parts = self.frame(frame).parts.iter();
        for part in parts.filter(|part| part.placement.bounds.overlaps(block)) {
            let opacity = part.opacity.times(self.opacity());
            for rect in rects() {
                let placement = self.placement_to_world(part.placement.cropped(rect));
                list.push_tinted(
                    self.part(part, placement).with_opacity(opacity),
                    self.tint(),
                );
            }
        }
    }

    #[inline(always)]
    fn part(&self, part: &FramePart, placement: Placement) -> Part<'_> {
        let tick = self.palette_tick();
        Part {
            image: self.asset.image(part.image_at(tick)),
            palette: self.asset.palette(part.palette, self.variant(), tick),
            placement,
            opacity: part.opacity,
            blend: part.blend,
        }
    }

    /// Adds a red outline along the inside of each hitbox on top of `list`.
    pub fn draw_hitboxes(&self, list: &mut DrawList) {
        static RED_PIXEL: LazyLock<(Image, Palette)> = LazyLock::new(|| {
            let dot = Image::new(1, 1, &[0], None).expect("one index fills one pixel");
            (dot, Palette::new([[255, 0, 0, 255]]))
        });
        for rect in self
            .hitboxes()
            .map(|hitbox| hitbox.rect())
            .filter(|rect| !rect.is_empty())
        {
            let (first, last, size) = (rect.min(), rect.max() - 1, rect.size());
            let (row, column) = (size.with_y(1), size.with_x(1));
            let edges = [
                (first, row),
                (first.with_y(last.y), row),
                (first, column),
                (first.with_x(last.x), column),
            ];
            for (corner, size) in edges {
                let line = Part::new(&RED_PIXEL.0, &RED_PIXEL.1)
                    .transformed(Affine2::from_scale(size.as_vec2()));
                list.push(line.translated(corner));
            }
        }
    }

    /// Returns the smallest rectangle of the world that contains the player's current parts.
    #[doc(alias = "aabb", alias = "bounding_box")]
    pub fn bounds(&self) -> Rect {
        let mut bounds = Rect::default();
        self.for_each_part(|_, _, placement| bounds = bounds.union(placement.bounds));
        bounds
    }

    /// Returns the topmost actor that draws on this pixel of the world, or `None` for a transparent
    /// pixel or a background.
    ///
    /// [`Camera::world_at`](crate::Camera::world_at) finds the pixel under a pointer.
    #[doc(alias = "pick", alias = "hit_test")]
    pub fn actor_at(&self, pixel: impl Into<IVec2>) -> Option<ActorIndex> {
        let (pixel, mut topmost) = (pixel.into(), None);
        self.for_each_part(|owner, part, placement| {
            let opacity = part.opacity.times(self.opacity());
            if self
                .part(part, placement)
                .with_opacity(opacity)
                .covers(pixel)
            {
                topmost = owner;
            }
        });
        topmost
    }

    /// Visits each part that shows, in paint order, with its placement in the world.
    #[inline]
    fn for_each_part(&self, mut visit: impl FnMut(Owner, &FramePart, Placement)) {
        let single = self.single_frame();
        if let Some((frame, offset)) = single {
            self.for_each_part_of(self.frame(frame), offset, None, |part, at| {
                visit(ONLY_ACTOR, part, at)
            });
        }
        if single.is_none() || self.asset.content().step_pictures().is_some() {
            self.for_each_further_part(single.is_some(), visit);
        }
    }

    /// Visits the parts that do not come from a single stored frame.
    fn for_each_further_part(
        &self,
        has_frame: bool,
        mut visit: impl FnMut(Owner, &FramePart, Placement),
    ) {
        if let Some(picture) = self.step_picture() {
            let character_parts = self
                .swing_actors()
                .map_or(usize::MAX, |[it, _]| it.part_count);
            let mut owners = (0..).map(|part| Some(ActorIndex(u32::from(part >= character_parts))));
            self.for_each_part_of(picture, IVec2::ZERO, None, |part, at| {
                visit(owners.next().flatten(), part, at)
            });
        }
        let mut paint = |owner: Owner, frame, offset, clip| {
            self.for_each_part_of(frame, offset, clip, |part, at| visit(owner, part, at));
        };
        match self.state() {
            _ if has_frame => {}
            StateRef::Timeline(_) => {
                if let Some(pose) = self.pose() {
                    self.for_each_posed_part(pose, |part, at| visit(ONLY_ACTOR, part, at));
                }
            }
            StateRef::Room(layout, room) => {
                let clip = layout.background.map(|_| layout.screen);
                (self.view(layout, room))
                    .for_each_frame(|owner, frame, offset| paint(owner, frame, offset, clip));
            }
            StateRef::Composite(it, cursors) => {
                paint(None, self.frame(it.background), IVec2::ZERO, None);
                for (actor, (place, _, frame)) in (0..).zip(composite::layers(it, cursors)) {
                    if let Some(frame) = frame {
                        paint(Some(ActorIndex(actor)), self.frame(frame), place, None);
                    }
                }
            }
        }
    }

    /// Visits each part of a frame, with its placement in the world. If `clip` is given, the parts
    /// must be unscaled and unflipped.
    #[inline(always)]
    pub(super) fn for_each_part_of(
        &self,
        frame: &Frame,
        offset: IVec2,
        clip: Option<Rect>,
        mut visit: impl FnMut(&FramePart, Placement),
    ) {
        for part in &frame.parts {
            let placement = part.placement.translated(offset);
            let placement = clip.map_or(placement, |clip| placement.cropped(clip));
            visit(part, self.placement_to_world(placement));
        }
    }

    pub(super) fn for_each_posed_part(
        &self,
        pose: Pose<'_>,
        mut visit: impl FnMut(&FramePart, Placement),
    ) {
        for (picture, joint) in pose.pictures() {
            for part in &picture.parts {
                let whole: DAffine2 = joint * part.placement.transform().as_daffine2();
                let placement = Placement::transformed(part.placement.source(), whole);
                visit(part, self.placement_to_world(placement));
            }
        }
    }
}
