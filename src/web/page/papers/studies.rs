//! The list of the papers' studies, and the head of one study's page.

use crate::experiment::listing::Listed;
use crate::web::page::browser::dom::{Built, El};
use crate::web::page::state::State;
use crate::web::page::widgets::Component;
use crate::web::page::widgets::batch::links::{follow_links, point_to};
use crate::web::page::widgets::events::{Listeners, Sender};

const INTRODUCTION: &str = "Each study repeats a table or a figure of a paper in your browser, and shows what we measure \
    beside what was published. The quick form takes under a minute; the full form is the paper's.";

pub struct Studies {
    root: El,
    built: Built<(String, bool)>,
    _listeners: Listeners,
}

impl Studies {
    pub fn mount(parent: &El, sender: Sender) -> Self {
        let (root, mut listeners) = (parent.add("div", "studies"), Listeners::new(sender));
        follow_links(&mut listeners, &root);
        Self { root, built: Built::default(), _listeners: listeners }
    }

    fn build_list(&self, studies: &[Listed]) {
        self.root.add("h2", "gallery-title").text("The papers' experiments");
        self.root.add("p", "lead").text(INTRODUCTION);
        let mut papers: Vec<(&str, El)> = Vec::new();
        for study in studies {
            let place = papers.iter().position(|(paper, _)| *paper == study.group).unwrap_or_else(|| {
                self.root.add("h3", "").text(&study.group);
                papers.push((&study.group, self.root.add("ul", "gallery")));
                papers.len() - 1
            });
            let item = papers[place].1.add("li", "");
            let start = [" Table", " Fig"].iter().filter_map(|word| study.citation.find(word)).min();
            item.add("small", "").text(start.map_or("", |start| study.citation[start..].trim()));
            point_to(&item.add("a", ""), &format!("view=study&study={}", study.id)).text(&study.name);
            item.add("p", "").text(&study.idea);
        }
    }

    fn build_head(&self, study: &Listed, full: bool) {
        point_to(&self.root.add("a", "back"), "view=study").text("← All studies");
        let row = self.root.add("div", "study-head");
        row.add("h2", "title").text(&study.name);
        let forms = row.add("nav", "forms").set("aria-label", "Form of the study");
        for (size, name) in [("quick", "Quick form"), ("full", "Full form")] {
            let anchor = point_to(&forms.add("a", ""), &format!("view=study&study={}&size={size}", study.id));
            anchor.text(name).attribute("aria-current", (full == (size == "full")).then_some("page"));
        }
    }
}

impl Component for Studies {
    fn render(&mut self, state: &State) {
        let Some(studies) = &state.batch.studies else { return };
        let (id, full) =
            (state.options().text("study"), state.options().text("size").eq_ignore_ascii_case("full"));
        if self.built.outdated_by((id.into(), full)) {
            self.root.clear();
            match studies.iter().find(|study| study.id.eq_ignore_ascii_case(id)) {
                Some(study) => self.build_head(study, full),
                None => self.build_list(studies),
            }
            self.root.0.closest("main").ok().flatten().inspect(|main| main.set_scroll_top(0));
        }
    }
}
