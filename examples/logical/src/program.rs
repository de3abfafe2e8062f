//! Compiled programs, and the machine that runs them.

use crate::ast::Operator;
use crate::host::Host;
use crate::location::Location;
use crate::names::Slots;
use alloc::vec::Vec;

/// A step of a machine with a stack of Booleans.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Instruction {
    Push(bool),
    /// Pushes the value in a slot.
    Load(usize),
    /// Pops a value into a slot.
    Store(usize),
    Not,
    Apply(Operator),
    /// Goes to a label.
    Jump(usize),
    /// Pops a value, and goes to a label if it is 0.
    JumpUnless(usize),
    /// Reads the variables of a [`Transfer`].
    Read(usize),
    /// Writes the variables of a [`Transfer`].
    Write(usize),
}

/// A `READ` or a `WRITE`.
#[derive(Clone, Debug)]
pub(crate) struct Transfer {
    pub slots: Vec<usize>,
    pub location: Location,
}

/// A checked program, from [`compile`](crate::compile).
///
/// It does not borrow its source, and running does not change it, so threads can share one.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) code: Vec<Instruction>,
    /// By label: its position in the code.
    pub(crate) labels: Vec<usize>,
    pub(crate) transfers: Vec<Transfer>,
    pub(crate) slots: Slots,
}

impl Program {
    /// The names of the variables, as they are declared.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &str> {
        self.slots.names.iter().map(|name| name.as_str())
    }

    /// Runs the program with all variables 0, and gives their values at its end.
    ///
    /// # Errors
    ///
    /// Whatever the host fails a `READ` or `WRITE` with.
    pub fn run<H: Host + ?Sized>(&self, host: &mut H) -> Result<Variables<'_>, RunError<H::Error>> {
        let mut values = alloc::vec![false; self.slots.names.len()];
        let (mut stack, mut next) = (Vec::new(), 0);
        let pop =
            |stack: &mut Vec<bool>| stack.pop().expect("the code for an expression leaves a value");
        while let Some(&instruction) = self.code.get(next) {
            next += 1;
            match instruction {
                Instruction::Push(value) => stack.push(value),
                Instruction::Load(slot) => stack.push(values[slot]),
                Instruction::Store(slot) => values[slot] = pop(&mut stack),
                Instruction::Not => {
                    let operand = pop(&mut stack);
                    stack.push(!operand);
                }
                Instruction::Apply(operator) => {
                    let (right, left) = (pop(&mut stack), pop(&mut stack));
                    stack.push(match operator {
                        Operator::And => left && right,
                        Operator::Or => left || right,
                        Operator::Equ => left == right,
                    });
                }
                Instruction::JumpUnless(_) if pop(&mut stack) => {}
                Instruction::Jump(label) | Instruction::JumpUnless(label) => {
                    next = self.labels[label]
                }
                Instruction::Read(transfer) => {
                    let Transfer { slots, location } = &self.transfers[transfer];
                    let names: Vec<&str> =
                        slots.iter().map(|&slot| self.slots.names[slot].as_str()).collect();
                    let mut read = alloc::vec![false; slots.len()];
                    host.read(&names, &mut read)
                        .map_err(|error| RunError { location: location.clone(), error })?;
                    slots.iter().zip(read).for_each(|(&slot, value)| values[slot] = value);
                }
                Instruction::Write(transfer) => {
                    let Transfer { slots, location } = &self.transfers[transfer];
                    let written: Vec<bool> = slots.iter().map(|&slot| values[slot]).collect();
                    host.write(&written)
                        .map_err(|error| RunError { location: location.clone(), error })?;
                }
            }
        }
        Ok(Variables { slots: &self.slots, values })
    }
}

/// The variables of a [`Program`] at the end of a run.
#[derive(Clone)]
pub struct Variables<'program> {
    slots: &'program Slots,
    values: Vec<bool>,
}

impl<'program> Variables<'program> {
    /// The value of the variable `name`, in any case, if the program declares it.
    pub fn get(&self, name: &str) -> Option<bool> {
        self.slots.get(name).map(|slot| self.values[slot])
    }

    /// Each name and its value, in the order of the declaration.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&'program str, bool)> {
        self.slots.names.iter().map(|name| name.as_str()).zip(self.values.iter().copied())
    }
}

impl core::fmt::Debug for Variables<'_> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.debug_map().entries(self.iter()).finish()
    }
}

/// A `READ` or `WRITE` failed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{location}: {error}")]
#[non_exhaustive]
pub struct RunError<E> {
    /// The statement.
    pub location: Location,
    /// What the [`Host`] failed with.
    pub error: E,
}
