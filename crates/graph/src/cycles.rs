//! The cycles of a Tanner graph.

use std::collections::VecDeque;

use crate::ParityCheck;

impl ParityCheck {
    /// Each node's neighbours: the n bits first, and then the checks.
    fn adjacency(&self) -> Vec<Vec<usize>> {
        let bits = self
            .columns()
            .iter()
            .map(|checks| checks.iter().map(|check| self.n() + check).collect());
        bits.chain(self.rows().iter().cloned()).collect()
    }

    /// The cycles of length 4: pairs of bits that share a pair of checks.
    pub fn four_cycles(&self) -> u64 {
        // Counting each cycle from its busiest node keeps a few dense rows from costing n squared.
        let graph = self.adjacency();
        let rank = |node: usize| (graph[node].len(), node);
        let (mut paths, mut total) = (vec![0; graph.len()], 0);
        for start in 0..graph.len() {
            let lower = |node: &&usize| rank(**node) < rank(start);
            let ends = || {
                graph[start]
                    .iter()
                    .filter(lower)
                    .flat_map(|&middle| graph[middle].iter().filter(lower))
            };
            for &end in ends() {
                total += paths[end];
                paths[end] += 1;
            }
            ends().for_each(|&end| paths[end] = 0);
        }
        total
    }

    /// The length of the shortest cycle, if there is any.
    pub fn girth(&self) -> Option<usize> {
        let mut search = GirthSearch::new(self.adjacency());
        let mut girth = usize::MAX;
        for bit in 0..self.n() {
            if girth > 4 && search.degrees[bit] > 0 {
                girth = search.shortest_cycle_from(bit, girth);
                search.remove(bit);
            }
        }
        (girth != usize::MAX).then_some(girth)
    }
}

/// A graph from which searched nodes, and those that are then on no cycle, are taken out.
struct GirthSearch {
    graph: Vec<Vec<usize>>,
    /// Neighbours that are left. A node that was taken out has 0.
    degrees: Vec<usize>,
    /// For each node, the search that last reached it, and at what depth.
    reached: Vec<(usize, usize)>,
}

impl GirthSearch {
    fn new(graph: Vec<Vec<usize>>) -> Self {
        let mut search = Self {
            degrees: graph.iter().map(Vec::len).collect(),
            reached: vec![(usize::MAX, 0); graph.len()],
            graph,
        };
        for node in 0..search.graph.len() {
            if search.degrees[node] == 1 {
                search.remove(node);
            }
        }
        search
    }

    fn remove(&mut self, node: usize) {
        let mut doomed = vec![node];
        while let Some(node) = doomed.pop() {
            self.degrees[node] = 0;
            for &neighbour in &self.graph[node] {
                self.degrees[neighbour] = self.degrees[neighbour].saturating_sub(1);
                doomed.extend((self.degrees[neighbour] == 1).then_some(neighbour));
            }
        }
    }

    /// Searches breadth first until two paths meet, or until no cycle below `best` can be left.
    fn shortest_cycle_from(&mut self, start: usize, best: usize) -> usize {
        self.reached[start] = (start, 0);
        let mut queue = VecDeque::from([(start, 1)]);
        while let Some((node, depth)) = queue.pop_front().filter(|&(_, depth)| 2 * depth < best) {
            for &next in self.graph[node].iter().filter(|&&next| self.degrees[next] > 0) {
                if self.reached[next] == (start, depth) {
                    return 2 * depth;
                } else if self.reached[next].0 != start {
                    self.reached[next] = (start, depth);
                    queue.push_back((next, depth + 1));
                }
            }
        }
        best
    }
}
