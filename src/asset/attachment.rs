//! Points of an animation to which a host can attach other things.

use glam::{Affine2, Vec2};

/// A point that moves with an animation, and to which a host can attach something.
///
/// ```
/// # use retrocel::{AttachmentKind, Game, Player};
/// let game = Game::demo();
/// let mut fighter = Player::new(&game.load("disgaea/fighter")?);
/// let mut torch = Player::new(&game.load("sc2k/fire")?);
/// fighter.play(5)?;
/// let hand = fighter.attachments().find(|it| it.kind == AttachmentKind::Weapon(2));
/// let hand = hand.expect("this frame has a place for a sword");
/// torch.set_transform(hand.transform);
/// assert_eq!(torch.transform().translation, hand.position());
/// # Ok::<(), retrocel::Error>(())
/// ```
#[doc(alias = "Socket", alias = "PointAttachment")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Attachment {
    /// What the game uses the attachment for.
    pub kind: AttachmentKind,
    /// The transform from the attached object's own coordinates to the world.
    pub transform: Affine2,
}

impl Attachment {
    /// Returns the attachment's position in the world.
    pub fn position(&self) -> Vec2 {
        self.transform.translation
    }
}

/// What an [`Attachment`] is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AttachmentKind {
    /// A point of a skeleton. It follows the joint at this index in
    /// [`Player::joints`](crate::Player::joints).
    Point(usize),
    /// The pivot for a Disgaea weapon of this type, whether or not one is held. Type 1 is a fist, 2
    /// a sword, 3 a spear, 4 a bow, 5 a gun, 6 an axe and 7 a staff.
    Weapon(u16),
}
