//! Tree → instructions for a stack machine.

use crate::ast::{ExpressionId, ExpressionKind, Name, StatementId, StatementKind, Tree};
use crate::location::Locator;
use crate::names::Slots;
use crate::program::{Instruction, Program, Transfer};
use alloc::vec::Vec;

/// What is left to do. A list of these takes the place of recursion.
enum Task {
    Statement(StatementId),
    Expression(ExpressionId),
    Emit(Instruction),
    /// The label of this number is the next instruction.
    Label(usize),
}

/// Compiles a tree that has no faults.
pub fn program(source: &str, tree: &Tree<'_>, slots: Slots) -> Program {
    let slot = |name: &Name<'_>| slots.get(name.text).expect("every name has been checked");
    let (mut code, mut labels, mut transfers, mut locator) =
        (Vec::new(), Vec::new(), Vec::new(), Locator::new(source));
    // The last task is done first, so each node's parts go on in reverse.
    let mut tasks: Vec<Task> = statements(&tree.body).collect();
    while let Some(task) = tasks.pop() {
        match task {
            Task::Emit(instruction) => code.push(instruction),
            Task::Label(label) => labels[label] = code.len(),
            Task::Expression(id) => match tree[id].kind {
                ExpressionKind::Constant(value) => code.push(Instruction::Push(value)),
                ExpressionKind::Variable(ref name) => code.push(Instruction::Load(slot(name))),
                ExpressionKind::Not(operand) => {
                    tasks.extend([Task::Emit(Instruction::Not), Task::Expression(operand)])
                }
                ExpressionKind::Binary(left, operator, right) => {
                    let apply = Task::Emit(Instruction::Apply(operator));
                    tasks.extend([apply, Task::Expression(right), Task::Expression(left)]);
                }
            },
            Task::Statement(id) => match &tree[id].kind {
                StatementKind::Assign { target, value } => {
                    tasks.extend([
                        Task::Emit(Instruction::Store(slot(target))),
                        Task::Expression(*value),
                    ]);
                }
                kind @ (StatementKind::Read(names) | StatementKind::Write(names)) => {
                    let is_read = matches!(kind, StatementKind::Read(_));
                    code.push(if is_read { Instruction::Read } else { Instruction::Write }(
                        transfers.len(),
                    ));
                    let location = locator.locate(tree[id].span.clone());
                    transfers.push(Transfer { slots: names.iter().map(slot).collect(), location });
                }
                StatementKind::If { condition, then, otherwise } => {
                    let (middle, end) = (labels.len(), labels.len() + 1);
                    labels.extend([0, 0]);
                    tasks.push(Task::Label(end));
                    tasks.extend(statements(otherwise));
                    tasks.extend([Task::Label(middle), Task::Emit(Instruction::Jump(end))]);
                    tasks.extend(statements(then));
                    tasks.extend([
                        Task::Emit(Instruction::JumpUnless(middle)),
                        Task::Expression(*condition),
                    ]);
                }
            },
        }
    }
    Program { code, labels, transfers, slots }
}

fn statements(ids: &[StatementId]) -> impl Iterator<Item = Task> {
    ids.iter().rev().copied().map(Task::Statement)
}
