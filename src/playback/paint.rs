//! From a player's state to the parts of a draw list.

use std::sync::LazyLock;

use glam::{Affine2, DAffine2, IVec2};

use super::alfred::RoomState;
use super::composite;
use super::player::{Motion, Player};
use crate::asset::{Frame, FramePart, Image, Palette, Placement, RoomLayout};
use crate::draw::{DrawList, Part};
use crate::geometry::Rect;

impl Player {
    /// Adds its picture at this tick on top of `list`.
    pub fn draw(&self, list: &mut DrawList) {
        let tick = self.palette_tick();
        self.for_each_part(|part, placement| {
            list.push(Part {
                image: self.asset.image(part.image_at(tick)),
                palette: self.asset.palette(part.palette, self.variant(), tick),
                placement,
                opacity: part.opacity,
                blend: part.blend,
            });
        });
    }

    /// Adds a red outline along the inside of each hitbox on top of `list`.
    pub fn draw_hitboxes(&self, list: &mut DrawList) {
        static INK: LazyLock<(Image, Palette)> = LazyLock::new(|| {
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
                let line =
                    Part::new(&INK.0, &INK.1).transformed(Affine2::from_scale(size.as_vec2()));
                list.push(line.translated(corner));
            }
        }
    }

    /// The smallest rectangle of the world around its parts at this tick.
    pub fn bounds(&self) -> Rect {
        let mut bounds = Rect::default();
        self.for_each_part(|_, placement| bounds = bounds.union(placement.bounds));
        bounds
    }

    /// Visits each part that shows, in paint order, with its placement in the world.
    #[inline]
    fn for_each_part(&self, mut visit: impl FnMut(&FramePart, Placement)) {
        let mut place = |part: &FramePart, placement: Placement| {
            let facing = if self.mirrored {
                placement.mirrored()
            } else {
                placement
            };
            visit(part, facing.translated(self.position));
        };
        if let Some((frame, offset)) = self.single_frame() {
            for part in &self.frame(frame).parts {
                place(part, part.placement.translated(offset));
            }
        } else if let Some(pose) = self.pose() {
            for (picture, joint) in pose.pictures() {
                for part in &picture.parts {
                    let whole: DAffine2 = joint * part.placement.transform().as_daffine2();
                    place(part, Placement::transformed(part.placement.source(), whole));
                }
            }
        } else if let Motion::Room(layout, room) = self.motion() {
            self.for_each_part_of_room(layout, room, &mut place);
        } else if let Motion::Composite(it, cursors) = self.motion() {
            let layers =
                composite::layers(it, cursors).filter_map(|(at, _, frame)| Some((at, frame?)));
            for (at, frame) in [(IVec2::ZERO, it.background)].into_iter().chain(layers) {
                for part in &self.frame(frame).parts {
                    place(part, part.placement.translated(at));
                }
            }
        }
    }

    fn for_each_part_of_room(
        &self,
        layout: &RoomLayout,
        room: &RoomState,
        place: &mut dyn FnMut(&FramePart, Placement),
    ) {
        let mut paint = |frame: &Frame, offset: IVec2| {
            for part in &frame.parts {
                let placement = part.placement.translated(offset);
                place(
                    part,
                    if layout.background.is_some() {
                        placement.cropped(layout.screen)
                    } else {
                        placement
                    },
                );
            }
        };
        if let Some(background) = layout.background {
            paint(self.frame(background), IVec2::ZERO);
        }
        for position in room.paint_order() {
            let sprite = &room.sprites[position];
            if let Some(frame) = sprite.frame(&layout.sprites[position]) {
                paint(
                    self.frame(frame),
                    sprite.now.record.position() - room.origin(layout),
                );
            }
        }
    }
}
