//! The search for one sentence with two derivations, after Isradisaikul and Myers (2015).
//!
//! Two parsers start in the conflict's state, and each takes one of the rival actions. From then
//! on they shift the same symbols, nonterminals too, and reduce as they please. What lies under
//! the conflict's state is left open until a reduction needs it; then each predecessor is tried.
//! Once the lookahead is shifted and the two stacks are equal, any way to finish the input gives a
//! sentence with two derivations.
//!
//! The paper walks items; this walks states, which needs no table of its own.

use super::{Derivation, Explainer, Rivals, Step};
use crate::automaton::{State, StateId};
use crate::grammar::{ProductionId, Symbol, TerminalId};
use crate::interner::Interner;
use crate::precedence::Action;

/// The cost of shifting a symbol that no kernel item of one of the parsers is waiting for.
const DETOUR: usize = 3;
/// The longest stacks that are worth trying.
const DEEPEST: usize = 200;

pub(super) struct Outcome {
    pub derivations: [Derivation; 2],
    /// Whether they are of the same sentential form.
    pub unified: bool,
}

/// What a parser may do next.
#[derive(Clone, Copy, PartialEq)]
enum Duty {
    Free,
    /// Nothing but shift the lookahead.
    Shift,
    /// Reduce, as soon as its stack is known deeply enough.
    Reduce(ProductionId),
}

/// Two parsers. Their stacks begin with the same state.
struct Pair {
    stacks: [Vec<u32>; 2],
    duties: [Duty; 2],
    past_lookahead: bool,
}

impl Pair {
    fn write(&self, key: &mut Vec<u32>) {
        let duty = |duty| match duty {
            Duty::Free => 0,
            Duty::Shift => 1,
            Duty::Reduce(ProductionId(production)) => production + 2,
        };
        let [first, second] = &self.stacks;
        key.clear();
        key.extend_from_slice(&[
            self.past_lookahead as u32,
            duty(self.duties[0]),
            duty(self.duties[1]),
            first.len() as u32,
        ]);
        key.extend_from_slice(first);
        key.extend_from_slice(second);
    }

    fn read(&mut self, key: &[u32]) {
        let duty = |code| match code {
            0 => Duty::Free,
            1 => Duty::Shift,
            _ => Duty::Reduce(ProductionId(code - 2)),
        };
        (self.past_lookahead, self.duties) = (key[0] == 1, [duty(key[1]), duty(key[2])]);
        let (first, second) = key[4..].split_at(key[3] as usize);
        self.stacks[0].clear();
        self.stacks[0].extend_from_slice(first);
        self.stacks[1].clear();
        self.stacks[1].extend_from_slice(second);
    }

    fn top(&self, parser: usize) -> StateId {
        let stack = self.stacks[parser].as_slice();
        StateId(stack[stack.len() - 1])
    }
}

#[derive(Clone, Copy)]
enum Move {
    /// Puts a state under both stacks.
    Prepend(StateId),
    Shift(Symbol),
    /// Both parsers accept, the lookahead being the end.
    Accept,
    /// One parser takes on a duty to reduce.
    Choose(usize, ProductionId),
    Reduce(usize, ProductionId),
}

/// How a pair was reached.
#[derive(Clone, Copy)]
struct Trail {
    last: Option<(usize, Move)>,
    cost: usize,
}

