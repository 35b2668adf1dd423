//! From a program to [`Code`] for one question about it.

mod expressions;
mod liveness;
mod notes;
mod retirement;
mod statements;

use rustc_hash::FxHashMap;
use surmise_core::{Budget, NodeId, Place, Stop};
use surmise_solve::Groups;

use self::retirement::Retirement;
use crate::code::*;
use crate::engine::Fault;
use crate::number::{Values, Word};
use crate::program::{Expr, Function, FunctionId, Program, Slot, Type};

/// What a run is to answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Question {
    /// The variables of `main`, where it ends.
    Variables,
    /// One of the program's shown expressions.
    Shown(usize),
    /// All the shown expressions at once. None of them draws, calls or can fail.
    AllShown,
    /// The result of a function without parameters, called alone inside a query.
    Function(FunctionId),
    /// The variables that the query with this keyword sets, where it ends.
    Query(Place),
}

/// What the code tells besides its answers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Telling {
    Nothing,
    /// The values for hints and hovers.
    Beliefs,
    /// The draws, assignments and observations.
    Steps,
    /// The same, and an observation that fails blocks nothing.
    StepsUnobserved,
}

pub enum Failure {
    Stop(Stop),
    /// A constant has no value.
    Constant(Place, Fault, Box<Values>),
}

pub fn compile(
    program: &Program,
    question: Question,
    telling: Telling,
    budget: &Budget,
) -> Result<Code, Failure> {
    let mut compiler = Compiler {
        program,
        question,
        telling,
        budget,
        code: Code {
            ops: Vec::new(),
            places: Vec::new(),
            live: Groups::default(),
            registers: Vec::new(),
            values: Values::default(),
            arguments: Groups::default(),
            routines: Vec::new(),
            queries: Vec::new(),
            sites: Vec::new(),
            answers: Vec::new(),
            statements: Vec::new(),
            arms: Vec::new(),
            observations: Vec::new(),
        },
        literals: FxHashMap::default(),
        is_literal: Vec::new(),
        constants: Vec::new(),
        routines: FxHashMap::default(),
        sites: FxHashMap::default(),
        first_fault: None,
        scope: Scope::of(program.main, 0, program[program.main].at),
    };
    compiler.constants()?;
    compiler.root();
    let mut next = 1;
    while next < compiler.code.routines.len() {
        budget.spend(compiler.code.ops.len() / next).map_err(Failure::Stop)?;
        compiler.open(next);
        compiler.note_parameters();
        compiler.body();
        next += 1;
    }
    let live = liveness::live_registers(&compiler.code, &compiler.is_literal, budget);
    Ok(Code { live: live.map_err(Failure::Stop)?, ..compiler.code })
}

struct Compiler<'c> {
    program: &'c Program,
    question: Question,
    telling: Telling,
    budget: &'c Budget,
    code: Code,
    literals: FxHashMap<Word, Register>,
    /// For each register.
    is_literal: Vec<bool>,
    constants: Vec<Register>,
    routines: FxHashMap<FunctionId, RoutineId>,
    sites: FxHashMap<Place, SiteId>,
    /// The first operation on known values that failed, and so was left for the run.
    first_fault: Option<(Place, Fault)>,
    scope: Scope,
}

/// Where in the program the compiler is.
struct Scope {
    function: FunctionId,
    variables: Register,
    /// Any place in the same unit.
    unit: Place,
    is_root: bool,
    loops: usize,
    queries: usize,
    /// Where `return` goes in place of leaving the function.
    detour: Option<Detour>,
    retirement: Option<Retirement>,
    /// The value of the assignment that is being compiled.
    assigned: Option<NodeId>,
}

struct Detour {
    /// Is set on the way, if a `return` is to follow.
    flag: Option<Register>,
    label: Label,
}

impl Scope {
    fn of(function: FunctionId, variables: Register, unit: Place) -> Self {
        let (loops, queries, detour, retirement, assigned) = (0, 0, None, None, None);
        Self {
            function,
            variables,
            unit,
            is_root: false,
            loops,
            queries,
            detour,
            retirement,
            assigned,
        }
    }
}

/// The jumps that wait for their target.
#[derive(Default)]
struct Label(Vec<Pc>);

impl<'c> Compiler<'c> {
    fn constants(&mut self) -> Result<(), Failure> {
        for constant in &self.program.constants {
            self.scope.unit = constant.at;
            let value = self.value(&constant.value);
            if constant.is_int {
                self.require_integer(value, constant.value.at);
            }
            if let Some((at, fault)) = self.first_fault.take() {
                return Err(Failure::Constant(at, fault, Box::new(self.code.values.clone())));
            }
            self.constants.push(value);
        }
        Ok(())
    }

