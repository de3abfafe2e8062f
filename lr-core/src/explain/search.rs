//! The search for one sentence with two derivations, after Isradisaikul and Myers (2015).
//!
//! Two parsers start in the conflict's state, and each takes one of the rival actions. From then
//! on they shift the same symbols, nonterminals too, and reduce as they please. What lies under
//! the conflict's state is left open until a reduction needs it; then each predecessor is tried.
//! Once the lookahead is shifted and the two stacks are equal, any way to finish the input gives a
//! sentence with two derivations.
//!
//! The paper walks items; this walks states, which needs no table of its own.

use super::context::Context;
use super::{Derivation, Rivals, Step};
use crate::automaton::{State, StateId};
use crate::collections::CollectVec;
use crate::grammar::{ProductionId, Symbol, TerminalId};
use crate::interner::Interner;
use crate::precedence::Action;

/// The cost of shifting a symbol that no kernel item of one of the parsers is waiting for.
const DETOUR: usize = 3;
/// The longest stacks that are worth trying.
const DEEPEST: usize = 200;

/// When a search may stop.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// Both parsers have shifted the lookahead.
    ShiftLookahead,
    /// Their stacks are equal as well.
    Unify,
}

pub(super) struct Outcome {
    pub derivations: [Derivation; 2],
    /// Whether they are of the same sentential form.
    pub unified: bool,
}

/// What a parser may do next.
#[derive(Clone, Copy, PartialEq)]
enum NextAction {
    Any,
    /// Nothing but shift the lookahead.
    Shift,
    /// Reduce, as soon as its stack is known deeply enough.
    Reduce(ProductionId),
}

/// Two parsers. Their stacks begin with the same state.
struct Configuration {
    stacks: [Vec<u32>; 2],
    next_actions: [NextAction; 2],
    past_lookahead: bool,
}

impl Configuration {
    fn write(&self, key: &mut Vec<u32>) {
        let next_action = |next_action| match next_action {
            NextAction::Any => 0,
            NextAction::Shift => 1,
            NextAction::Reduce(ProductionId(production)) => production + 2,
        };
        let [first, second] = &self.stacks;
        key.clear();
        key.extend_from_slice(&[
            self.past_lookahead as u32,
            next_action(self.next_actions[0]),
            next_action(self.next_actions[1]),
            first.len() as u32,
        ]);
        key.extend_from_slice(first);
        key.extend_from_slice(second);
    }

    fn read(&mut self, key: &[u32]) {
        let next_action = |code| match code {
            0 => NextAction::Any,
            1 => NextAction::Shift,
            _ => NextAction::Reduce(ProductionId(code - 2)),
        };
        (self.past_lookahead, self.next_actions) =
            (key[0] == 1, [next_action(key[1]), next_action(key[2])]);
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
    /// One parser commits itself to a reduction.
    Choose(usize, ProductionId),
    Reduce(usize, ProductionId),
}

/// A move that is open to a configuration.
struct Successor {
    step: Move,
    cost: usize,
}

/// The last move on the way to a configuration, and the one that it was made from.
#[derive(Clone, Copy)]
struct Edge {
    parent: usize,
    step: Move,
}

/// A configuration's place in the search tree.
#[derive(Clone, Copy)]
struct Node {
    last: Option<Edge>,
    cost: usize,
}

impl Context<'_> {
    /// Searches for `goal`, taking one from `budget` for each configuration that it makes.
    pub(super) fn search(
        &self,
        rivals: &Rivals,
        actions: [Action; 2],
        goal: Goal,
        budget: &mut usize,
    ) -> Option<Outcome> {
        let next_action = |action| match action {
            Action::Reduce(production) if !self.grammar.accepts(production) => {
                NextAction::Reduce(production)
            }
            _ => NextAction::Shift,
        };
        let stacks = [vec![rivals.state.0], vec![rivals.state.0]];
        let mut configuration =
            Configuration { stacks, next_actions: actions.map(next_action), past_lookahead: false };
        let (mut configurations, mut key, mut moves) = (Interner::new(), Vec::new(), Vec::new());
        configuration.write(&mut key);
        configurations.intern(&key);
        let mut nodes = vec![Node { last: None, cost: 0 }];
        // Costs are small numbers, so the priority queue is a list of buckets.
        let (mut queue, mut cheapest) = (vec![vec![0]], 0);
        let (mut shared, mut unified) = (None, None);
        while *budget > 0
            && cheapest < queue.len()
            && unified.is_none()
            && (goal == Goal::Unify || shared.is_none())
        {
            let Some(parent) = queue[cheapest].pop() else {
                cheapest += 1;
                continue;
            };
            configuration.read(configurations.get(parent));
            self.moves(&configuration, rivals.terminal, &mut moves);
            while let Some(Successor { step, cost }) = moves.pop() {
                *budget = budget.saturating_sub(1);
                configuration.read(configurations.get(parent));
                if self.apply(&mut configuration, step).is_none()
                    || configuration.stacks[0].len() > DEEPEST
                {
                    continue;
                }
                configuration.write(&mut key);
                let (id, true) = configurations.intern(&key) else { continue };
                let cost = nodes[parent].cost + cost;
                nodes.push(Node { last: Some(Edge { parent, step }), cost });
                if configuration.past_lookahead {
                    shared = shared.or(Some(id));
                    unified = unified
                        .or((configuration.stacks[0] == configuration.stacks[1]).then_some(id));
                }
                let priority = cost + self.distance(&configuration);
                if priority >= queue.len() {
                    queue.resize(priority + 1, Vec::new());
                }
                queue[priority].push(id);
                cheapest = cheapest.min(priority);
            }
        }
        unified.or(shared).and_then(|id| {
            configuration.read(configurations.get(id));
            let derive = |parser| self.replay(&configuration, parser, rivals.state, &nodes, id);
            Some(Outcome { derivations: [derive(0)?, derive(1)?], unified: unified.is_some() })
        })
    }

