//! Keeps a finished graph's memory for the next run.
//!
//! Every keystroke makes a graph about as big as the last, and a third of its time would go to
//! the system handing out fresh pages.

use std::mem::take;
use std::sync::Mutex;

use super::graph::Graph;

static SPARE: Mutex<Option<Graph>> = Mutex::new(None);

/// A smaller graph is not worth keeping, and a bigger one would be missed elsewhere.
const KEPT_BYTES: std::ops::Range<usize> = 1 << 20..96 << 20;

pub(super) fn empty_graph() -> Graph {
    SPARE.lock().ok().and_then(|mut spare| spare.take()).unwrap_or_default()
}

impl Drop for Graph {
    fn drop(&mut self) {
        fn emptied<T>(table: &mut Vec<T>) -> Vec<T> {
            table.clear();
            take(table)
        }
        if KEPT_BYTES.contains(&self.bytes())
            && let Ok(mut spare) = SPARE.lock()
        {
            let graph = spare.insert(Graph::default());
            (graph.calls, graph.segments) = (emptied(&mut self.calls), emptied(&mut self.segments));
            (graph.pairs, graph.entries) = (emptied(&mut self.pairs), emptied(&mut self.entries));
            graph.results = emptied(&mut self.results);
        }
    }
}
