//! The stage's framing of the item, and its backdrop and overlays.

use glam::{IVec2, UVec2, Vec2};

use crate::render::reduce::Zoom;
use crate::viewer::launch::Look;
use crate::{Camera, Rect};

const ZOOMS: [u32; 12] = [1, 2, 3, 4, 5, 6, 8, 12, 16, 24, 32, 64];
/// The divisors of the zoom levels below 1.
const REDUCTIONS: [u32; 13] = [2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128];
/// Zooming out stops here, unless the item does not fit yet.
const MIN_ZOOM: Zoom = Zoom::one_in(4);
/// Fitting stops at this zoom, so that a tiny item does not fill the stage.
const MAX_FITTED_ZOOM: u32 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backdrop {
    Checker,
    Solid([u8; 3]),
}

impl Backdrop {
    pub const CHOICES: [(Self, &str); 6] = [
        (Self::Solid([0x2B, 0x30, 0x3E]), "Slate"),
        (Self::Checker, "Checker"),
        (Self::Solid([0; 3]), "Black"),
        (Self::Solid([0x80; 3]), "Grey"),
        (Self::Solid([0xF2, 0xF0, 0xEA]), "Paper"),
        (Self::Solid([0xFF, 0, 0xFF]), "Magenta"),
    ];

    pub fn next(self) -> Self {
        let position = Self::CHOICES.iter().position(|&(choice, _)| choice == self);
        Self::CHOICES[position.map_or(0, |position| (position + 1) % Self::CHOICES.len())].0
    }

