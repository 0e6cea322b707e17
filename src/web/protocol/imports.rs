//! The user's files on their way to the store, and how it read them.

use serde::{Deserialize, Serialize};

/// A value, and its name in a menu.
pub type Choice = (String, String);

/// A question's key with the user's answer.
pub type Answer = (String, String);

/// The key of an answer that the page gives: the metric that was compared when the file came. Values that
/// name no metric are taken to be of that one, whatever is compared later.
pub const COMPARED_METRIC: &str = "compared";

/// One file, or the files of one folder.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Upload {
    pub id: String,
    pub name: String,
    pub answers: Vec<Answer>,
    pub files: Vec<UploadedFile>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct UploadedFile {
    pub path: String,
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
}

/// How an upload was read, and what the user can change about that.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ImportSummary {
    /// Of its bytes.
    pub digest: u64,
    /// What it was taken for, in a few words.
    pub gist: String,
    pub is_saved_result: bool,
    /// Why it is not in the table.
    pub fault: Option<String>,
    /// What is missing, left out or in doubt.
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
    pub questions: Vec<Question>,
    /// For a folder's files, and for the columns.
    pub tables: Vec<QuestionTable>,
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct QuestionTable {
    /// For a row's name, each of its questions, and its remark.
    pub headings: Vec<String>,
    pub rows: Vec<QuestionRow>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct QuestionRow {
    pub name: String,
    pub questions: Vec<Question>,
    pub remark: String,
    pub is_faulty: bool,
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub key: String,
    pub label: String,
    /// Without any, the answer is typed.
    pub options: Vec<Choice>,
    /// The option that is in force, or what applies while nothing is typed.
    pub assumed: String,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct ReopenedTable {
    /// The experiment, with the table's choices.
    pub fragment: String,
    pub maximize: bool,
    pub only_imports: bool,
    /// They have no ids yet.
    pub uploads: Vec<Upload>,
}
