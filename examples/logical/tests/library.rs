//! The library: random programs against a direct evaluator, and very large ones.

use fastrand::Rng;
use logical::{Slices, compile};

const NAMES: [&str; 4] = ["a", "Bee", "ends", "abcdefghijk"];

/// Prints a random program and evaluates it as it goes, with no parser and no tree.
struct Author {
    rng: Rng,
    text: String,
    values: [bool; 4],
    input: Vec<bool>,
    output: Vec<Vec<bool>>,
}

impl Author {
    fn word(&mut self, word: &str) {
        self.text += &if self.rng.bool() { word.to_lowercase() } else { word.to_uppercase() };
        self.text += ["  ", " ", "\n", "\t"][self.rng.usize(..4)];
    }

    fn words(&mut self, words: &str) {
        words.split(' ').for_each(|word| self.word(word));
    }

    fn operator(&mut self, name: &str) {
        let spelling = if self.rng.bool() { name.into() } else { format!(".{name}.") };
        self.word(&spelling);
    }

    fn name(&mut self) -> usize {
        let slot = self.rng.usize(..NAMES.len());
        self.word(NAMES[slot]);
        slot
    }

    /// Levels 0 to 2 are EQU, OR and AND, and level 3 is an operand.
    fn expression(&mut self, level: usize, depth: usize) -> bool {
        if level == 3 {
            return self.operand(depth);
        }
        let mut value = self.expression(level + 1, depth);
        while self.rng.u8(..4) == 0 {
            self.operator(["EQU", "OR", "AND"][level]);
            let right = self.expression(level + 1, depth);
            value = [value == right, value || right, value && right][level];
        }
        value
    }

    fn operand(&mut self, depth: usize) -> bool {
        match self.rng.u8(..6) {
            0 => {
                self.operator("NOT");
                !self.operand(depth)
            }
            1 if depth < 3 => {
                self.word("(");
                let value = self.expression(0, depth + 1);
                self.word(")");
                value
            }
            2 => {
                let value = self.rng.bool();
                self.word(if value { "1" } else { "0" });
                value
            }
            _ => {
                let slot = self.name();
                self.values[slot]
            }
        }
    }

    fn transfer(&mut self, keyword: &str) -> Vec<usize> {
        self.words(&format!("{keyword} ("));
        let mut slots = vec![self.name()];
        while self.rng.bool() {
            self.word(",");
            slots.push(self.name());
        }
        self.words(") ;");
        slots
    }

    fn block(&mut self, runs: bool, bracketed: bool, depth: usize) {
        self.word(if bracketed { "BEGIN" } else { "" });
        (0..self.rng.usize(1..5)).for_each(|_| self.statement(runs, depth));
        self.word(if bracketed { "END" } else { "" });
    }

    fn statement(&mut self, runs: bool, depth: usize) {
        match self.rng.u8(..5) {
            0 => self.transfer("READ").into_iter().filter(|_| runs).for_each(|slot| {
                self.values[slot] = self.rng.bool();
                self.input.push(self.values[slot]);
            }),
            1 => {
                let line =
                    self.transfer("WRITE").into_iter().map(|slot| self.values[slot]).collect();
                self.output.extend(runs.then_some(line));
            }
            2 if depth < 3 => {
                self.words("IF (");
                let (condition, bits) = (self.expression(0, 0), self.rng.u8(..));
                self.words(") THEN");
                self.block(runs && condition, bits & 1 == 0, depth + 1);
                self.word("ELSE");
                self.block(runs && !condition, bits & 2 == 0, depth + 1);
                self.words(if bits & 4 == 0 { "END_IF" } else { "END_IF ;" });
            }
            _ => {
                let slot = self.name();
                self.word("=");
                let value = self.expression(0, 0);
                self.word(";");
                self.values[slot] = if runs { value } else { self.values[slot] };
            }
        }
    }
}

#[test]
fn random_programs_agree_with_a_direct_evaluator() {
    for seed in 0..2_000 {
        let text = format!("VAR {}: LOGICAL;", NAMES.join(", "));
        let mut author = Author {
            rng: Rng::with_seed(seed),
            text,
            values: [false; 4],
            input: Vec::new(),
            output: Vec::new(),
        };
        author.block(true, true, 0);
        let (program, mut host) = (compile(&author.text).unwrap(), Slices::new(&author.input));
        let variables: Vec<_> = program.run(&mut host).unwrap().iter().collect();
        assert_eq!(
            variables,
            NAMES.into_iter().zip(author.values).collect::<Vec<_>>(),
            "{}",
            author.text
        );
        assert_eq!(host.output(), author.output, "{}", author.text);
    }
}

/// Compiles, runs, prints and drops `body` on a small stack, and gives the value of `a`.
fn on_a_small_stack(body: String) -> Option<bool> {
    let work = move || {
        let source = format!("VAR a: LOGICAL; BEGIN {body} END");
        compile(&source).unwrap().run(&mut Slices::new(&[])).unwrap().get("a")
    };
    std::thread::Builder::new().stack_size(128 * 1024).spawn(work).unwrap().join().unwrap()
}

#[test]
fn a_million_statements_run() {
    assert_eq!(on_a_small_stack("a=NOT a;".repeat(1_000_001)), Some(true));
}

#[test]
fn a_million_operators_run() {
    assert_eq!(on_a_small_stack(format!("a = 0{};", " EQU 0".repeat(1_000_001))), Some(true));
}

#[test]
fn deep_nesting_needs_no_stack() {
    let body = format!(
        "{}a = {}0;{}",
        "IF (1) THEN ".repeat(1_000),
        "NOT ".repeat(3_001),
        " ELSE a = 0; END_IF".repeat(1_000)
    );
    assert_eq!(on_a_small_stack(body), Some(true));
}

#[test]
fn threads_share_a_program() {
    let program = compile(include_str!("../programs/vote.logical")).unwrap();
    std::thread::scope(|scope| {
        for (input, vote) in [([true, false, true], true), ([false, true, false], false)] {
            let program = &program;
            scope.spawn(move || {
                assert_eq!(program.run(&mut Slices::new(&input)).unwrap().get("VOTE"), Some(vote))
            });
        }
    });
    let error = program.run(&mut Slices::new(&[true])).unwrap_err();
    assert_eq!(error.to_string(), "3:5: the input ended before READ had a value for b, c");
}
