//! Writing a lesson. The draft is kept as text in the tab's memory, so a reload loses nothing.

use super::course::{LessonField, LessonMsg};
use super::effect::Effect;
use super::message::Msg;
use super::model::State;
use super::options::View;
use crate::lesson::{Lesson, MOST_STAGES, Stage};

const DRAFT: &str = "lesson draft";
const IS_WRITING: &str = "lesson editor";
/// Half of what a link can hold, which leaves room for a stage's own experiment.
const LONGEST_LESSON: usize = 1_000_000;

impl State {
    /// The lesson being written, while the editor is open.
    pub fn lesson_draft(&self) -> Option<Lesson> {
        let is_open = self.memory.get(IS_WRITING).is_some() && !self.options().embedded();
        is_open.then(|| Lesson::read(self.memory.get(DRAFT).unwrap_or_default()))
    }

    /// Stages are made from the experiment on show, so the editor stays out of the other views.
    pub fn can_be_a_stage(&self) -> bool {
        matches!(self.options().view(), View::Live | View::Compare | View::Study)
    }

    pub(super) fn update_lesson(&mut self, message: LessonMsg, effects: &mut Vec<Effect>) {
        let before = self.memory.get(DRAFT).unwrap_or_default().to_owned();
        let mut draft = Lesson::read(&before);
        let undo = Msg::Lesson(LessonMsg::Restore(before));
        self.teaching.fault = "";
        match message {
            LessonMsg::Fetched(file, text) => return self.take_file(file, text, effects),
            LessonMsg::Close => return self.close_lesson(effects),
            LessonMsg::Write(is_open) => return self.show_editor(is_open, effects),
            LessonMsg::Adapt => {
                let Some(lesson) = self.lesson() else { return };
                if draft != Lesson::default() && draft.text() != lesson.text() {
                    self.offer_undo("Replaced the lesson that you were writing.".into(), undo);
                }
                draft = lesson;
                self.show_editor(true, effects);
            }
            LessonMsg::Restore(text) => {
                draft = Lesson::read(&text);
                self.show_editor(true, effects);
            }
            LessonMsg::Typed(LessonField::Question, text) => draft.question = text,
            LessonMsg::Typed(LessonField::Task, text) => draft.task = text,
            LessonMsg::Typed(LessonField::Answer, text) => draft.answer = text,
            LessonMsg::Typed(LessonField::Label(place), text) => {
                if let Some(stage) = draft.stages.get_mut(place) {
                    stage.label = text;
                }
            }
            LessonMsg::AddStage => {
                let end = draft.stages.len();
                self.set_stage(&mut draft, end);
            }
            LessonMsg::ReplaceStage(place) => {
                if self.set_stage(&mut draft, place) {
                    self.offer_undo(format!("Replaced stage {}.", place + 1), undo);
                }
            }
            LessonMsg::RemoveStage(place) if place < draft.stages.len() => {
                draft.stages.remove(place);
                self.offer_undo(format!("Removed stage {}.", place + 1), undo);
            }
            LessonMsg::RaiseStage(place) if (1..draft.stages.len()).contains(&place) => {
                draft.stages.swap(place - 1, place)
            }
            LessonMsg::RemoveStage(_) | LessonMsg::RaiseStage(_) => {}
            LessonMsg::Finish => return self.finish_lesson(draft, effects),
        }
        self.remember(DRAFT, &draft.text(), effects);
    }

    fn show_editor(&mut self, is_open: bool, effects: &mut Vec<Effect>) {
        self.remember(IS_WRITING, if is_open { "open" } else { "" }, effects);
        if is_open && !self.can_be_a_stage() {
            self.open_view("live", effects);
        }
        self.welcomes = false;
    }

    /// Returns whether a stage was overwritten.
    fn set_stage(&mut self, draft: &mut Lesson, place: usize) -> bool {
        let mut link = self.link.clone();
        ["lesson", "theme", "embed", "controls", "caption", "at"]
            .iter()
            .for_each(|key| link.view.set(key, ""));
        let is_paused = self.options().view() == View::Live && !self.live.playing && !self.live.finished();
        if let Some(frame) = self.live.frame.as_ref().filter(|_| is_paused) {
            link.view.set("at", &frame.target.to_string());
        }
        let link = link.fragment();
        match draft.stages.get_mut(place) {
            _ if self.error.is_some() => {
                self.teaching.fault = "The experiment on show has an error. Mend that first."
            }
            Some(stage) => return std::mem::replace(&mut stage.link, link) != stage.link,
            None if place >= MOST_STAGES => self.teaching.fault = "A lesson has at most 12 stages.",
            None => draft.stages.push(Stage { label: String::new(), link }),
        }
        false
    }

    fn finish_lesson(&mut self, mut draft: Lesson, effects: &mut Vec<Effect>) {
        if draft.stages.is_empty() {
            self.set_stage(&mut draft, 0);
        }
        let lesson = draft.packed();
        if lesson.question.trim().is_empty() {
            self.teaching.fault = "A lesson needs a question.";
        } else if lesson.id.len() > LONGEST_LESSON {
            self.teaching.fault =
                "The lesson is too long for a link, which takes a million characters of it. Remove a stage.";
        } else if !lesson.stages.is_empty() {
            // From here on the link holds it, and Edit brings it back.
            [DRAFT, IS_WRITING].iter().for_each(|key| self.remember(key, "", effects));
            effects.extend(self.update(self.visit_in_this_look(&lesson.fragment(0))));
            self.add_notice([
                "Your lesson is now in this page's link. To keep it and hand it out, copy the link from Share.".into(),
            ]);
        }
    }
}