impl Explainer<'_> {
    /// Searches for at most `budget` pairs, and says how many it made. Unless `unify` is set, it
    /// is enough that both parsers shift the lookahead.
    pub(super) fn search(
        &self,
        rivals: &Rivals,
        actions: [Action; 2],
        unify: bool,
        budget: usize,
    ) -> (Option<Outcome>, usize) {
        let duty = |action| match action {
            Action::Reduce(production) if !self.grammar.accepts(production) => {
                Duty::Reduce(production)
            }
            _ => Duty::Shift,
        };
        let stacks = [vec![rivals.state.0], vec![rivals.state.0]];
        let mut pair = Pair { stacks, duties: actions.map(duty), past_lookahead: false };
        let (mut pairs, mut key, mut moves) = (Interner::new(), Vec::new(), Vec::new());
        pair.write(&mut key);
        pairs.intern(&key);
        let mut trails = vec![Trail { last: None, cost: 0 }];
        // Costs are small numbers, so the priority queue is a list of buckets.
        let (mut queue, mut cheapest) = (vec![vec![0]], 0);
        let (mut shared, mut unified, mut spent) = (None, None, 0);
        while spent < budget
            && cheapest < queue.len()
            && unified.is_none()
            && (unify || shared.is_none())
        {
            let Some(parent) = queue[cheapest].pop() else {
                cheapest += 1;
                continue;
            };
            pair.read(pairs.get(parent));
            self.moves(&pair, rivals.terminal, &mut moves);
            while let Some((step, cost)) = moves.pop() {
                spent += 1;
                pair.read(pairs.get(parent));
                if self.apply(&mut pair, step).is_none() || pair.stacks[0].len() > DEEPEST {
                    continue;
                }
                pair.write(&mut key);
                let (id, true) = pairs.intern(&key) else { continue };
                let cost = trails[parent].cost + cost;
                trails.push(Trail { last: Some((parent, step)), cost });
                if pair.past_lookahead {
                    shared = shared.or(Some(id));
                    unified = unified.or((pair.stacks[0] == pair.stacks[1]).then_some(id));
                }
                let priority = cost + self.distance(&pair);
                if priority >= queue.len() {
                    queue.resize(priority + 1, Vec::new());
                }
                queue[priority].push(id);
                cheapest = cheapest.min(priority);
            }
        }
        let outcome = unified.or(shared).and_then(|id| {
            pair.read(pairs.get(id));
            let derive = |parser| self.replay(&pair, parser, rivals.state, &trails, id);
            Some(Outcome { derivations: [derive(0)?, derive(1)?], unified: unified.is_some() })
        });
        (outcome, spent)
    }

    /// What `pair` can do next, each with its cost.
    fn moves(&self, pair: &Pair, lookahead: TerminalId, moves: &mut Vec<(Move, usize)>) {
        for parser in 0..2 {
            let Duty::Reduce(production) = pair.duties[parser] else { continue };
            if self.grammar[production].rhs.len() < pair.stacks[parser].len() {
                return moves.push((Move::Reduce(parser, production), 1));
            }
            // Predecessors near the start come first, and make for short examples.
            for (rank, &state) in self.predecessors[pair.stacks[0][0] as usize].iter().enumerate() {
                moves.push((Move::Prepend(state), 1 + 2 * (rank + 1).ilog2() as usize));
            }
            return;
        }
        let tops = [&self.table.automaton[pair.top(0)], &self.table.automaton[pair.top(1)]];
        for (parser, top) in tops.iter().enumerate() {
            for reduction in &top.reductions {
                if pair.duties[parser] == Duty::Free
                    && (pair.past_lookahead || reduction.lookahead.contains(lookahead.index()))
                    && !self.grammar.accepts(reduction.production)
                {
                    moves.push((Move::Choose(parser, reduction.production), 0));
                }
            }
        }
        let awaits = |state: &State, symbol| {
            state.kernel.iter().any(|it| it.next(self.grammar) == Some(symbol))
        };
        let accepts =
            |state: &&State| state.reductions.iter().any(|it| self.grammar.accepts(it.production));
        if pair.past_lookahead {
            for (symbol, _) in tops[0].transitions().filter(|it| tops[1].target(it.0).is_some()) {
                let detours = tops.iter().filter(|state| !awaits(state, symbol)).count();
                moves.push((Move::Shift(symbol), 1 + DETOUR * detours * detours));
            }
        } else if lookahead != TerminalId::END {
            moves.push((Move::Shift(Symbol::Terminal(lookahead)), 0));
        } else if tops.iter().all(accepts) {
            moves.push((Move::Accept, 0));
        }
    }

    fn apply(&self, pair: &mut Pair, step: Move) -> Option<()> {
        let automaton = &self.table.automaton;
        match step {
            Move::Prepend(state) => {
                pair.stacks.iter_mut().for_each(|stack| stack.insert(0, state.0))
            }
            Move::Choose(parser, production) => pair.duties[parser] = Duty::Reduce(production),
            Move::Reduce(parser, production) => {
                let production = &self.grammar[production];
                let kept = pair.stacks[parser].len() - production.rhs.len();
                pair.stacks[parser].truncate(kept);
                let target =
                    automaton[pair.top(parser)].target(Symbol::Nonterminal(production.lhs))?;
                pair.stacks[parser].push(target.0);
                pair.duties[parser] = Duty::Free;
            }
            Move::Accept => pair.past_lookahead = true,
            Move::Shift(symbol) => {
                for parser in 0..2 {
                    let target = automaton[pair.top(parser)].target(symbol)?;
                    pair.stacks[parser].push(target.0);
                }
                (pair.duties, pair.past_lookahead) = ([Duty::Free; 2], true);
            }
        }
        Some(())
    }

    /// A guess at what it costs to make the stacks equal.
    fn distance(&self, pair: &Pair) -> usize {
        let (first, second) = (pair.stacks[0].as_slice(), pair.stacks[1].as_slice());
        let mut common = 0;
        while common < first.len() && common < second.len() && first[common] == second[common] {
            common += 1;
        }
        let mut distance = first.len() + second.len() - 2 * common;
        for parser in 0..2 {
            let mut awaited = usize::MAX;
            for item in &self.table.automaton[pair.top(parser)].kernel {
                awaited = awaited.min(self.grammar[item.production].rhs.len() - item.dot as usize);
            }
            distance += awaited;
        }
        distance
    }

    /// The whole derivation of one parser of the pair `id`.
    fn replay(
        &self,
        pair: &Pair,
        parser: usize,
        conflict: StateId,
        trails: &[Trail],
        id: usize,
    ) -> Option<Derivation> {
        let mut stack = self.path_to(StateId(pair.stacks[0][0]));
        let (mut prepended, mut after) = (Vec::new(), Vec::new());
        for (_, step) in std::iter::successors(trails[id].last, |&(parent, _)| trails[parent].last)
        {
            match step {
                Move::Prepend(state) => prepended.push(state),
                Move::Shift(symbol) => after.push(Step::Leaf(symbol)),
                Move::Reduce(whose, production) if whose == parser => {
                    after.push(Step::Reduce(production))
                }
                _ => {}
            }
        }
        let before = [&stack[..stack.len() - 1], &prepended, &[conflict]].concat();
        let mut steps: Vec<Step> = self.symbols(&before).into_iter().map(Step::Leaf).collect();
        steps.push(Step::Conflict);
        steps.extend(after.into_iter().rev());
        stack.extend(pair.stacks[parser][1..].iter().copied().map(StateId));
        steps.extend(self.completion(&stack)?);
        Some(self.derivation(steps))
    }
}
