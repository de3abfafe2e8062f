//! The copies of rules that `!(…)` makes, against an enumeration of the sentences that it allows.

use fastrand::Rng;
use lr_core::grammar::{Grammar, Restriction, Symbol, TerminalId};
use lr_core::restriction;
use lr_core::sets::Sets;
use properties::random;
use std::collections::BTreeSet;

const LONGEST: usize = 4;

type Sentences = BTreeSet<Vec<TerminalId>>;

/// The short sentences of the entry, by applying each production until nothing new comes of it.
fn sentences(grammar: &Grammar) -> Sentences {
    let mut all = vec![Sentences::new(); grammar.nonterminals.len()];
    loop {
        let before = all.clone();
        for production in grammar.production_ids().into_iter().map(|it| &grammar[it]) {
            let mut suffixes = Sentences::from([Vec::new()]);
            for (position, &symbol) in production.rhs.iter().enumerate().rev() {
                let own = match symbol {
                    Symbol::Terminal(it) => Sentences::from([vec![it]]),
                    Symbol::Nonterminal(it) => all[it.index()].clone(),
                };
                let is_allowed = |text: &Vec<TerminalId>| {
                    let mut here =
                        production.restrictions.iter().filter(|it| it.position == position);
                    text.len() <= LONGEST && here.all(|it| !it.terminals.contains(&text[0]))
                };
                let joined = own
                    .iter()
                    .flat_map(|head| suffixes.iter().map(move |tail| [&head[..], tail].concat()));
                suffixes = joined.filter(is_allowed).collect();
            }
            all[production.lhs.index()].extend(suffixes);
        }
        if all == before {
            return all.swap_remove(grammar.entry(0).index());
        }
    }
}

#[test]
fn a_restricted_grammar_has_the_sentences_that_its_restrictions_allow() {
    let mut rng = Rng::with_seed(30);
    let mut changed = 0;
    for mut grammar in random::grammars(30, 400, false).filter(|it| it.terminals.len() > 1) {
        let sets = Sets::new(&grammar);
        let unrestricted = sentences(&grammar);
        let terminals = grammar.terminals.len();
        for production in grammar.productions.iter_mut().skip(1).filter(|it| !it.rhs.is_empty()) {
            let position = rng.usize(..production.rhs.len());
            let can_be_empty = sets.add_first(&production.rhs[position..], &mut Default::default());
            if rng.u8(..3) == 0 && !can_be_empty {
                let terminals = [rng.usize(1..terminals), rng.usize(1..terminals)]
                    .map(TerminalId::new)
                    .to_vec();
                production.restrictions.push(Restriction { position, terminals });
            }
        }
        let allowed = sentences(&grammar);
        let plain = restriction::apply(&grammar, &sets).unwrap().grammar;
        assert_eq!(sentences(&plain), allowed, "{}", random::show(&grammar));
        changed += usize::from(allowed != unrestricted && !allowed.is_empty());
    }
    assert!(changed > 30, "{changed}");
}
