//! Changes a game's options, and handles the file dialogs that supply them.

use super::action::{Adjustment, Dialog, Files, Target};
use super::job::Job;
use super::loading::{ROTATE, quarter_turns};
use super::opening::ReopenReason;
use super::pending::Purpose;
use super::viewer::Viewer;
use crate::viewer::host::Pick;
use crate::viewer::launch::Source;
use crate::{GameOption, Input, OptionKind, Options, Result};

impl Adjustment {
    fn option(&self) -> &'static str {
        match self {
            Self::Text(name, _) | Self::Files(name, _) => name,
        }
    }

    fn apply(self, options: Options) -> Result<Options> {
        let options = options.unset(self.option());
        match self {
            Self::Text(name, text) => text
                .iter()
                .try_fold(options, |options, text| options.set(name, text)),
            Self::Files(name, Files(files)) => files
                .into_iter()
                .try_fold(options, |options, file| options.set_file(name, file)),
        }
    }
}

impl Viewer {
    pub fn can_rotate(&self) -> bool {
        self.reads(ROTATE)
    }

    pub(super) fn rotate_city(&mut self) {
        if self.can_rotate() {
            let options = self
                .options()
                .clone()
                .rotate(quarter_turns(self.options()) + 1);
            self.load_with(options, Purpose::Adjust);
        }
    }

    /// Returns the options that `target` declares, and their current values.
    pub fn form(&self, target: Target) -> Option<(&[GameOption], &Options)> {
        match target {
            Target::Item => Some((self.declared, self.options())),
            Target::FailedGame => (self.notices.open_failure.as_ref())
                .map(|it| (&it.remedies[..], &it.source.options)),
        }
    }

    pub(super) fn adjust(&mut self, target: Target, adjustments: Vec<Adjustment>) -> Result<()> {
        let Some((declared, options)) = self.form(target) else {
            return Ok(());
        };
        // Reopening also updates the thumbnails and the watched files.
        let reopens = adjustments.iter().any(|adjustment| {
            let is_read_early =
                |it: &GameOption| it.name() == adjustment.option() && it.is_read_on_opening();
            matches!(adjustment, Adjustment::Files(..)) || declared.iter().any(is_read_early)
        });
        let options =
            (adjustments.into_iter()).try_fold(options.clone(), |all, it| it.apply(all))?;
        match (target, &self.notices.open_failure) {
            (Target::FailedGame, Some(open_failure)) => self.open(Source {
                options,
                ..open_failure.source.clone()
            }),
            _ if reopens => self.reopen(options, ReopenReason::OtherOptions),
            _ => self.load_with(options, Purpose::Adjust),
        }
        Ok(())
    }

    /// Gives each option the files beside the game whose names match the game's.
    pub(super) fn use_matching_files(&mut self) -> Result<()> {
        let adjustment = |option: &GameOption| {
            let offers =
                self.opened.offers.iter().filter(|offer| {
                    offer.has_matching_name && offer.option.name() == option.name()
                });
            let max_files = if option.kind() == OptionKind::Files {
                usize::MAX
            } else {
                1
            };
            let files: Vec<_> = offers
                .take(max_files)
                .map(|offer| offer.input.clone())
                .collect();
            (!files.is_empty()).then(|| Adjustment::Files(option.name(), Files(files)))
        };
        let adjustments: Vec<_> = self.declared.iter().filter_map(adjustment).collect();
        match adjustments.is_empty() {
            true => Ok(()),
            false => self.adjust(Target::Item, adjustments),
        }
    }

    /// Returns the adjustment that adds files to `option`. An option that takes a single file has
    /// it replaced.
    pub fn with_files(&self, target: Target, option: GameOption, added: Vec<Input>) -> Adjustment {
        let options = self
            .form(target)
            .filter(|_| option.kind() == OptionKind::Files);
        let kept = options
            .into_iter()
            .flat_map(|(_, options)| options.files(option.name()));
        Adjustment::Files(option.name(), Files(kept.cloned().chain(added).collect()))
    }

    fn declared_as(&self, target: Target, name: &str) -> Option<GameOption> {
        self.form(target)?
            .0
            .iter()
            .find(|option| option.name() == name)
            .copied()
    }

    pub(super) fn open_dialog(&mut self, dialog: Dialog) {
        let (title, what) = match dialog {
            _ if self.pending.dialog.is_running() => return,
            Dialog::File => ("Open a ROM, an archive or a sprite file", Pick::Files),
            Dialog::Folder | Dialog::OptionFolder(..) => ("Open a game's folder", Pick::Folder),
            Dialog::OutputFolder => ("Save pictures in", Pick::Folder),
            Dialog::Option(target, name) => match self.declared_as(target, name) {
                Some(option) if option.kind() == OptionKind::Files => (option.help(), Pick::Files),
                Some(option) => (option.help(), Pick::File),
                None => return,
            },
        };
        let (job, finish) = Job::awaiting();
        self.pending.dialog = job;
        (self.host).pick(
            title.to_owned(),
            what,
            Box::new(move |inputs| finish((dialog, inputs))),
        );
    }

    pub(super) fn take_dialog_result(&mut self) {
        let Some((dialog, inputs)) = self.pending.dialog.finished() else {
            return;
        };
        match (dialog, inputs.first()) {
            (Dialog::OutputFolder, folder) => {
                if let Some(folder) = folder.and_then(Input::path) {
                    self.output_folder = Some(folder.to_owned());
                }
            }
            // A desktop without dialogs gives the same result as a user who cancels.
            (_, None) => self.notices.set_status(match self.host.takes_drops() {
                true => "Nothing was chosen. A file or folder can also be dropped on this window.",
                false => "Nothing was chosen.",
            }),
            (Dialog::File | Dialog::Folder, _) => self.receive(inputs),
            (Dialog::Option(target, name) | Dialog::OptionFolder(target, name), _) => {
                if let Some(option) = self.declared_as(target, name) {
                    let outcome =
                        self.adjust(target, vec![self.with_files(target, option, inputs)]);
                    self.report(outcome);
                }
            }
        }
    }
}
