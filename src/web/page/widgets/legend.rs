//! A figure's legend, as text beside small drawings.

use super::canvas;
use crate::report::chart::{Figure, Ink, Theme};
use crate::web::page::browser::dom::{Built, El};

pub struct Legend {
    list: El,
    built: Built<(Vec<(String, Ink)>, Theme)>,
}

impl Legend {
    pub fn mount(parent: &El) -> Self {
        Self { list: parent.add("ul", "legend"), built: Built::default() }
    }

    pub fn render(&mut self, figure: &Figure, theme: Theme) {
        let entries = figure.legend();
        if self
            .built
            .outdated_by((entries.iter().map(|layer| (layer.label.clone(), layer.ink)).collect(), theme))
        {
            self.list.clear();
            for layer in entries {
                let item = self.list.add("li", "");
                canvas::swatch(&item, layer, theme);
                item.add("span", "").text(&layer.label);
            }
        }
    }
}
