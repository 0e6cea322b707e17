//! A student's algorithm, read from links or from a file.

use crate::algorithm::custom;
use crate::catalog::Spec;
use crate::error::{Error, Result, excerpt, refuse};
use crate::experiment::Link;

const LONGEST_CODE: usize = 200_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Submission {
    /// A `custom` entry, whose label is the student's name.
    pub spec: Spec,
    pub code: String,
}

impl Submission {
    fn new(name: &str, mut spec: Spec, code: &str) -> Result<Self> {
        if code.len() > LONGEST_CODE {
            refuse!("its code is longer than the limit of {LONGEST_CODE} characters");
        }
        // Everybody may hand in the same number of points.
        spec.set("pop", "");
        if !name.is_empty() {
            spec.set("label", &excerpt(name));
        }
        Ok(Self { spec, code: code.into() })
    }

    fn of_link(name: &str, text: &str) -> Result<Self> {
        let link = Link::parse(text)?;
        match (link.algorithms.iter().find(|spec| spec.id == custom::ID), link.attachments.get("code")) {
            (Some(spec), Some(code)) => Self::new(name, spec.clone(), code),
            _ => refuse!("the link holds no algorithm in JavaScript"),
        }
    }

    pub fn name(&self) -> &str {
        self.spec.label().unwrap_or_default()
    }

    /// A line that [`read`] gives this back from.
    pub fn link(&self) -> String {
        let mut link = Link { algorithms: vec![self.spec.clone()], ..Link::default() };
        link.attachments.set("code", &self.code);
        link.experiment_text()
    }
}

/// Splits a line into what stands before its link, and the link.
fn split_link(line: &str) -> Option<(&str, &str)> {
    let scheme = ["https://", "http://", "file://"].iter().find_map(|scheme| line.find(scheme));
    let bare = || Some(line[..line.find("algo=")?].rfind([' ', '\t']).map_or(0, |space| space + 1));
    let (name, link) = line.split_at(scheme.or_else(bare)?);
    Some((name, link.split([' ', '\t', '"', '>', ';', '\r']).next()?))
}

/// What a text holds, each with where it came from. `path` is empty for pasted text. The text can be code, a page
/// that Share saved, or links with each one's name before it or on the line above.
pub fn read(path: &str, text: &str) -> Vec<(String, Result<Submission>)> {
    let (stem, ending) = path.rsplit_once('.').unwrap_or((path, ""));
    let source = if path.is_empty() { "The text".into() } else { excerpt(path) };
    if let Some((_, saved)) = text.split_once(" data-experiment=\"") {
        return vec![(source, Submission::of_link(stem, saved.split('"').next().unwrap_or_default()))];
    }
    let is_code = text.contains("search") && (ending.ends_with("js") || !text.contains("algo="));
    if is_code && text.contains('(') {
        return vec![(source, Submission::new(stem, Spec::new(custom::ID), text))];
    }
    let text = text.replace("&amp;", "&");
    let (mut found, mut above) = (Vec::new(), stem);
    for (number, line) in (1..).zip(text.split('\n')).filter(|(_, line)| !line.trim().is_empty()) {
        let Some((before, link)) = split_link(line) else {
            // A heading in a shortcut file is no name.
            above = if line.starts_with('[') { above } else { line };
            continue;
        };
        let names = [before, above].map(|name| name.trim_matches([' ', '\t', '\r', ':', ',', ';', '"', '<']));
        let name = names.into_iter().find(|name| !["", "URL="].contains(name)).unwrap_or_default();
        found.push((format!("{source}, line {number},"), Submission::of_link(name, link)));
        above = stem;
    }
    if found.is_empty() {
        found.push((source, Err(Error::new("it holds neither a link nor a function named search"))));
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    const CODE: &str = "function* search(task) { yield task.evaluate(task.lower); } // a && b; \"c\"";

    fn link() -> String {
        let spec = Spec::parse("custom,step:0.5,pop:900").unwrap();
        Link::read(&Submission { spec, code: CODE.into() }.link()).link.fragment()
    }

    #[test]
    fn released_links_are_still_submissions() {
        let found = read("", include_str!("../../../../../tests/release/class-1.txt"));
        let found = Vec::from_iter(found.into_iter().map(|(_, submission)| submission.unwrap()));
        let specs = Vec::from_iter(found.iter().map(|submission| submission.spec.to_string()));
        assert_eq!(specs, ["custom,step:0.5,label:First", "custom,step:0.5,label:Second"]);
        assert_eq!(found[1].code, "function* search(task) { yield task.evaluate(task.lower); }");
    }

    #[test]
    fn every_way_of_handing_in_gives_the_name_and_the_code() {
        let (link, escaped) = (format!("https://example.org/#{}", link()), link().replace('&', "&amp;"));
        for (path, text) in [
            ("", format!("Ada L.: {link}")),
            ("", format!("Ada L.\r\n\r\n<{link}>\r\n")),
            ("class.csv", format!("name,link\n\"Ada L.\",\"{link}\"")),
            ("class.csv", format!("Ada L.;{link};late")),
            ("Ada L..url", format!("[InternetShortcut]\r\nURL={link}\r\n")),
            ("Ada L..html", format!("<html data-experiment=\"{escaped}\"><script>search(</script>")),
            ("Ada L..js", CODE.into()),
        ] {
            let found = Vec::from_iter(read(path, &text).into_iter().map(|(_, found)| found.unwrap()));
            assert_eq!((found.len(), found[0].name(), found[0].code.as_str()), (1, "Ada L.", CODE), "{text}");
            assert_eq!(found[0].spec.get("pop"), None);
            assert_eq!(read("", &found[0].link())[0].1.as_ref(), Ok(&found[0]));
        }
    }

    #[test]
    fn what_cannot_be_read_is_named() {
        for (text, cause) in [
            (&link()[..link().len() - 9], "cut short"),
            ("https://example.org/#problem=zdt1&algo=nsga2", "no algorithm in JavaScript"),
            ("Dear lecturer", "neither a link"),
        ] {
            assert!(
                read("", text)[0].1.as_ref().is_err_and(|error| error.to_string().contains(cause)),
                "{text}"
            );
        }
    }
}
