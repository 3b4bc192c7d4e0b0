//! The opacity, tint and transform that a host can apply to a player.

use glam::{Affine2, BVec2, DAffine2, DVec2, IVec2};

use super::player::Player;
use crate::asset::{Opacity, Placement, Tint};
use crate::geometry::Rect;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Look {
    pub opacity: Opacity,
    pub tint: Tint,
    pub transform: Affine2,
}

impl Default for Look {
    fn default() -> Self {
        Self {
            opacity: Opacity::SOLID,
            tint: Tint::NONE,
            transform: Affine2::IDENTITY,
        }
    }
}

impl Player {
    /// Returns the host's settings, or `None` if the picture is as the game shows it.
    #[inline]
    pub(super) fn look(&self) -> Option<&Look> {
        self.extras.as_ref()?.look.as_ref()
    }

    pub(super) fn change_look(&mut self, change: impl FnOnce(&mut Look)) {
        let mut look = self.look().copied().unwrap_or_default();
        change(&mut look);
        let look = Some(look).filter(|look| *look != Look::default());
        if look.is_some() || self.extras.is_some() {
            self.extras_mut().look = look;
        }
    }

    /// Returns the opacity of the whole picture.
    pub fn opacity(&self) -> Opacity {
        self.look().map_or(Opacity::SOLID, |look| look.opacity)
    }

    /// Sets the opacity of the whole picture. It multiplies the opacity of each part, so parts that
    /// overlap show through one another.
    #[doc(alias = "alpha", alias = "fade")]
    pub fn set_opacity(&mut self, opacity: Opacity) {
        self.change_look(|look| look.opacity = opacity);
    }

    /// Returns the tint, which is [`Tint::NONE`] at first.
    pub fn tint(&self) -> Tint {
        self.look().map_or(Tint::NONE, |look| look.tint)
    }

    /// Sets a tint, which mixes the colours of the current variant towards one colour.
    ///
    /// A tint may change on every display frame, because only colours are uploaded for it.
    ///
    /// ```
    /// # use retrocel::{Game, Player, Tint};
    /// let mut knight = Player::new(&Game::demo().load("castlevania/knight")?);
    /// knight.set_tint(Tint::new([255, 255, 255], 192)); // A hit flash: three quarters white.
    /// assert_eq!(knight.tint().amount(), 192);
    /// knight.set_tint(Tint::NONE);
    /// # Ok::<(), retrocel::Error>(())
    /// ```
    #[doc(alias = "flash", alias = "modulate")]
    pub fn set_tint(&mut self, tint: Tint) {
        self.change_look(|look| look.tint = tint);
    }

    /// Returns the transform, which is the identity at first.
    pub fn transform(&self) -> Affine2 {
        self.look().map_or(Affine2::IDENTITY, |look| look.transform)
    }

    /// Sets a transform that scales, rotates or shifts the item about its origin. It applies after
    /// mirroring and before the position.
    ///
    /// Hitboxes, joints, attachments and bounds follow the transform. A hitbox stays axis-aligned,
    /// and grows to contain its rotated rectangle. A [fine](crate::Shot::fine) shot shows fractions
    /// of a pixel. A transform with no inverse draws nothing, and one that is not finite counts as
    /// zero. One that is finite but huge can make the positions of joints infinite.
    ///
    /// ```
    /// use retrocel::glam::{Affine2, Vec2};
    /// use retrocel::{Game, Player};
    ///
    /// let mut knight = Player::new(&Game::demo().load("castlevania/knight")?);
    /// let size = knight.bounds().size();
    /// knight.set_transform(Affine2::from_scale(Vec2::splat(2.0)));
    /// assert_eq!(knight.bounds().size(), size * 2);
    /// # Ok::<(), retrocel::Error>(())
    /// ```
    #[doc(alias = "scale", alias = "rotate")]
    pub fn set_transform(&mut self, transform: Affine2) {
        // Adding zero turns -0.0 into 0.0, so that equal transforms are saved as equal bytes.
        let terms = transform.to_cols_array().map(|term| term + 0.0);
        self.change_look(|look| {
            look.transform = match transform.is_finite() {
                true => Affine2::from_cols_array(&terms),
                false => Affine2::ZERO,
            }
        });
    }

    /// Returns the transform, or `None` if it is the identity.
    #[inline]
    fn own_transform(&self) -> Option<DAffine2> {
        let transform = self.look()?.transform;
        (transform != Affine2::IDENTITY).then(|| transform.as_daffine2())
    }

    #[inline]
    pub(super) fn placement_to_world(&self, placement: Placement) -> Placement {
        let facing = match self.mirrored {
            true => placement.mirrored(),
            false => placement,
        };
        match self.own_transform() {
            Some(transform) => facing.followed_by(transform),
            None => facing,
        }
        .translated(self.position)
    }

    /// Returns the transform from the item's coordinates to the world's.
    pub(super) fn to_world(&self) -> DAffine2 {
        let facing = DVec2::select(BVec2::new(self.mirrored, false), DVec2::NEG_ONE, DVec2::ONE);
        DAffine2::from_translation(self.position.as_dvec2())
            * self.transform().as_daffine2()
            * DAffine2::from_scale(facing)
    }

    /// Converts a rectangle from the item's coordinates to the world's. Corners are rounded to the
    /// nearest pixel.
    pub(super) fn rect_to_world(&self, rect: Rect) -> Rect {
        let facing = if self.mirrored { rect.mirrored() } else { rect };
        let Some(transform) = self.own_transform() else {
            return facing.translated(self.position);
        };
        let (min, max) = (facing.min(), facing.max());
        let corners = [min, min.with_x(max.x), min.with_y(max.y), max].map(|corner| {
            // An empty rectangle stays empty, however it is rotated.
            let corner = if rect.is_empty() { min } else { corner };
            (transform.transform_point2(corner.as_dvec2()) + 0.5)
                .floor()
                .as_ivec2()
        });
        let extreme = |pick: fn(IVec2, IVec2) -> IVec2| corners.into_iter().fold(corners[0], pick);
        Rect::between(extreme(IVec2::min), extreme(IVec2::max)).translated(self.position)
    }

    /// Returns a rectangle in the item's coordinates that contains everything drawn within `rect`
    /// of the world.
    pub(crate) fn rect_from_world(&self, rect: Rect) -> Rect {
        let to_world = self.to_world();
        if rect.is_empty() || to_world.matrix2.determinant() == 0.0 {
            return Rect::default();
        }
        let back = to_world.inverse() * DAffine2::from_translation(rect.min().as_dvec2());
        let inner = Rect::covered_by(rect.size().as_dvec2(), back);
        // A scaled pixel may reach into `rect` while its centre lies outside.
        let margin = IVec2::splat(self.own_transform().is_some().into());
        Rect::between(
            inner.min().saturating_sub(margin),
            inner.max().saturating_add(margin),
        )
    }

    pub(super) fn point_to_world(&self, point: IVec2) -> IVec2 {
        self.rect_to_world(Rect::between(point, point)).min()
    }
}
