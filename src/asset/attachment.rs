//! Places to which something else is fastened.

use glam::{Affine2, Vec2};

/// A place that moves with an animation, for a host to fasten something to.
///
/// ```
/// # use retrocel::{AttachmentKind, Game, Player};
/// let game = Game::demo();
/// let mut fighter = Player::new(&game.load("disgaea/fighter")?);
/// let mut torch = Player::new(&game.load("sc2k/fire")?);
/// fighter.play(5)?;
/// let hand = fighter.attachments().find(|it| it.kind == AttachmentKind::Weapon(2));
/// torch.set_transform(hand.expect("he has a place for a sword").transform);
/// # Ok::<(), retrocel::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Attachment {
    /// What the file keeps it for.
    pub kind: AttachmentKind,
    /// The way into the world for something that is drawn about its own origin.
    pub transform: Affine2,
}

impl Attachment {
    /// Returns its position in the world.
    pub fn position(&self) -> Vec2 {
        self.transform.translation
    }
}

/// What an [`Attachment`] is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AttachmentKind {
    /// It is a point of a skeleton, which follows the joint at this position in
    /// [`Player::joints`](crate::Player::joints).
    Point(usize),
    /// It is the pivot of a Disgaea weapon of this type, whether or not one is held: 1 is a fist,
    /// 2 a sword, 3 a spear, 4 a bow, 5 a gun, 6 an axe and 7 a staff.
    Weapon(u16),
}
