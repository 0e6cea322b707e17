//! The lessons' part of the state, and its messages.

use crate::lesson::Course;

#[derive(Default)]
pub struct Teaching {
    pub course: Option<Course>,
    /// A line for each picture: a lesson's id, a space and a data URL.
    pub pictures: String,
    /// Why the lesson being written cannot be finished, or take a stage.
    pub fault: &'static str,
    pub(super) asked: Vec<&'static str>,
    /// A link that names only a lesson waits for the course, with whether it is a new history entry.
    pub(super) waiting: Option<(String, bool)>,
}

#[derive(Clone, Copy)]
pub enum LessonField {
    Question,
    Task,
    Answer,
    Label(usize),
}

#[derive(Clone)]
pub enum LessonMsg {
    /// A file of the course has arrived, or the reason why not.
    Fetched(&'static str, Result<String, String>),
    Close,
    /// Opens or closes the editor, which keeps its draft.
    Write(bool),
    /// Opens the editor on the lesson that is open.
    Adapt,
    /// Opens the editor on this text.
    Restore(String),
    Typed(LessonField, String),
    /// The experiment on show becomes a new last stage.
    AddStage,
    /// The experiment on show becomes this stage.
    ReplaceStage(usize),
    RemoveStage(usize),
    RaiseStage(usize),
    Finish,
}
