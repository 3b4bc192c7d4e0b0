//! How the stage frames the item, and what it draws around it.

use glam::{IVec2, UVec2, Vec2};

use crate::render::reduce::Zoom;
use crate::viewer::launch::Look;
use crate::{Camera, Rect};

const ZOOMS: [u32; 12] = [1, 2, 3, 4, 5, 6, 8, 12, 16, 24, 32, 64];
/// Below 1, zooming out steps through one in each of these.
const REDUCTIONS: [u32; 13] = [2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128];
/// It stops here, unless the item does not fit yet.
const LEAST_ZOOM: Zoom = Zoom::one_in(4);
/// A speck is not blown up to fill the stage.
const MOST_FITTED_ZOOM: u32 = 16;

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

    /// The checker stands for transparency.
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
    /// Animations are saved on it, and on none until the user has chosen one.
    pub chosen_backdrop: Option<Backdrop>,
    /// Whether scaled and turned parts are sampled for each device pixel.
    pub is_fine: bool,
    /// In device pixels.
    pub size: UVec2,
    overlays: Vec<Overlay>,
    /// The point of the world in the middle, once the user has moved it.
    centre: Option<Vec2>,
    zoom: Option<Zoom>,
    /// What `--view` asked to frame in place of the item's bounds.
    view: Option<Rect>,
}

/// Whole pixels of the world on whole pixels of the device, which is what keeps the stage crisp.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Framing {
    pub corner: IVec2,
    pub zoom: Zoom,
}

impl Framing {
    /// For a zoom of 1 or more.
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
            centre: None,
            zoom: look
                .scale
                .map(|zoom| Zoom::whole(zoom.min(ZOOMS[ZOOMS.len() - 1]))),
            view: look.view,
        }
    }

    pub fn backdrop(&self) -> Backdrop {
        self.chosen_backdrop.unwrap_or(Backdrop::CHOICES[0].0)
    }

    /// Returns as much of an item with these bounds as can be seen, or all of it if none can.
    pub fn framed(&self, bounds: Rect) -> Rect {
        let (framing, subject) = (self.framing(bounds), self.subject(bounds));
        let far = framing.to_world(self.size.as_vec2()).ceil().as_ivec2();
        let seen = Rect::between(framing.corner, far).intersection(subject);
        if seen.is_empty() { subject } else { seen }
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
        self.centre.is_none() && self.zoom.is_none() && self.view.is_none()
    }

    pub fn fit(&mut self) {
        (self.centre, self.zoom, self.view) = (None, None, None);
    }

    /// What a fitted stage shows of an item with these bounds.
    pub fn subject(&self, bounds: Rect) -> Rect {
        self.view.unwrap_or(bounds)
    }

    pub fn framing(&self, bounds: Rect) -> Framing {
        let (centre, zoom) = self.aim(bounds);
        let corner = centre - self.size.as_vec2() / (2.0 * zoom.factor());
        // A reduced picture keeps its grid of pixels, so that it does not shimmer under a drag.
        let grid = zoom.per as f32;
        Framing {
            corner: ((corner / grid).round() * grid).as_ivec2(),
            zoom,
        }
    }

    fn aim(&self, bounds: Rect) -> (Vec2, Zoom) {
        let subject = self.subject(bounds);
        let middle = subject.min().as_vec2() + subject.size().as_vec2() / 2.0;
        (
            self.centre.unwrap_or(middle),
            self.zoom.unwrap_or(self.fitted(bounds)),
        )
    }

    fn fitted(&self, bounds: Rect) -> Zoom {
        let size = self.subject(bounds).size();
        match Zoom::fitting(size, self.size) {
            // Where a step down costs little, it leaves the item room to breathe.
            Zoom {
                times: roomy @ 3..,
                per: 1,
            } => Zoom::whole((roomy * 5 / 6).min(MOST_FITTED_ZOOM)),
            tight @ Zoom { per: 1, .. } => tight,
            // Keeping to the grid can shift it by two pixels.
            _ => Zoom::fitting(size, self.size.saturating_sub(UVec2::splat(4))),
        }
    }

    pub fn pan(&mut self, bounds: Rect, pixels: Vec2) {
        let (centre, zoom) = self.aim(bounds);
        (self.centre, self.zoom) = (Some(centre - pixels / zoom.factor()), Some(zoom));
    }

    /// Puts a rectangle of the world in the middle, large enough to make out a tile.
    pub fn look_at(&mut self, bounds: Rect, rect: Rect) {
        const LEAST: Zoom = Zoom { times: 2, per: 1 };
        let (_, zoom) = self.aim(bounds);
        self.centre = Some(rect.min().as_vec2() + rect.size().as_vec2() / 2.0);
        self.zoom = Some(if zoom.factor() < LEAST.factor() {
            LEAST
        } else {
            zoom
        });
    }

    /// Keeps the same district in the middle when a city with these bounds is turned a quarter.
    pub fn follow_turn(&mut self, bounds: Rect) {
        /// The middle of the map lies this far down for each pixel that it lies across.
        const SLOPE: f32 = 412.0 / 520.0;
        let pivot = Vec2::new(1.0, SLOPE) * (bounds.min().x + bounds.max().x) as f32 / 2.0;
        if let Some(centre) = &mut self.centre {
            *centre = pivot + (*centre - pivot).perp() * Vec2::new(2.0, 0.5);
        }
    }

    /// One step in or out. The world stays put under the pixel `about`, or else in the middle.
    pub fn zoom(&mut self, bounds: Rect, inwards: bool, about: Option<Vec2>) {
        let (centre, old) = self.aim(bounds);
        let least = self.fitted(bounds).factor().min(LEAST_ZOOM.factor());
        let mut steps =
            (REDUCTIONS.into_iter().rev().map(Zoom::one_in)).chain(ZOOMS.map(Zoom::whole));
        let new = match inwards {
            true => steps.find(|zoom| zoom.factor() > old.factor()),
            false => steps.rfind(|zoom| zoom.factor() < old.factor() && old.factor() > least),
        };
        let new = new.unwrap_or(old);
        if let Some(about) = about {
            let reach = about - self.size.as_vec2() / 2.0;
            self.centre = Some(centre + reach / old.factor() - reach / new.factor());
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
        for (inwards, last) in [(true, Zoom::whole(64)), (false, LEAST_ZOOM)] {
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
