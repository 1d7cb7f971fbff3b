//! A lesson as one page that needs no other file, and steps by the arrow keys.

use pulldown_cmark::{Event, Tag, TagEnd};
use ratatui::buffer::Buffer;

use super::{Palette, screen, xml};
use crate::lesson::{self, Beat, Goal, Lesson, Stop};

const PAGE: &str = include_str!("handout.html");

/// `screen_at` draws what is beside the prose at a stop of a beat, if anything is.
pub(crate) fn write(
    lesson: &Lesson,
    mut screen_at: impl FnMut(usize, usize) -> Option<Buffer>,
) -> String {
    let (mut sections, mut outline, mut count) = (String::new(), String::new(), 0);
    for (index, beat) in lesson.beats.iter().enumerate() {
        if beat.level > 0 || index == 0 {
            outline += &format!("<option value=\"{count}\">{}</option>\n", xml(&beat.heading));
        }
        for (click, stop) in beat.stops().into_iter().enumerate() {
            let picture = screen_at(index, click).map(|it| screen::svg(&it, &Palette::LIGHT));
            let (words, picture) = (words(beat, stop), picture.unwrap_or_default());
            sections += &format!("<section>\n<article>\n{words}</article>\n{picture}</section>\n");
            count += 1;
        }
    }
    // Filled in one pass, so that a lesson's own text is never taken for a slot.
    let title = xml(&lesson.title);
    let slots = [&title, &title, &outline, &sections].map(String::as_str).into_iter().chain([""]);
    PAGE.split("{{}}").zip(slots).flat_map(<[&str; 2]>::from).collect()
}

fn words(beat: &Beat, stop: Stop) -> String {
    let mut words = format!("<h2>{}</h2>\n{}", xml(&beat.heading), prose(beat.prose_at(stop)));
    if let Some(question) = beat.question.as_ref().filter(|_| !stop.answered) {
        words += &format!("<aside><strong>Predict</strong>{}</aside>\n", prose(question));
    }
    if !beat.goals.is_empty() {
        let goal = |goal: &Goal| format!("<li><code>{}</code></li>", xml(&goal.to_string()));
        let goals: String = beat.goals.iter().map(|it| goal(&it.meaning)).collect();
        let label = if stop.answered { "Solution" } else { "Exercise" };
        words += &format!("<aside><strong>{label}</strong><ul>{goals}</ul></aside>\n");
    }
    if let Some(listing) = beat.scene_at(stop).grammar.filter(|_| beat.has_stage()) {
        let lines: Vec<_> = listing.source.text.replace('\t', "    ").lines().map(xml).collect();
        let open = if beat.goals.is_empty() { "" } else { " open" };
        words += &format!(
            "<details{open}><summary>The grammar</summary><pre>{}</pre></details>\n",
            lines.join("\n")
        );
    }
    words
}

/// Markup in the prose is shown and not obeyed, and nothing is loaded from elsewhere.
fn prose(markdown: &str) -> String {
    let mut links = Vec::new();
    let events = lesson::prose(markdown).filter_map(|event| match event {
        Event::Start(Tag::Link { ref dest_url, .. }) => {
            links
                .push(["https://", "http://", "mailto:"].iter().any(|it| dest_url.starts_with(it)));
            (links.last() == Some(&true)).then_some(event)
        }
        Event::End(TagEnd::Link) => (links.pop() == Some(true)).then_some(event),
        Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => None,
        event => Some(event),
    });
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    html
}
