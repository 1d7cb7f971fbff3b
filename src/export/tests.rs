use std::time::Duration;

use insta::assert_snapshot;
use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};

use super::{Figure, Format, Palette, html, markdown, screen};
use crate::lang::Mode;
use crate::lesson::Lesson;
use crate::source::Source;
use crate::testing::example_run;
use crate::tree::Look;

const AWKWARD: &str = r#"<!-- parsescope lesson 1 -->
# \</title> & {{}}

*Prose* with <script>alert(1)</script>, [a trap](javascript:alert(1)), [a link](https://example.org)
and ![a picture](https://example.org/p.png). <!-- a note -->

```scala
val odd = (p"<&" ~ RegexParser("[^!]+".r)).map(_._2)
```

```beat
input: "<&%\\\"' #$_{}~^[],--é ε日!"
predict: Is `<b>` bold?
```

No.

## Mend it

```beat
goal: "<" is accepted
```

```scala solution
val odd = p"<"
```
"#;

fn awkward() -> Lesson {
    Lesson::read(Source::new("awkward.md", AWKWARD)).unwrap()
}

#[test]
fn text_stays_text_in_every_format_of_tree() {
    let scene = &awkward().beats[0].scene;
    let run = scene.run(&scene.load().unwrap());
    for format in [Format::Svg, Format::Dot, Format::Latex, Format::Text] {
        let figure = Figure::of_pair(&run, run.pairs()[0], Look::Pairs, format);
        assert_snapshot!(format.extension(), format.write(&[figure]));
    }
}

#[test]
fn a_tree_that_is_too_big_for_its_format_says_so() {
    let run = example_run("palindrome", &"a".repeat(300), Mode::Set);
    let figure = |format| Figure::of_pair(&run, run.pairs()[0], Look::Pairs, format);
    assert!(!figure(Format::Svg).is_cut());
    let latex = Format::Latex.write(&[figure(Format::Latex)]);
    assert!(latex.contains(r"only\ the\ first"));
    assert_eq!(latex.matches('[').count(), latex.matches(']').count());
}

#[test]
fn a_markdown_handout_keeps_its_answers_for_the_end() {
    assert_snapshot!(markdown::write(&awkward()));
}

#[test]
fn a_page_obeys_no_markup_and_loads_nothing() {
    let page = html::write(&awkward(), |_, _| Some(Buffer::with_lines(["</svg><i>"])));
    assert_eq!((page.matches("<script").count(), page.matches("<section>").count()), (1, 4));
    for shown in [
        "<title>&lt;/title&gt; &amp; {{}}</title>",
        "<em>Prose</em>",
        "&lt;script&gt;",
        "&lt;/svg&gt;&lt;i&gt;",
        "a picture",
    ] {
        assert!(page.contains(shown), "{shown}");
    }
    for absent in ["javascript:", "<img", "src=", "a note", "<b>"] {
        assert!(!page.contains(absent), "{absent}");
    }
}

#[test]
fn a_screen_keeps_its_columns_and_colours() {
    let mut buffer = Buffer::with_lines(["╭──╮      ", "          "]);
    buffer.set_string(0, 1, "日<&", Style::new().fg(Color::Indexed(32)).bold());
    buffer.set_string(5, 1, "a  b", Style::new().reversed());
    assert_snapshot!(screen::svg(&buffer, &Palette::LIGHT));
}

#[test]
fn an_animation_gives_each_screen_its_time_and_shares_rows() {
    let frame = |row, seconds| (Buffer::with_lines(["same", row]), Duration::from_secs(seconds));
    let film = screen::animation(&[frame("one", 1), frame("two", 3)], &Palette::DARK);
    assert_eq!(film.matches(">same<").count(), 1);
    assert!(film.contains("25.000%{opacity:1}100.000%") && film.contains("s1 4.00s"));
}
