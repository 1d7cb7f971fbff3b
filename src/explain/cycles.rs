//! Cycles in a graph that is given as the successors of each node.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

/// The groups of nodes that reach each other and themselves, each in ascending order.
pub(super) fn cyclic_groups(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    // Kosaraju's method: the reversed graph is searched from the node that finished last.
    let mut predecessors = vec![Vec::new(); successors.len()];
    let (mut finished, mut seen) = (Vec::new(), vec![false; successors.len()]);
    let mut pending: Vec<_> = (0..successors.len()).map(|node| (node, false)).collect();
    while let Some((node, is_finished)) = pending.pop() {
        if is_finished {
            finished.push(node);
        } else if !std::mem::replace(&mut seen[node], true) {
            pending.push((node, true));
            pending.extend(successors[node].iter().map(|&next| (next, false)));
            successors[node].iter().for_each(|&next| predecessors[next].push(node));
        }
    }
    let mut groups = Vec::new();
    for root in finished.into_iter().rev() {
        let (mut group, mut pending) = (Vec::new(), vec![root]);
        while let Some(node) = pending.pop() {
            if std::mem::replace(&mut seen[node], false) {
                group.push(node);
                pending.extend(&predecessors[node]);
            }
        }
        if group.len() > 1 || group.iter().any(|node| successors[*node].contains(node)) {
            group.sort_unstable();
            groups.push(group);
        }
    }
    groups.sort_unstable();
    groups
}

/// A shortest way from a member of a cyclic group back to it, starting with that member.
pub(super) fn shortest_cycle(
    successors: &[Vec<usize>],
    group: &[usize],
    from: usize,
) -> Vec<usize> {
    let members: FxHashSet<_> = group.iter().copied().collect();
    let (mut before, mut queue) = (FxHashMap::default(), VecDeque::from([from]));
    while let Some(node) = queue.pop_front().filter(|_| !before.contains_key(&from)) {
        for &next in successors[node].iter().filter(|next| members.contains(next)) {
            before.entry(next).or_insert_with(|| {
                queue.push_back(next);
                node
            });
        }
    }
    let back = |node: &usize| before.get(node).copied().filter(|_| *node != from);
    let mut cycle: Vec<_> = std::iter::successors(before.get(&from).copied(), back).collect();
    cycle.reverse();
    cycle
}
