//! Applies a [`Change`] to the item on the stage, usually by deriving a new setup.

use super::action::Change;
use super::session::Session;
use super::viewer::Viewer;
use crate::frontend::Setup;
use crate::{AnimationIndex, Field, FrameIndex, Result, VariantIndex};

impl Viewer {
    pub(super) fn change(&mut self, change: Change) -> Result<()> {
        let is_playing = self.is_playing();
        let Some(session) = &mut self.session else {
            return Ok(());
        };
        match change {
            Change::Restart => session.rewind(),
            Change::Wake if session.starts_visible() => session.rewind(),
            Change::Release => session.release(),
            Change::Focus(actor) => session.set_focus(actor),
            _ => {
                let mut changed = session.changed(
                    session.loaded.clone(),
                    session.setup_after(change),
                    is_playing,
                )?;
                if matches!(change, Change::Animation(_)) {
                    changed.rewind();
                }
                self.show_changed(changed);
            }
        }
        Ok(())
    }
}

impl Session {
    fn setup_after(&self, change: Change) -> Setup {
        let (mut setup, asset) = (self.setup.clone(), self.asset());
        match change {
            Change::Animation(animation) => {
                (setup.anim, setup.frame) = (Some(animation), None);
                // These edits would override the newly chosen sequence.
                (setup.edits).retain(|edit| !matches!(edit.field, Field::Sequence | Field::Frame));
            }
            Change::MoveAnimation(places) => {
                let count = asset.animations().len();
                let has_another = count > usize::from(setup.frame.is_none());
                if let Some(current) = self.animation_index().filter(|_| has_another) {
                    let next = AnimationIndex(wrapped(current.get(), places, count));
                    return self.setup_after(Change::Animation(next));
                }
            }
            Change::Frame(frame) => setup.frame = Some(frame),
            Change::MoveFrame(places) => {
                if let count @ 1.. = asset.frames().len() {
                    let next = self
                        .frame()
                        .map_or(0, |frame| wrapped(frame.get(), places, count));
                    setup.frame = Some(FrameIndex(next));
                }
            }
            Change::LeaveFrame => {
                // If no animation were chosen, the featured frame would come back.
                let first = asset.featured_frame().map(|_| AnimationIndex(0));
                (setup.anim, setup.frame) = (setup.anim.or(first), None);
            }
            Change::Variant(variant) => setup.variant = Some(variant).filter(|it| it.0 != 0),
            Change::NextVariant => {
                let next = (self.player.variant().0 + 1) % asset.variant_count();
                return self.setup_after(Change::Variant(VariantIndex(next)));
            }
            Change::Mirror => setup.mirror ^= true,
            Change::Edit(field, value) => return self.edited(field, value),
            Change::Wake => {
                let depth = self.waking_depth();
                return depth.map_or(setup, |depth| self.edited(Field::Z, depth));
            }
            Change::SetMovementBits(reading) => setup.movement_bits = reading,
            Change::ClearEdits => setup.edits.clear(),
            Change::Restart | Change::Release | Change::Focus(_) => {}
        }
        setup
    }
}

/// Returns `position + places`, wrapped around a list of `count` entries.
fn wrapped(position: usize, places: isize, count: usize) -> u32 {
    (position as isize + places).rem_euclid(count as isize) as u32
}
