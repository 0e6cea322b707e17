//! Everything that can happen to the state.

use super::batch::BatchMsg;
use super::class::ClassMsg;
use super::course::LessonMsg;
use super::edit::{Edit, List};
use super::effect::Effect;
use super::lab::LabMsg;
use super::live::LiveMsg;
use super::towns::TownsMsg;
use crate::web::protocol::Reply;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Surroundings {
    pub framed: bool,
    /// Scrolled out of view in the host page.
    pub out_of_view: bool,
    /// On a slide that is not showing.
    pub off_stage: bool,
    /// The user's code has not answered for some seconds.
    pub code_stalled: bool,
    pub dark: bool,
    pub reduced_motion: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Overlay {
    #[default]
    None,
    /// The controls, on a narrow screen.
    Drawer,
    Share,
    /// The link's QR code, as large as the screen allows.
    QrCode,
    /// Selectable text, for where the clipboard or downloads are blocked.
    Text {
        title: String,
        text: String,
    },
    /// The gallery of a list's entries, to replace the one at this place or else to add one.
    Picker(List, Option<usize>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ResultUse {
    Publish,
    Save,
}

pub enum Msg {
    /// The address changed, or the page has just opened.
    Navigated(String),
    /// Go to this fragment, as a new history entry.
    Visit(String),
    /// Go to the view with this id, and to the experiment that it showed last.
    Open(&'static str),
    Edit(Edit),
    /// An edit by a slider, whose moves make one history entry.
    Slide(Edit),
    /// A slider was let go, so its next move is a new history entry.
    SlideEnded,
    /// A key that only affects the view; an empty text removes it.
    SetView(&'static str, String),
    /// The same for the embed that the Share dialog offers.
    SetEmbed(&'static str, String),
    /// Run the parts of a faulty link that are right.
    RepairLink,
    CloseWelcome,
    /// Leave the welcome for the editor, with an example in it.
    SolveOwnProblem,
    Live(LiveMsg),
    Own(OwnMsg),
    Lesson(LessonMsg),
    Batch(BatchMsg),
    Class(ClassMsg),
    Lab(LabMsg),
    Towns(TownsMsg),
    Worker(Reply),
    Surroundings(Surroundings),
    Show(Overlay),
    Notice(Option<String>),
    Toast(Option<String>),
    Undo,
    DismissUndo,
    WantResult(ResultUse),
    /// Copies or saves something, which leaves the state as it is.
    Perform(Effect),
    /// An element changed its size.
    Repaint,
}

pub enum OwnMsg {
    /// The editor of `formula` or `code` holds this text, which has not been run.
    Typed(&'static str, String),
    /// Go back to this fragment, with this text in that editor.
    Restore {
        fragment: String,
        key: &'static str,
        text: String,
    },
    Template,
    Formula(String),
    /// A text of the gallery.
    Example(&'static str),
    /// A reference front as pasted; an empty text removes it.
    Front(String),
    RunCode(String),
    StopCode,
    /// The formula with a table that was dropped or pasted, and what to say of it.
    Table {
        formula: String,
        news: String,
    },
}

impl Msg {
    /// What follows a worker's reply to a draft. Text can still be shown where a frame blocks downloads.
    pub fn of_written_file(name: String, reply: Reply) -> Self {
        match reply {
            Reply::File(bytes) => match String::from_utf8(bytes) {
                Ok(text) => Self::Perform(Effect::Save { name, text }),
                Err(binary) => Self::Perform(Effect::SaveBytes { name, bytes: binary.into_bytes() }),
            },
            Reply::Refused(error) => Self::Notice(Some(format!("{name} was not saved: {error}."))),
            _ => Self::Notice(Some(format!("{name} was not saved, since the worker stopped. Try again."))),
        }
    }
}
