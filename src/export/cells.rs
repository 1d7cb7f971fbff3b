//! One row of a terminal's cells as SVG.

use ratatui::buffer::Cell;
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

use super::xml;

pub(super) const FONT: usize = 15;
pub(super) const CELL_WIDTH: usize = 9;
pub(super) const CELL_HEIGHT: usize = 20;
const BASELINE: usize = 15;

/// The colours that a terminal would supply, as `0xRRGGBB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Palette {
    pub(super) ink: u32,
    pub(super) paper: u32,
    /// Black, red, green, yellow, blue, magenta, cyan, white, and bright black.
    named: [u32; 9],
}

impl Palette {
    pub const DARK: Self = Self {
        ink: 0xdfe3ea,
        paper: 0x181b21,
        named: [
            0x181b21, 0xf2777f, 0x8fd18a, 0xe8c473, 0x6fb3f5, 0xcf92ea, 0x5fc9d4, 0xdfe3ea,
            0x868e9c,
        ],
    };
    pub const LIGHT: Self = Self {
        ink: 0x1f2328,
        paper: 0xffffff,
        named: [
            0x1f2328, 0xc0262d, 0x15703a, 0x9a5b00, 0x1d4fb8, 0x8639b8, 0x0b7180, 0xb8bec7,
            0x6b7280,
        ],
    };

    fn rgb(&self, colour: Color, default: u32) -> u32 {
        let index = match colour {
            Color::Reset => return default,
            Color::Rgb(red, green, blue) => return u32::from_be_bytes([0, red, green, blue]),
            Color::Black => 0,
            Color::Red | Color::LightRed => 1,
            Color::Green | Color::LightGreen => 2,
            Color::Yellow | Color::LightYellow => 3,
            Color::Blue | Color::LightBlue => 4,
            Color::Magenta | Color::LightMagenta => 5,
            Color::Cyan | Color::LightCyan => 6,
            Color::Gray | Color::White => 7,
            Color::DarkGray => 8,
            Color::Indexed(index) => u32::from(index),
        };
        // The 256 colours of xterm end with a cube of six levels and a ramp of greys.
        let level = |level: u32| if level == 0 { 0 } else { 55 + 40 * level };
        match index {
            0..=8 => self.named[index as usize],
            9..=15 => self.named[index as usize - 8],
            16..=231 => {
                [36, 6, 1].iter().fold(0, |rgb, unit| rgb << 8 | level((index - 16) / unit % 6))
            }
            _ => (8 + 10 * (index - 232)) * 0x01_0101,
        }
    }

    fn look(&self, cell: &Cell) -> Look {
        let (mut ink, mut paper) = (self.rgb(cell.fg, self.ink), self.rgb(cell.bg, self.paper));
        if cell.modifier.contains(Modifier::REVERSED) {
            (ink, paper) = (paper, ink);
        }
        Look { ink, paper, modifier: cell.modifier }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Look {
    ink: u32,
    paper: u32,
    modifier: Modifier,
}

/// What is drawn in the cells from `column` on.
struct Glyph<'a> {
    column: usize,
    symbol: &'a str,
    look: Look,
}

impl Glyph<'_> {
    fn end(&self) -> usize {
        self.column + self.symbol.width().max(1)
    }

    /// A font that stands in for a missing glyph has another width, so others are placed alone.
    fn continues(&self, before: &Self) -> bool {
        let are_lines = stroke(self.symbol).is_some() && stroke(before.symbol).is_some();
        self.look == before.look
            && (are_lines || self.symbol.is_ascii() && before.symbol.is_ascii())
    }
}