    fn root(&mut self) {
        let main = &self.program[self.program.main];
        self.add_routine(self.program.main);
        self.open(0);
        self.scope.is_root = true;
        match self.question {
            Question::Variables => {
                self.code.answers =
                    main.variables.iter().map(|it| (it.name.to_string(), it.ty)).collect();
                self.scope.retirement = Some(Retirement::of_variables(main));
                self.body();
            }
            Question::AllShown => {
                let shown = &self.program.shown;
                self.code.answers =
                    shown.iter().map(|it| (it.text.clone(), self.type_of(&it.value))).collect();
                self.scope.retirement = Some(Retirement::of_shown(main, shown));
                self.body();
            }
            Question::Query(_) => self.body(),
            Question::Shown(index) => {
                let shown = &self.program.shown[index];
                self.scope.detour = Some(Detour { flag: None, label: Label::default() });
                self.block(&main.body);
                let returns = self.scope.detour.take().map(|detour| detour.label);
                self.land(returns.unwrap_or_default());
                let value = self.value(&shown.value);
                self.answer(shown.text.clone(), self.type_of(&shown.value), value);
                self.leave(main.at.node);
            }
            Question::Function(id) => {
                let function = &self.program[id];
                self.scope.unit = function.at;
                self.query(function.at.node, &[], |compiler| {
                    let result = compiler.call(id, &[], function.at.node);
                    if let Some(ty) = function.result {
                        compiler.answer(format!("{}()", function.name), ty, result);
                    }
                });
                self.leave(function.at.node);
            }
        }
    }

    fn answer(&mut self, name: String, ty: Type, value: Register) {
        self.code.answers.push((name, ty));
        self.emit(Op::Report { answer: 0, value }, self.scope.unit.node);
    }

    fn add_routine(&mut self, function: FunctionId) -> RoutineId {
        let variables = self.code.registers.len() as Register;
        for _ in &self.program[function].variables {
            self.temporary();
        }
        self.code.routines.push(Routine { function, entry: 0, variables });
        self.code.routines.len() as RoutineId - 1
    }

    fn routine(&mut self, function: FunctionId) -> RoutineId {
        if let Some(&routine) = self.routines.get(&function) {
            return routine;
        }
        let routine = self.add_routine(function);
        self.routines.insert(function, routine);
        routine
    }

    fn open(&mut self, routine: usize) {
        let Routine { function, variables, .. } = self.code.routines[routine];
        self.scope = Scope::of(function, variables, self.program[function].at);
        // Nothing may jump to an entry, so it gets an instruction of its own.
        self.code.routines[routine].entry = self.emit(Op::Nothing, self.scope.unit.node);
    }

    fn body(&mut self) {
        self.block(&self.function().body);
        self.leave(self.scope.unit.node);
    }

    fn function(&self) -> &'c Function {
        &self.program[self.scope.function]
    }

    fn type_of(&self, expr: &Expr) -> Type {
        self.program.type_of(self.scope.function, expr)
    }

    fn place(&self, node: NodeId) -> Place {
        Place { node, ..self.scope.unit }
    }

    fn variable(&self, slot: Slot) -> Register {
        self.scope.variables + slot.0
    }

    fn temporary(&mut self) -> Register {
        self.code.registers.push(Word::ZERO);
        self.is_literal.push(false);
        self.code.registers.len() as Register - 1
    }

    fn literal(&mut self, word: Word) -> Register {
        *self.literals.entry(word).or_insert_with(|| {
            self.code.registers.push(word);
            self.is_literal.push(true);
            self.code.registers.len() as Register - 1
        })
    }

    fn known(&self, register: Register) -> Option<Word> {
        self.is_literal[register as usize].then(|| self.code.registers[register as usize])
    }

    fn here(&self) -> Pc {
        self.code.ops.len() as Pc
    }

    fn emit(&mut self, op: Op, at: NodeId) -> Pc {
        self.code.ops.push(op);
        self.code.places.push(self.place(at));
        self.here() - 1
    }

    /// Emits a jump of any kind. Its target is filled in when `label` lands.
    fn emit_to(&mut self, label: &mut Label, op: Op, at: NodeId) {
        label.0.push(self.emit(op, at));
    }

    fn land(&mut self, label: Label) {
        self.land_at(label, self.here());
    }

    fn land_at(&mut self, label: Label, target: Pc) {
        for jump in label.0 {
            if let Op::Jump(to) | Op::JumpIf { to, .. } | Op::Choose { otherwise: to, .. } =
                &mut self.code.ops[jump as usize]
            {
                *to = target;
            }
        }
    }
}
