//! The page's one state. Events become a [`Msg`]; `update` changes the state and returns effects.
//! Nothing here touches the browser.
//!
//! `live` and `batch` are its two parts, for one run and for many. Neither knows the whole. Nor do the
//! other views' parts: each has a `_host` file that joins it to the rest.

mod authoring;
mod batch;
mod batch_host;
mod class;
mod class_host;
mod course;
mod course_host;
mod dropped;
mod edit;
mod edit_host;
mod effect;
mod fields;
mod fitting;
mod lab;
mod lab_host;
mod listing;
mod live;
mod memory;
mod message;
mod model;
mod options;
mod own_work;
mod ranges;
#[cfg(test)]
mod tests;
mod towns;
mod towns_host;
mod typed;
mod update;
mod views;
mod welcome;
mod wording;

pub use batch::{BatchMsg, ImportedFile, MOST_WORKERS, StorageEvent, Wish};
pub use class::{ClassMsg, Submission};
pub use course::{LessonField, LessonMsg};
pub use edit::{Edit, Field, List, level_of, noise_model};
pub use effect::{BatchEffect, ClassEffect, Effect};
pub use lab::{LAB_EDITOR, LabMsg};
pub use listing::LISTING;
pub use live::{LiveMsg, SolutionId, Sorting, Zoom};
pub use message::{Msg, Overlay, OwnMsg, ResultUse, Surroundings};
pub use model::{State, TEMPLATE, embed_link};
pub use options::{EMBED_CONTROLS, Options, Speed, Values, View};
pub use towns::{Editing, TownsMsg, map_window};
