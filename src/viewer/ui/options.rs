//! A control for each option that a game declares.

use egui::{Button, CollapsingHeader, ComboBox, Grid, Id, Label, RichText, TextEdit, Ui};

use super::theme;
use super::widgets::Actions;
use crate::viewer::state::{Action, Adjustment, Dialog, Files, Target, Viewer};
use crate::viewer::wording::file_name;
use crate::{GameOption, Input, OptionKind, Options};

const CONTROL_WIDTH: f32 = 170.0;

struct Form<'a> {
    viewer: &'a Viewer,
    target: Target,
    given: &'a Options,
}

/// Shows the options of `target` under a collapsing header. `is_needed` forces the header open.
pub fn show(ui: &mut Ui, viewer: &Viewer, target: Target, is_needed: bool, actions: &mut Actions) {
    let Some((declared, given)) = viewer
        .form(target)
        .filter(|(declared, _)| !declared.is_empty())
    else {
        return;
    };
    let is_set = |option: &&GameOption| {
        given.text(option.name()).is_some() || given.files(option.name()).next().is_some()
    };
    let title = match declared.iter().filter(is_set).count() {
        0 => RichText::new("Options"),
        count => RichText::new(format!("Options: {count} set")),
    };
    let form = Form {
        viewer,
        target,
        given,
    };
    let header = CollapsingHeader::new(title)
        .id_salt(("options", target))
        .open(is_needed.then_some(true));
    header.show_unindented(ui, |ui| {
        let grid = Grid::new("options").num_columns(2).spacing([10.0, 5.0]);
        grid.show(ui, |ui| {
            for &option in declared {
                ui.label(option.label()).on_hover_text(option.help());
                ui.push_id(option.name(), |ui| form.show_control(ui, option, actions));
                ui.end_row();
            }
        });
    });
}

