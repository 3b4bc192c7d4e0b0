//! Undo and redo, for the item on the stage.

use super::history::History;
use super::loaded::Loaded;
use super::pending::Purpose;
use super::viewer::Viewer;
use crate::Result;

impl Viewer {
    fn history(&self) -> Option<&History> {
        self.histories.get(self.session.as_ref()?.item())
    }

    /// Returns the history position `offset` entries away, if it exists. If an entry is being
    /// loaded, the offset counts from that entry.
    fn history_position(&self, offset: isize) -> Option<usize> {
        let from = match self.pending.request {
            Some((Purpose::History(position), _)) => position,
            _ => self.history()?.position(),
        };
        (from.checked_add_signed(offset))
            .filter(|&it| self.history().is_some_and(|all| all.get(it).is_some()))
    }

    /// Returns whether the history has an entry `offset` away. A negative offset is an undo.
    pub fn can_move_in_history(&self, offset: isize) -> bool {
        self.history_position(offset).is_some()
    }

    pub(super) fn move_in_history(&mut self, offset: isize) -> Result<()> {
        let found = || {
            let position = self.history_position(offset)?;
            Some((
                position,
                self.history()?.get(position)?,
                self.session.as_ref()?,
            ))
        };
        let Some((position, choices, session)) = found() else {
            return Ok(());
        };
        if choices.options == session.choices().options && self.pending.request.is_none() {
            return self.show_history_entry(session.loaded.clone(), position);
        }
        let options = choices.options.apply_to(session.loaded.options.clone());
        self.load_with(options, Purpose::History(position));
        Ok(())
    }

    pub(super) fn show_history_entry(&mut self, loaded: Loaded, position: usize) -> Result<()> {
        let is_playing = self.is_playing();
        if let Some(old) = &self.session
            && let Some(history) = self.histories.get_mut(old.item())
            && let Some(choices) = history.get(position)
        {
            let session = old.changed(loaded, choices.setup.clone(), is_playing)?;
            history.go_to(position, session.choices());
            self.show(session);
        }
        Ok(())
    }

    /// Sets whether a control is being dragged, so that all the changes of one drag make one
    /// history entry.
    pub fn set_dragging(&mut self, is_dragging: bool) {
        if std::mem::replace(&mut self.is_dragging, is_dragging) && !is_dragging {
            self.histories.values_mut().for_each(History::end_drag);
        }
    }
}