pub(super) fn row(cells: &[Cell], palette: &Palette) -> String {
    let mut glyphs: Vec<Glyph<'_>> = Vec::new();
    for (column, cell) in cells.iter().enumerate() {
        // The cell after a wide character is hidden by it.
        if glyphs.last().is_none_or(|last| last.end() <= column) {
            glyphs.push(Glyph { column, symbol: cell.symbol(), look: palette.look(cell) });
        }
    }
    let papers = glyphs.chunk_by(|left, right| left.look.paper == right.look.paper);
    let papers = papers.filter(|run| run[0].look.paper != palette.paper).map(|run| {
        let ((x, width), fill) = (extent(run), run[0].look.paper);
        format!("<path d=\"M{x} 0h{width}v{CELL_HEIGHT}h-{width}z\" fill=\"#{fill:06x}\"/>")
    });
    papers.chain(glyphs.chunk_by(|left, right| right.continues(left)).filter_map(ink)).collect()
}

fn extent(run: &[Glyph<'_>]) -> (usize, usize) {
    (run[0].column * CELL_WIDTH, (run[run.len() - 1].end() - run[0].column) * CELL_WIDTH)
}

fn ink(run: &[Glyph<'_>]) -> Option<String> {
    let is_visible = |glyph: &Glyph<'_>| !glyph.symbol.trim().is_empty();
    let run = &run[run.iter().position(is_visible)?..=run.iter().rposition(is_visible)?];
    let Look { ink, modifier, .. } = run[0].look;
    let effects = [
        (Modifier::BOLD, " font-weight=\"bold\""),
        (Modifier::ITALIC, " font-style=\"italic\""),
        (Modifier::DIM, " opacity=\".6\""),
        (Modifier::UNDERLINED, " text-decoration=\"underline\""),
        (Modifier::CROSSED_OUT, " style=\"text-decoration:line-through\""),
    ];
    let effects: String =
        effects.iter().filter(|it| modifier.intersects(it.0)).map(|it| it.1).collect();
    if stroke(run[0].symbol).is_some() {
        return Some(format!(
            "<path d=\"{}\" fill=\"none\" stroke=\"#{ink:06x}\"{effects}/>",
            lines(run)
        ));
    }
    let ((x, width), text) =
        (extent(run), xml(&run.iter().map(|it| it.symbol).collect::<String>()));
    Some(format!(
        "<text x=\"{x}\" y=\"{BASELINE}\" textLength=\"{width}\" fill=\"#{ink:06x}\"{effects}>{text}</text>"
    ))
}

/// Box-drawing glyphs leave gaps in most fonts, so they are drawn, from the cell's top left.
fn stroke(symbol: &str) -> Option<&'static str> {
    Some(match symbol {
        "─" => "m0 10.5h9",
        "│" => "m4.5 0v20",
        "┌" => "m4.5 20v-9.5h4.5",
        "┐" => "m4.5 20v-9.5h-4.5",
        "└" => "m4.5 0v10.5h4.5",
        "┘" => "m4.5 0v10.5h-4.5",
        "╭" => "m4.5 20v-5q0 -4.5 4.5 -4.5",
        "╮" => "m4.5 20v-5q0 -4.5 -4.5 -4.5",
        "╰" => "m4.5 0v6q0 4.5 4.5 4.5",
        "╯" => "m4.5 0v6q0 4.5 -4.5 4.5",
        "├" => "m4.5 0v20m0 -9.5h4.5",
        "┤" => "m4.5 0v20m0 -9.5h-4.5",
        "┬" => "m0 10.5h9m-4.5 0v9.5",
        "┴" => "m0 10.5h9m-4.5 0v-10.5",
        "┼" => "m0 10.5h9m-4.5 -10.5v20",
        "━" => "m0 9.5h9v1h-9v1h9",
        _ => return None,
    })
}

fn lines(run: &[Glyph<'_>]) -> String {
    let stretch = |same: &[Glyph<'_>]| match extent(same) {
        (x, width) if same[0].symbol == "─" => format!("M{x} 10.5h{width}"),
        (x, _) => format!("M{x} 0{}", stroke(same[0].symbol).unwrap_or_default()),
    };
    run.chunk_by(|left, right| left.symbol == "─" && right.symbol == "─").map(stretch).collect()
}
