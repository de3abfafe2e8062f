//! Tables as aligned text, Markdown and CSV. Whatever is in a cell stays text.

use crate::arguments::TableFormat;
use lr_core::text::printable;
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// A column of text is padded to at most this width, so that one long cell does not widen all.
const WIDEST: usize = 60;

/// Rows of cells. The first is the heading.
pub struct Grid(pub Vec<Vec<String>>);

impl Grid {
    pub fn new(heading: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self(vec![heading.into_iter().map(Into::into).collect()])
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = impl Into<String>>) {
        self.0.push(cells.into_iter().map(Into::into).collect());
    }

    pub fn write(&self, format: TableFormat, out: &mut impl Write) -> io::Result<()> {
        let joined = |row: &[String], cell: fn(&str) -> String, separator: &str| {
            row.iter().map(|it| cell(it)).collect::<Vec<_>>().join(separator)
        };
        match format {
            TableFormat::Text => self.write_text(out),
            TableFormat::Csv => {
                self.0.iter().try_for_each(|row| writeln!(out, "{}", joined(row, csv, ",")))
            }
            TableFormat::Markdown => self.0.iter().enumerate().try_for_each(|(index, row)| {
                writeln!(out, "| {} |", joined(row, markdown, " | "))?;
                if index == 0 { writeln!(out, "|{}", "---|".repeat(row.len())) } else { Ok(()) }
            }),
        }
    }

    pub fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        let width = |column: usize| {
            self.0.iter().filter_map(|row| Some(printable(row.get(column)?).width())).max()
        };
        let widths: Vec<usize> = (0..).map_while(width).map(|width| width.min(WIDEST)).collect();
        for row in &self.0 {
            let cells = row.iter().map(|cell| printable(cell)).zip(&widths);
            let line: String = cells
                .map(|(cell, width)| {
                    format!("{cell}{:1$}", "", 2 + width.saturating_sub(cell.width()))
                })
                .collect();
            writeln!(out, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

/// An apostrophe keeps a spreadsheet from taking the cell for a formula. A lone sign is none.
fn csv(cell: &str) -> String {
    let is_formula = cell.len() > 1 && cell.starts_with(['=', '+', '-', '@', '\t', '\r']);
    let cell = if is_formula { format!("'{cell}") } else { cell.into() };
    if cell.contains([',', ';', '"', '\n', '\r']) {
        format!("\"{}\"", cell.replace('"', "\"\""))
    } else {
        cell
    }
}

pub fn markdown(cell: &str) -> String {
    let escape = |character: char| match character {
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '&' => "&amp;".into(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' => format!("\\{character}"),
        _ => String::from(character),
    };
    printable(cell).chars().map(escape).collect()
}