impl Form<'_> {
    fn show_control(&self, ui: &mut Ui, option: GameOption, actions: &mut Actions) {
        let (name, text) = (option.name(), self.given.text(option.name()));
        let mut set = |text| actions.push(self.adjust(Adjustment::Text(name, text)));
        match option.kind() {
            OptionKind::File | OptionKind::Files => {
                _ = ui.vertical(|ui| self.show_files(ui, option, actions))
            }
            OptionKind::Switch => {
                let mut is_on = text.is_some();
                if ui
                    .checkbox(&mut is_on, "")
                    .accessible_name(name_of(option))
                    .changed()
                {
                    set(is_on.then(|| true.to_string()));
                }
            }
            OptionKind::Choice(words) => {
                const UNSET: &str = "As usual";
                ComboBox::from_id_salt(name)
                    .selected_text(text.unwrap_or(UNSET))
                    .show_ui(ui, |ui| {
                        for word in [None].into_iter().chain(words.iter().copied().map(Some)) {
                            if ui
                                .selectable_label(word == text, word.unwrap_or(UNSET))
                                .clicked()
                            {
                                set(word.map(str::to_owned));
                            }
                        }
                    })
                    .response
                    .accessible_name(name_of(option));
            }
            OptionKind::Text | OptionKind::Number => self.show_field(ui, option, actions),
        }
    }

    fn adjust(&self, adjustment: Adjustment) -> Action {
        Action::Adjust(self.target, vec![adjustment])
    }

    fn draft_id(&self, name: &str) -> Id {
        Id::unique(("draft", self.target, name))
    }

    /// Returns the text typed since the option last changed, or else the option's value.
    fn draft(&self, ui: &Ui, name: &str) -> String {
        let value = self.given.text(name).unwrap_or_default();
        let typed = ui.data(|data| data.get_temp::<(String, String)>(self.draft_id(name)));
        typed
            .filter(|(original, _)| original == value)
            .map_or(value.to_owned(), |(_, typed)| typed)
    }

    /// Shows a text field. Two options that need each other take effect once both are filled in, or
    /// both are empty.
    fn show_field(&self, ui: &mut Ui, option: GameOption, actions: &mut Actions) {
        let (name, mut draft) = (option.name(), self.draft(ui, option.name()));
        let field = TextEdit::singleline(&mut draft).hint_text(option.placeholder());
        let field = ui
            .add(field.desired_width(CONTROL_WIDTH))
            .accessible_name(name_of(option));
        let value = self.given.text(name).unwrap_or_default().to_owned();
        ui.data_mut(|data| data.insert_temp(self.draft_id(name), (value, draft)));
        let typed = |name| {
            (
                name,
                Some(self.draft(ui, name).trim().to_owned()).filter(|text| !text.is_empty()),
            )
        };
        let texts: Vec<_> = [name]
            .into_iter()
            .chain(option.partner())
            .map(typed)
            .collect();
        let is_whole = texts
            .iter()
            .all(|(_, text)| text.is_some() == texts[0].1.is_some());
        let is_new = texts
            .iter()
            .any(|(name, text)| text.as_deref() != self.given.text(name));
        if field.lost_focus() && is_whole && is_new {
            let adjustments = texts
                .into_iter()
                .map(|(name, text)| Adjustment::Text(name, text));
            actions.push(Action::Adjust(self.target, adjustments.collect()));
            // If the value is refused, the field must not go on showing it. The addresses of a game
            // that failed to open stay, so that they can be corrected.
            if self.target == Target::Item {
                ui.data_mut(|data| data.remove::<(String, String)>(self.draft_id(name)));
            }
        }
    }

    fn show_files(&self, ui: &mut Ui, option: GameOption, actions: &mut Actions) {
        let files: Vec<Input> = self.given.files(option.name()).cloned().collect();
        for (position, file) in files.iter().enumerate() {
            ui.horizontal(|ui| {
                ui.set_max_width(CONTROL_WIDTH + 30.0);
                if ui
                    .add(Button::new("×").small())
                    .accessible_name(format!("Take {} away", file_name(file)))
                    .on_hover_text("Take it away")
                    .clicked()
                {
                    let rest = [&files[..position], &files[position + 1..]].concat();
                    actions.push(self.adjust(Adjustment::Files(option.name(), Files(rest))));
                }
                ui.add(Label::new(file_name(file)).truncate());
            });
        }
        ui.horizontal(|ui| {
            let verb = if option.kind() == OptionKind::Files {
                "Add…"
            } else {
                "Choose…"
            };
            actions.on_click(
                ui.button(verb)
                    .accessible_name(format!("{}: {verb}", option.label())),
                Action::OpenDialog(Dialog::Option(self.target, option.name())),
            );
            self.show_offers(ui, option, actions);
        });
    }

    fn show_offers(&self, ui: &mut Ui, option: GameOption, actions: &mut Actions) {
        let offers = self.viewer.opened.offers.iter();
        let mut offers = offers
            .filter(|offer| offer.option.name() == option.name())
            .peekable();
        if self.target == Target::FailedGame || offers.peek().is_none() {
            return;
        }
        ComboBox::from_id_salt("offers")
            .selected_text("Nearby")
            .width(80.0)
            .height(360.0)
            .show_ui(ui, |ui| {
                for offer in offers {
                    let color = if offer.has_matching_name {
                        theme::ACCENT
                    } else {
                        theme::TEXT
                    };
                    if ui
                        .selectable_label(
                            false,
                            RichText::new(file_name(&offer.input)).color(color),
                        )
                        .clicked()
                    {
                        actions.push(self.adjust(self.viewer.with_files(
                            self.target,
                            option,
                            vec![offer.input.clone()],
                        )));
                    }
                }
            })
            .response
            .accessible_name(format!("{}: Nearby", option.label()));
    }
}

/// Returns the control's label for screen readers. The prefix is needed because some options have a
/// second control of the same name elsewhere in the window.
fn name_of(option: GameOption) -> String {
    format!("Option: {}", option.label())
}
