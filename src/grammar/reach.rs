//! Which nonterminals are of use, and a grammar without the others.

use super::{Grammar, Nonterminal, ProductionId};

impl Grammar {
    /// What `from` reaches through the `usable` productions, itself included.
    pub(crate) fn reachable(
        &self,
        from: Nonterminal,
        usable: impl Fn(ProductionId) -> bool,
    ) -> Vec<bool> {
        let mut seen = self.per_nonterminal(false);
        let mut todo = vec![from];
        while let Some(head) = todo.pop() {
            if !std::mem::replace(&mut seen[head], true) {
                let productions = self[head]
                    .productions
                    .iter()
                    .filter(|&&production| usable(production));
                todo.extend(productions.flat_map(|&production| self[production].nonterminals()));
            }
        }
        seen
    }

    /// What derives a string of terminals.
    pub(crate) fn productive(&self) -> Vec<bool> {
        let uses = self.uses();
        let mut unproven = vec![0_usize; self.productions().len()];
        for &production in uses.iter().flatten() {
            unproven[production] += 1;
        }
        let mut productive = self.per_nonterminal(false);
        let mut ready: Vec<_> = self
            .productions()
            .filter(|&production| unproven[production] == 0)
            .collect();
        while let Some(production) = ready.pop() {
            let head = self[production].head;
            if !std::mem::replace(&mut productive[head], true) {
                for &user in &uses[head] {
                    unproven[user] -= 1;
                    if unproven[user] == 0 {
                        ready.push(user);
                    }
                }
            }
        }
        productive
    }

    /// For each production, whether some sentence uses it.
    pub(crate) fn useful(&self) -> Vec<bool> {
        let productive = self.productive();
        let can_finish = |production: ProductionId| {
            self[production]
                .nonterminals()
                .all(|inner| productive[inner])
        };
        let reachable = self.reachable(self.start, can_finish);
        self.productions()
            .map(|production| reachable[self[production].head] && can_finish(production))
            .collect()
    }

    /// The grammar without unproductive, then unreachable rules; `None` if it derives nothing.
    pub(crate) fn pruned(&self) -> Option<Self> {
        let useful = self.useful();
        useful
            .contains(&true)
            .then(|| self.retaining(|production| useful[production]))
    }

    /// The grammar with only the `wanted` productions, which must define all that they use.
    pub(crate) fn retaining(&self, wanted: impl Fn(ProductionId) -> bool) -> Self {
        let kept: Vec<_> = self
            .productions()
            .filter(|&id| wanted(id))
            .map(|id| self[id].clone())
            .collect();
        self.with_productions(&self.nonterminals, self.start, &kept)
    }
}
