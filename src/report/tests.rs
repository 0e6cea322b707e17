use super::files::file_stem;
use super::*;
use crate::analysis::comparison::Verdict;

fn sample(name: &str) -> Report {
    let mut table = Table::new("IGD", &["Problem"], &[name, "b"]);
    let best = Cell { best: true, ..Cell::number(0.00123456).spread(0.5) };
    table.row(["zdt1,n:2".into(), best, Cell { verdict: Some(Verdict::Worse), ..Cell::number(-2.0) }]);
    table.footer_row([name.into()]);
    let mut report = Report::new("", "#v=1&problem=zdt1,n:2");
    report.table(table);
    report
}

#[test]
fn text_aligns_numbers_and_hangs_marks() {
    let text = sample("a").write(Format::Text);
    let lines: Vec<&str> = text.lines().collect();
    assert_eq!(lines[1], "Problem                   a     b");
    assert_eq!(lines[3], "zdt1,n:2  0.001235 (0.5000) *  -2 -");
}

#[test]
fn csv_keeps_every_digit_in_columns_of_its_own() {
    let text = sample("a").write(Format::Csv);
    assert!(
        text.contains("Problem,a,a spread,b,b verdict\n\"zdt1,n:2\",0.00123456,0.5,-2,worse\n"),
        "{text}"
    );
}

#[test]
fn every_format_carries_the_link_and_the_version() {
    for format in [Format::Text, Format::Markdown, Format::Csv, Format::Latex] {
        let source = concat!("Evoscope ", env!("CARGO_PKG_VERSION"), " #v=1&problem=zdt1");
        assert!(sample("a").write(format).contains(source), "{format:?}");
    }
}

#[test]
fn names_stay_text() {
    let report = sample("=1+1|<b>\\input{x}_50%\n\u{1b}μ中");
    assert!(report.write(Format::Csv).contains(",'=1+1|<b>"));
    assert!(report.write(Format::Markdown).contains("=1+1\\|\\<b\\>\\\\input{x}\\_50%"));
    let latex = "=1+1$|$$<$b$>$\\textbackslash{}input\\{x\\}\\_50\\%  $\\mu${[}U+4E2D{]}";
    assert!(report.write(Format::Latex).contains(latex));
    assert!(!report.write(Format::Text).contains('\u{1b}'));
    assert_eq!(file_stem("../NSGA-II, pop:50"), "nsga-ii-pop-50");
}

#[test]
fn a_latex_caption_explains_its_bold_cells() {
    assert!(sample("a").write(Format::Latex).contains(r"\caption{IGD. The best is in bold.}"));
}

#[test]
fn latex_uses_the_symbols_that_its_fonts_have() {
    assert!(sample("ΔΣΑ∞x²").write(Format::Latex).contains(r"$\Delta$$\Sigma$A$\infty$x$^2$"));
}