    /// What `configuration` can do next, each with its cost.
    fn moves(
        &self,
        configuration: &Configuration,
        lookahead: TerminalId,
        moves: &mut Vec<Successor>,
    ) {
        for parser in 0..2 {
            let NextAction::Reduce(production) = configuration.next_actions[parser] else {
                continue;
            };
            if self.grammar[production].rhs.len() < configuration.stacks[parser].len() {
                return moves.push(Successor { step: Move::Reduce(parser, production), cost: 1 });
            }
            // Predecessors near the start come first, and make for short examples.
            for (rank, &state) in
                self.predecessors[configuration.stacks[0][0] as usize].iter().enumerate()
            {
                moves.push(Successor {
                    step: Move::Prepend(state),
                    cost: 1 + 2 * (rank + 1).ilog2() as usize,
                });
            }
            return;
        }
        let tops = [
            &self.table.automaton[configuration.top(0)],
            &self.table.automaton[configuration.top(1)],
        ];
        for (parser, top) in tops.iter().enumerate() {
            for reduction in &top.reductions {
                if configuration.next_actions[parser] == NextAction::Any
                    && (configuration.past_lookahead
                        || reduction.lookahead.contains(lookahead.index()))
                    && !self.grammar.accepts(reduction.production)
                {
                    moves.push(Successor {
                        step: Move::Choose(parser, reduction.production),
                        cost: 0,
                    });
                }
            }
        }
        let awaits = |state: &State, symbol| {
            state.kernel.iter().any(|it| it.next(self.grammar) == Some(symbol))
        };
        let accepts =
            |state: &&State| state.reductions.iter().any(|it| self.grammar.accepts(it.production));
        if configuration.past_lookahead {
            for (symbol, _) in tops[0].transitions().filter(|it| tops[1].target(it.0).is_some()) {
                let detours = tops.iter().filter(|state| !awaits(state, symbol)).count();
                moves.push(Successor {
                    step: Move::Shift(symbol),
                    cost: 1 + DETOUR * detours * detours,
                });
            }
        } else if lookahead != TerminalId::END {
            moves.push(Successor { step: Move::Shift(Symbol::Terminal(lookahead)), cost: 0 });
        } else if tops.iter().all(accepts) {
            moves.push(Successor { step: Move::Accept, cost: 0 });
        }
    }

    fn apply(&self, configuration: &mut Configuration, step: Move) -> Option<()> {
        let automaton = &self.table.automaton;
        match step {
            Move::Prepend(state) => {
                configuration.stacks.iter_mut().for_each(|stack| stack.insert(0, state.0))
            }
            Move::Choose(parser, production) => {
                configuration.next_actions[parser] = NextAction::Reduce(production)
            }
            Move::Reduce(parser, production) => {
                let production = &self.grammar[production];
                let kept = configuration.stacks[parser].len() - production.rhs.len();
                configuration.stacks[parser].truncate(kept);
                let target = automaton[configuration.top(parser)]
                    .target(Symbol::Nonterminal(production.lhs))?;
                configuration.stacks[parser].push(target.0);
                configuration.next_actions[parser] = NextAction::Any;
            }
            Move::Accept => configuration.past_lookahead = true,
            Move::Shift(symbol) => {
                for parser in 0..2 {
                    let target = automaton[configuration.top(parser)].target(symbol)?;
                    configuration.stacks[parser].push(target.0);
                }
                (configuration.next_actions, configuration.past_lookahead) =
                    ([NextAction::Any; 2], true);
            }
        }
        Some(())
    }

    /// A guess at what it costs to make the stacks equal.
    fn distance(&self, configuration: &Configuration) -> usize {
        let (first, second) =
            (configuration.stacks[0].as_slice(), configuration.stacks[1].as_slice());
        let mut common = 0;
        while common < first.len() && common < second.len() && first[common] == second[common] {
            common += 1;
        }
        let mut distance = first.len() + second.len() - 2 * common;
        for parser in 0..2 {
            let mut awaited = usize::MAX;
            for item in &self.table.automaton[configuration.top(parser)].kernel {
                awaited = awaited.min(self.grammar[item.production].rhs.len() - item.dot as usize);
            }
            distance += awaited;
        }
        distance
    }

    /// The whole derivation of one parser of the configuration `id`.
    fn replay(
        &self,
        configuration: &Configuration,
        parser: usize,
        conflict: StateId,
        nodes: &[Node],
        id: usize,
    ) -> Option<Derivation> {
        let mut stack = self.path_to(StateId(configuration.stacks[0][0]));
        let (mut prepended, mut after) = (Vec::new(), Vec::new());
        for Edge { step, .. } in
            std::iter::successors(nodes[id].last, |edge| nodes[edge.parent].last)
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
        let mut steps: Vec<Step> = self.symbols(&before).into_iter().map(Step::Leaf).collect_vec();
        steps.push(Step::Conflict);
        steps.extend(after.into_iter().rev());
        stack.extend(configuration.stacks[parser][1..].iter().copied().map(StateId));
        steps.extend(self.completion(&stack)?);
        Some(self.derivation(steps))
    }
}
