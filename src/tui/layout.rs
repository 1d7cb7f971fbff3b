//! Which panes a screen of some size shows, and where. It never depends on the step.

use ratatui::layout::{Constraint, Layout, Rect};

pub(crate) use crate::lesson::Pane;

impl Pane {
    /// In the order in which the focus moves.
    pub const ALL: [Self; 7] = [
        Self::Input,
        Self::Alternatives,
        Self::Pairs,
        Self::Tree,
        Self::Gallery,
        Self::Source,
        Self::Stack,
    ];
}

/// From this width the source has a column of its own.
const WIDE: u16 = 136;
/// From this height of the area below the input, a second row of panes fits.
const TALL: u16 = 30;

/// The panes below the input: as many as there is room for, and one that was asked for.
pub(super) fn panes_for(area: Rect, brought: Option<Pane>) -> Vec<Pane> {
    use Pane::{Alternatives, Gallery, Pairs, Source, Stack, Tree};
    let usual = match (area.width >= WIDE, area.height >= TALL) {
        (true, true) => vec![Alternatives, Pairs, Tree, Gallery, Source, Stack],
        (true, false) => vec![Alternatives, Pairs, Tree, Source, Stack],
        (false, true) => vec![Alternatives, Pairs, Tree, Source],
        (false, false) => vec![Alternatives, Pairs, Tree],
    };
    match brought.filter(|pane| !usual.contains(pane)) {
        Some(Gallery) if area.height >= TALL => vec![Alternatives, Pairs, Tree, Gallery],
        Some(Gallery) => vec![Gallery],
        Some(Source) => vec![Alternatives, Pairs, Source],
        Some(Stack) => {
            usual.into_iter().map(|pane| if pane == Tree { Stack } else { pane }).collect()
        }
        _ => usual,
    }
}

/// What a run needs of the layout.
#[derive(Clone, Copy)]
pub(super) struct Needs {
    /// The number of alternatives of its widest choice.
    pub lanes: u16,
    /// It has one pair at most, which leaves more of a narrow screen to the tree.
    pub one_pair: bool,
}

pub(super) fn arrange(area: Rect, panes: &[Pane], needs: Needs) -> Vec<(Pane, Rect)> {
    use Pane::{Alternatives, Gallery, Pairs, Source, Stack, Tree};
    let is_wide = area.width >= WIDE;
    let shown = |row: &[&[Pane]]| -> Vec<Vec<Pane>> {
        let columns = row.iter().map(|column| {
            column.iter().copied().filter(|pane| panes.contains(pane)).collect::<Vec<_>>()
        });
        columns.filter(|column| !column.is_empty()).collect()
    };
    let has = |pane| panes.contains(&pane);
    let rows = if is_wide && has(Gallery) {
        [
            (5, shown(&[&[Alternatives, Pairs], &[Tree], &[Source]])),
            (4, shown(&[&[Gallery], &[Stack]])),
        ]
    } else if is_wide {
        [(1, shown(&[&[Alternatives, Pairs], &[Tree], &[Source, Stack]])), (0, Vec::new())]
    } else if (has(Source) || has(Gallery)) && area.height < TALL {
        [
            (1, shown(&[&[Gallery], &[Source]])),
            (1, shown(&[&[Alternatives], &[Pairs], &[Tree], &[Stack]])),
        ]
    } else {
        [
            (3, shown(&[&[Alternatives, Pairs], &[Tree], &[Stack]])),
            (2, shown(&[&[Gallery], &[Source]])),
        ]
    };
    let rows: Vec<_> = rows.into_iter().filter(|(_, row)| !row.is_empty()).collect();
    let bands =
        Layout::vertical(rows.iter().map(|(share, _)| Constraint::Fill(*share))).split(area);

    let mut placed = Vec::new();
    for ((_, row), &band) in rows.iter().zip(bands.iter()) {
        let columns = Layout::horizontal(
            row.iter().map(|column| Constraint::Fill(share_of_width(column[0], area.width, needs))),
        )
        .split(band);
        for (column, &place) in row.iter().zip(columns.iter()) {
            match column[..] {
                // Of two panes with room for one, the pairs and the source matter more.
                [upper, lower] if place.height < 7 => {
                    placed.push((if lower == Pairs { lower } else { upper }, place))
                }
                [upper, lower] => {
                    let height = match upper {
                        Alternatives => (needs.lanes + 2).min(place.height.div_ceil(2)),
                        _ => place.height * 3 / 5,
                    };
                    // The two share a border.
                    let shared = height.saturating_sub(1);
                    placed.push((upper, Rect { height, ..place }));
                    placed.push((
                        lower,
                        Rect { y: place.y + shared, height: place.height - shared, ..place },
                    ));
                }
                _ => placed.push((column[0], place)),
            }
        }
    }
    placed
}

fn share_of_width(pane: Pane, width: u16, needs: Needs) -> u16 {
    match pane {
        Pane::Alternatives if width < WIDE && needs.one_pair => 30,
        Pane::Alternatives if width < 100 => 50,
        Pane::Alternatives if width < WIDE => 36,
        Pane::Alternatives => 32,
        Pane::Source => 38,
        Pane::Gallery => 100,
        Pane::Pairs if width < 100 => 44,
        Pane::Input | Pane::Pairs | Pane::Tree | Pane::Stack => 30,
    }
}
