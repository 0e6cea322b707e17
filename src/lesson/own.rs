//! A lecturer's lesson, packed into the link's `lesson` key as `own.CHECKSUM.TEXT`. The text is in Base64, so that
//! the answer cannot be read in the address bar.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

use super::Lesson;
use crate::math::Digest;

pub const MOST_STAGES: usize = 12;
const PREFIX: &str = "own.";

pub fn is_own(id: &str) -> bool {
    id.starts_with(PREFIX)
}

fn id_of(packed_text: &str) -> String {
    let mut digest = Digest::default();
    digest.add_bytes(packed_text.as_bytes());
    format!("{PREFIX}{}.{packed_text}", &digest.hex()[10..])
}

impl Lesson {
    /// Gives it the id that holds all of it.
    pub fn packed(self) -> Self {
        Self { id: id_of(&URL_SAFE_NO_PAD.encode(self.text())), ..self }
    }

    /// `None` if the id was cut short or edited.
    pub fn unpack(id: &str) -> Option<Self> {
        let (_, packed_text) = id.rsplit_once('.').filter(|(_, packed_text)| id_of(packed_text) == id)?;
        let lesson = Self::read(str::from_utf8(&URL_SAFE_NO_PAD.decode(packed_text).ok()?).ok()?);
        (1..=MOST_STAGES).contains(&lesson.stages.len()).then(|| Self { id: id.into(), ..lesson })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::Link;
    use crate::lesson::Stage;
    use crate::testing::seeded;

    #[test]
    fn a_released_link_still_holds_its_lesson() {
        let link = Link::parse(include_str!("../../tests/release/lesson-1.txt")).unwrap();
        let Lesson { question, task, stages, answer, .. } =
            Lesson::unpack(link.view.get("lesson").unwrap()).unwrap();
        assert_eq!(
            [question, task, answer],
            ["Does a larger population help?", "Play both.\nWatch σ.", "Not here."]
        );
        assert_eq!(
            stages[1..],
            [Stage { label: "Large".into(), link: "problem=sphere&algo=de,pop:200".into() }]
        );
    }

    #[test]
    fn any_text_comes_back_from_a_link_and_a_cut_one_is_noticed() {
        const PIECES: [&str; 12] =
            ["a", " ", "\n", ": ", " #", "&", "%", "μ", "<b>", "stage: x #y", "answer: ", "."];
        for mut rng in seeded(200) {
            let mut text = || String::from_iter((0..rng.below(6)).map(|_| PIECES[rng.below(PIECES.len())]));
            let stage = Stage {
                label: text().replace('\n', ""),
                link: "problem=sphere&algo=de,label:A%20%23".into(),
            };
            let (question, task, answer) = (text(), text(), text());
            let lesson =
                Lesson { id: String::new(), question, task, stages: vec![stage; 2], answer }.packed();
            let shared = Link::parse(&lesson.fragment(1)).unwrap().fragment();
            let link = Link::parse(&shared).unwrap();
            assert_eq!(Lesson::unpack(link.view.get("lesson").unwrap()).as_ref(), Some(&lesson));
            assert_eq!(Lesson::unpack(&lesson.id[..rng.below(lesson.id.len())]), None);
        }
    }
}
