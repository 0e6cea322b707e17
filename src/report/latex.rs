//! A report's tables as a LaTeX document that compiles as it stands, with booktabs.

use super::{Block, Cell, Report, Table, one_line};
use crate::analysis::comparison::Verdict;

const PREAMBLE: &str = "\\documentclass{article}
\\usepackage[margin=2cm]{geometry}
\\usepackage{booktabs,graphicx}
\\begin{document}
";
/// A `tabular` cannot break across pages, so a long table continues in another.
const ROWS_PER_PAGE: usize = 40;
/// TeX reads a line into a buffer of fixed size, and cannot measure a very wide box.
const LONGEST_COMMENT: usize = 2_000;
const LONGEST_CELL: usize = 100;
/// The characters that the default fonts have in mathematics, each followed by its command.
const MATHEMATICS: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota
    κ\kappa λ\lambda μ\mu ν\nu ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega
    Γ\Gamma Δ\Delta ∆\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega Ω\Omega
    −- ≤\le ≥\ge ≠\ne ≈\approx ∞\infty √\surd ∑\sum ∏\prod ∂\partial ∇\nabla ∈\in →\to ←\leftarrow ↑\uparrow ↓\downarrow
    ′' ℓ\ell ⁰^0 ¹^1 ²^2 ³^3 ⁺^+ ⁻^- ₀_0 ₁_1 ₂_2 ₃_3";
/// The Greek capitals that look Latin, and those Latin ones.
const LOOKALIKES: [&str; 2] = ["ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX"];

pub fn write(report: &Report) -> String {
    let source: Vec<char> = one_line(&report.source()).chars().collect();
    let mut text: String =
        source.chunks(LONGEST_COMMENT).map(|line| format!("% {}\n", String::from_iter(line))).collect();
    text += PREAMBLE;
    if !report.title.is_empty() {
        text += &format!("\\section*{{{}}}\n", escaped(&report.title));
    }
    for block in &report.blocks {
        match block {
            Block::Text(sentences) => text += &format!("\n\\noindent {}\n", escaped(sentences)),
            Block::Table(table) => text += &floats(table),
            Block::Heading(_) | Block::Figure(_) => {}
        }
    }
    text + &format!("\n\\noindent Made with Evoscope {}.\n\\end{{document}}\n", escaped(&report.version))
}

fn floats(table: &Table) -> String {
    let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
    let lines =
        |rows: &[Vec<Cell>]| rows.iter().map(|row| line(row.iter().map(cell).collect())).collect::<String>();
    let header = line(table.columns.iter().map(|name| escaped(&clipped(name))).collect());
    let alignment = "l".repeat(table.labels) + &"r".repeat(table.columns.len() - table.labels);
    let pages = table.rows.len().div_ceil(ROWS_PER_PAGE);
    let bold = table.all_rows().flatten().any(|cell| cell.best).then_some("The best is in bold.");
    let notes = Vec::from_iter(bold.into_iter().chain(table.notes.iter().map(String::as_str))).join(" ");
    let float = |(page, rows): (usize, &[Vec<Cell>])| {
        let (mut caption, mut body) = (table.title.clone(), lines(rows));
        caption += &if page == 0 { format!(". {notes}") } else { ", continued.".into() };
        if page + 1 == pages && !table.footer.is_empty() {
            body += &format!("\\midrule\n{}", lines(&table.footer));
        }
        format!(
            "\n\\begin{{table}}[!htbp]\n\\centering\n\\caption{{{}}}\n\\smallskip\n\
             \\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n\
             \\begin{{tabular}}{{{alignment}}}\n\\toprule\n{header}\\midrule\n{body}\\bottomrule\n\
             \\end{{tabular}}}}\n\\end{{table}}\n{}",
            escaped(caption.trim_start_matches(". ").trim_end()),
            // LaTeX holds only a few floats at a time.
            if pages > 1 { "\\clearpage\n" } else { "" },
        )
    };
    table.rows.chunks(ROWS_PER_PAGE).enumerate().map(float).collect()
}

fn cell(cell: &Cell) -> String {
    let shown = escaped(&clipped(&cell.shown()));
    let shown = if cell.best { format!("\\textbf{{{shown}}}") } else { shown };
    match cell.verdict {
        None => shown,
        Some(Verdict::TooFewRuns) => format!("{shown}~?"),
        Some(verdict) => format!("{shown}~${}$", verdict.sign()),
    }
}

fn clipped(text: &str) -> String {
    text.char_indices().nth(LONGEST_CELL).map_or(text.into(), |(end, _)| format!("{}…", &text[..end]))
}

/// A character that pdfLaTeX's default fonts lack is written as its code point.
fn escaped(text: &str) -> String {
    let character = |character: char| match character {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{character}"),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '"' => "\\texttt{\"}".into(),
        '`' => "{}`".into(),
        '<' | '>' | '|' => format!("${character}$"),
        // After a line break these would be read as its arguments.
        '[' | ']' | '*' => format!("{{{character}}}"),
        ' '..='~' => character.into(),
        'À'..='ÿ' if !"ÐÞðþ".contains(character) => character.into(),
        _ if "±°µ·–—‘’“”…ČčĆćĚěŁłŃńŇňŐőŒœŘřŚśŞşŠšŮůŰűŹźŻżŽžĞğİı".contains(character) => {
            character.into()
        }
        _ => symbol(character).unwrap_or_else(|| format!("{{[}}U+{:04X}{{]}}", u32::from(character))),
    };
    one_line(text).chars().map(character).collect()
}

fn symbol(character: char) -> Option<String> {
    let command = MATHEMATICS.split_whitespace().find_map(|entry| entry.strip_prefix(character));
    let latin = LOOKALIKES[0].chars().zip(LOOKALIKES[1].chars()).find(|&(greek, _)| greek == character);
    command.map(|command| format!("${command}$")).or(latin.map(|(_, latin)| latin.into()))
}
