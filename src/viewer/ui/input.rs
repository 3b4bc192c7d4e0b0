//! Passes input to the panels in small batches, however slow a display frame was.

use std::collections::VecDeque;

use egui::{Event, Key};

/// Events that are held back for a later display frame.
#[derive(Default)]
pub struct Backlog(VecDeque<Event>);

impl Backlog {
    /// Queues `events`, and refills it with the queued events up to the first that moves the focus
    /// or ends a click. This way a typed value reaches its field before a click elsewhere acts, and
    /// a menu opens before the next click.
    pub fn take_batch(&mut self, events: &mut Vec<Event>) {
        self.0.extend(events.drain(..));
        while let Some(event) = self.0.pop_front() {
            let is_last = match &event {
                Event::PointerButton { .. } | Event::AccessKitActionRequest(_) => true,
                Event::Key { key, pressed, .. } => {
                    *pressed && matches!(key, Key::Enter | Key::Tab | Key::Escape)
                }
                _ => false,
            };
            let follows_typing = events
                .iter()
                .any(|it| matches!(it, Event::Text(_) | Event::Ime(_)));
            if is_last && follows_typing {
                return self.0.push_front(event);
            }
            events.push(event);
            if is_last {
                return;
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