    /// Returns the backdrop's colour, or `None` for the checker, which stands for transparency.
    pub fn color(self) -> Option<[u8; 3]> {
        match self {
            Self::Checker => None,
            Self::Solid(color) => Some(color),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlay {
    Hitboxes,
    Parts,
    Origin,
    Skeleton,
    Path,
    WalkBoxes,
}

pub struct Stage {
    /// The backdrop that the user chose. Animations are exported on it, or on none if this is
    /// `None`.
    pub chosen_backdrop: Option<Backdrop>,
    /// Whether scaled and rotated parts are sampled for each device pixel.
    pub is_fine: bool,
    /// The stage's size in device pixels.
    pub size: UVec2,
    overlays: Vec<Overlay>,
    /// The point of the world in the middle of the stage, once the user has moved it.
    center: Option<Vec2>,
    zoom: Option<Zoom>,
    /// The rectangle that `--view` asked to frame in place of the item's bounds.
    view: Option<Rect>,
}

/// The mapping from the world to the stage. It puts whole world pixels on whole device pixels,
/// which keeps the picture crisp.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Framing {
    pub corner: IVec2,
    pub zoom: Zoom,
}

impl Framing {
    /// Returns the camera for this framing. It is only valid for a zoom of 1 or more.
    pub fn camera(self) -> Camera {
        Camera::at(self.corner).zoomed(self.zoom.times)
    }

    pub fn to_world(self, pixel: Vec2) -> Vec2 {
        self.corner.as_vec2() + pixel / self.zoom.factor()
    }

    pub fn to_pixel(self, world: Vec2) -> Vec2 {
        (world - self.corner.as_vec2()) * self.zoom.factor()
    }
}

impl Stage {
    pub fn new(look: &Look) -> Self {
        let hitboxes = look.hitboxes.then_some(Overlay::Hitboxes);
        Self {
            chosen_backdrop: look.background.map(Backdrop::Solid),
            is_fine: look.fine,
            size: UVec2::ONE,
            overlays: hitboxes.into_iter().chain([Overlay::Path]).collect(),
            center: None,
            zoom: look
                .scale
                .map(|zoom| Zoom::whole(zoom.min(ZOOMS[ZOOMS.len() - 1]))),
            view: look.view,
        }
    }

    pub fn backdrop(&self) -> Backdrop {
        self.chosen_backdrop.unwrap_or(Backdrop::CHOICES[0].0)
    }

    /// Returns the visible area of an item with these bounds, or all of the item if none is
    /// visible.
    pub fn framed(&self, bounds: Rect) -> Rect {
        let (framing, fit_target) = (self.framing(bounds), self.fit_target(bounds));
        let far = framing.to_world(self.size.as_vec2()).ceil().as_ivec2();
        let seen = Rect::between(framing.corner, far).intersection(fit_target);
        if seen.is_empty() { fit_target } else { seen }
    }

    pub fn shows(&self, overlay: Overlay) -> bool {
        self.overlays.contains(&overlay)
    }

    pub fn toggle(&mut self, overlay: Overlay) {
        match self.shows(overlay) {
            true => self.overlays.retain(|&shown| shown != overlay),
            false => self.overlays.push(overlay),
        }
    }

    pub fn is_fitted(&self) -> bool {
        self.center.is_none() && self.zoom.is_none() && self.view.is_none()
    }

    pub fn fit(&mut self) {
        (self.center, self.zoom, self.view) = (None, None, None);
    }

    /// Returns the rectangle that a fitted stage shows of an item with these bounds.
    pub fn fit_target(&self, bounds: Rect) -> Rect {
        self.view.unwrap_or(bounds)
    }

    pub fn framing(&self, bounds: Rect) -> Framing {
        let (center, zoom) = self.center_and_zoom(bounds);
        let corner = center - self.size.as_vec2() / (2.0 * zoom.factor());
        // A reduced picture snaps to its pixel grid, so that it does not shimmer during a drag.
        let grid = zoom.per as f32;
        Framing {
            corner: ((corner / grid).round() * grid).as_ivec2(),
            zoom,
        }
    }

    fn center_and_zoom(&self, bounds: Rect) -> (Vec2, Zoom) {
        let fit_target = self.fit_target(bounds);
        let middle = fit_target.min().as_vec2() + fit_target.size().as_vec2() / 2.0;
        (
            self.center.unwrap_or(middle),
            self.zoom.unwrap_or(self.fitted(bounds)),
        )
    }

    fn fitted(&self, bounds: Rect) -> Zoom {
        let size = self.fit_target(bounds).size();
        match Zoom::fitting(size, self.size) {
            // At these zooms a slightly lower one costs little, and leaves a margin around the
            // item.
            Zoom {
                times: roomy @ 3..,
                per: 1,
            } => Zoom::whole((roomy * 5 / 6).min(MAX_FITTED_ZOOM)),
            tight @ Zoom { per: 1, .. } => tight,
            // Snapping to the grid can shift the picture by two pixels.
            _ => Zoom::fitting(size, self.size.saturating_sub(UVec2::splat(4))),
        }
    }

    pub fn pan(&mut self, bounds: Rect, pixels: Vec2) {
        let (center, zoom) = self.center_and_zoom(bounds);
        (self.center, self.zoom) = (Some(center - pixels / zoom.factor()), Some(zoom));
    }

    /// Centres the stage on a rectangle of the world, zoomed in far enough to make out a tile.
    pub fn look_at(&mut self, bounds: Rect, rect: Rect) {
        const MIN_TILE_ZOOM: Zoom = Zoom { times: 2, per: 1 };
        let (_, zoom) = self.center_and_zoom(bounds);
        self.center = Some(rect.min().as_vec2() + rect.size().as_vec2() / 2.0);
        self.zoom = Some(if zoom.factor() < MIN_TILE_ZOOM.factor() {
            MIN_TILE_ZOOM
        } else {
            zoom
        });
    }

    /// Keeps the same district in the middle when a city with these bounds rotates by a quarter
    /// turn.
    pub fn follow_rotation(&mut self, bounds: Rect) {
        /// The ratio of y to x at the middle of the map.
        const SLOPE: f32 = 412.0 / 520.0;
        let pivot = Vec2::new(1.0, SLOPE) * (bounds.min().x + bounds.max().x) as f32 / 2.0;
        if let Some(center) = &mut self.center {
            *center = pivot + (*center - pivot).perp() * Vec2::new(2.0, 0.5);
        }
    }

    /// Zooms in or out by one level. The world stays fixed under the pixel `about`, or under the
    /// middle of the stage if that is `None`.
    pub fn zoom(&mut self, bounds: Rect, inwards: bool, about: Option<Vec2>) {
        let (center, old) = self.center_and_zoom(bounds);
        let min_factor = self.fitted(bounds).factor().min(MIN_ZOOM.factor());
        let mut steps =
            (REDUCTIONS.into_iter().rev().map(Zoom::one_in)).chain(ZOOMS.map(Zoom::whole));
        let new = match inwards {
            true => steps.find(|zoom| zoom.factor() > old.factor()),
            false => steps.rfind(|zoom| zoom.factor() < old.factor() && old.factor() > min_factor),
        };
        let new = new.unwrap_or(old);
        if let Some(about) = about {
            let reach = about - self.size.as_vec2() / 2.0;
            self.center = Some(center + reach / old.factor() - reach / new.factor());
        }
        self.zoom = Some(new);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FIGURE: Rect = Rect::new(-20, -60, 40, 60);

    fn stage() -> Stage {
        Stage {
            size: UVec2::new(700, 500),
            ..Stage::new(&Look::default())
        }
    }

    #[test]
    fn a_fitted_item_is_whole_and_in_the_middle() {
        for bounds in [
            FIGURE,
            Rect::new(0, 0, 640, 400),
            Rect::new(3, 3, 1, 1),
            Rect::new(-7, 13, 256, 5903),
            Rect::new(1, 1, 4128, 2400),
            Rect::new(1, 3, 933, 666),
        ] {
            let framing = stage().framing(bounds);
            let [near, far] =
                [bounds.min(), bounds.max()].map(|corner| framing.to_pixel(corner.as_vec2()));
            let beyond = Vec2::new(700.0, 500.0) - far;
            assert!(near.min_element() >= 0.0 && beyond.min_element() >= 0.0);
            assert!((near - beyond).abs().max_element() <= (framing.zoom.times + 1) as f32);
        }
    }

    #[test]
    fn zooming_keeps_the_point_under_the_pointer_and_stops_at_the_ends() {
        let (mut stage, pointer) = (stage(), Vec2::new(100.0, 420.0));
        let point = stage.framing(FIGURE).to_world(pointer);
        for (inwards, last) in [(true, Zoom::whole(64)), (false, MIN_ZOOM)] {
            for _ in 0..20 {
                stage.zoom(FIGURE, inwards, Some(pointer));
                let framing = stage.framing(FIGURE);
                assert!(framing.to_world(pointer).distance(point) < 1.5 * framing.zoom.per as f32);
            }
            assert_eq!(stage.framing(FIGURE).zoom, last);
        }
    }

    #[test]
    fn small_drags_add_up_and_fitting_undoes_them() {
        let mut stage = stage();
        let fitted = stage.framing(FIGURE);
        for _ in 0..fitted.zoom.times * 3 {
            stage.pan(FIGURE, Vec2::X);
        }
        assert_eq!(
            stage.framing(FIGURE).corner,
            fitted.corner - IVec2::new(3, 0)
        );
        stage.fit();
        assert_eq!(stage.framing(FIGURE), fitted);
    }
}
