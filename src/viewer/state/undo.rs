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

    /// Returns the position that many steps on, from the one that is being loaded if there is one.
    fn step_at(&self, steps: isize) -> Option<usize> {
        let from = match self.pending.request {
            Some((Purpose::Step(position), _)) => position,
            _ => self.history()?.position(),
        };
        (from.checked_add_signed(steps))
            .filter(|&it| self.history().is_some_and(|all| all.get(it).is_some()))
    }

    /// A negative number of steps undoes.
    pub fn can_step(&self, steps: isize) -> bool {
        self.step_at(steps).is_some()
    }

    pub(super) fn step(&mut self, steps: isize) -> Result<()> {
        let found = || {
            let position = self.step_at(steps)?;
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
            return self.show_step(session.loaded.clone(), position);
        }
        let options = choices.options.laid_over(session.loaded.options.clone());
        self.load_with(options, Purpose::Step(position));
        Ok(())
    }

    pub(super) fn show_step(&mut self, loaded: Loaded, position: usize) -> Result<()> {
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

    /// Says whether a control is being dragged, so that all its changes make one step.
    pub fn set_dragging(&mut self, is_dragging: bool) {
        if std::mem::replace(&mut self.is_dragging, is_dragging) && !is_dragging {
            self.histories.values_mut().for_each(History::end_drag);
        }
    }
}
