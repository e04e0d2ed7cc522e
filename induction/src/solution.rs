//! The result of a search as bytes: a table of terms, each after its arguments, then a proof or
//! an open case. All is in words of 4 bytes. Reading checks the shape and every index, so that
//! whoever walks the result cannot go astray. Whether the proof is right is not its concern.

use rustc_hash::FxHashMap;

use crate::{
    Arm, Cited, Clause, ConstructorId, FunctionId, Head, Lemma, Literal, Problem, Proof, Stuck,
    Term, Terms, Tree, TypeId, Use,
};

/// Far more splits than a search makes along one branch.
const MAX_DEPTH: u32 = 100;

pub fn write(terms: &Terms, result: &Result<Proof, Stuck>) -> Vec<u8> {
    let (numbers, table, words) = Default::default();
    let mut writer = Writer { terms, numbers, table, words };
    writer.words.push(u32::from(result.is_ok()));
    match result {
        Ok(proof) => {
            writer.list(&proof.lemmas, |writer, Lemma { clause, tree }| {
                writer.list(&clause.variables, Writer::term);
                writer.list(&clause.premises, Writer::literal);
                writer.literal(&clause.conclusion);
                writer.tree(tree);
            });
            writer.tree(&proof.tree);
        }
        Err(stuck) => {
            writer.list(&stuck.known, Writer::literal);
            writer.literal(&stuck.goal);
            writer.words.push(u32::from(stuck.is_out_of_steps));
        }
    }
    let count = writer.numbers.len() as u32;
    [count].into_iter().chain(writer.table).chain(writer.words).flat_map(u32::to_le_bytes).collect()
}

struct Writer<'t> {
    terms: &'t Terms,
    numbers: FxHashMap<Term, u32>,
    table: Vec<u32>,
    words: Vec<u32>,
}

impl Writer<'_> {
    fn list<T>(&mut self, items: &[T], mut each: impl FnMut(&mut Self, &T)) {
        self.words.push(items.len() as u32);
        items.iter().for_each(|item| each(self, item));
    }

    fn number(&mut self, term: Term) -> u32 {
        if let Some(&known) = self.numbers.get(&term) {
            return known;
        }
        let terms = self.terms;
        let arguments: Vec<u32> = terms.arguments(term).iter().map(|&it| self.number(it)).collect();
        self.table.extend(match terms.head(term) {
            Head::Variable(number, ty) => [0, number, ty.0],
            Head::Constructor(id) => [1, id.0, 0],
            Head::Call(id) => [2, id.0, 0],
            Head::Partial(id, ty) => [3, id.0, ty.0],
            Head::Apply(ty) => [4, 0, ty.0],
            Head::Sample(..) => unreachable!("only tests make samples"),
        });
        self.table.push(arguments.len() as u32);
        self.table.extend(arguments);
        let number = self.numbers.len() as u32;
        *self.numbers.entry(term).or_insert(number)
    }

    fn term(&mut self, term: &Term) {
        let number = self.number(*term);
        self.words.push(number);
    }

    fn literal(&mut self, literal: &Literal) {
        literal.sides.iter().for_each(|side| self.term(side));
        self.words.push(u32::from(literal.is_equation));
    }

    fn tree(&mut self, tree: &Tree) {
        self.words.push(u32::from(matches!(tree, Tree::Leaf { .. })));
        match tree {
            Tree::Leaf { uses, is_absurd } => {
                self.list(uses, |writer, Use { cited, arguments }| {
                    writer.words.extend(match *cited {
                        Cited::Itself => [0, 0],
                        Cited::Given(index) => [1, index as u32],
                        Cited::Lemma(index) => [2, index as u32],
                    });
                    writer.list(arguments, Self::term);
                });
                self.words.push(u32::from(*is_absurd));
            }
            // There is an arm for each constructor, in order.
            Tree::Split(subject, arms) => {
                self.term(subject);
                for arm in arms {
                    self.list(&arm.fields, Self::term);
                    self.tree(&arm.tree);
                }
            }
        }
    }
}

pub fn read(problem: &mut Problem<'_>, bytes: &[u8]) -> Option<Result<Proof, Stuck>> {
    let mut reader = Reader { problem, bytes, table: Vec::new(), lemmas: Vec::new() };
    for _ in 0..reader.word()? {
        let term = reader.entry()?;
        reader.table.push(term);
    }
    let result = if reader.flag()? { Ok(reader.proof()?) } else { Err(reader.stuck()?) };
    reader.bytes.is_empty().then_some(result)
}

struct Reader<'r, 'p> {
    problem: &'r mut Problem<'p>,
    bytes: &'r [u8],
    table: Vec<Term>,
    lemmas: Vec<Lemma>,
}

impl Reader<'_, '_> {
    fn word(&mut self) -> Option<u32> {
        let (word, rest) = self.bytes.split_first_chunk()?;
        self.bytes = rest;
        Some(u32::from_le_bytes(*word))
    }

    fn flag(&mut self) -> Option<bool> {
        self.word().filter(|&it| it <= 1).map(|it| it == 1)
    }

    fn list<T>(&mut self, mut each: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.word()?).map(|_| each(self)).collect()
    }

    fn entry(&mut self) -> Option<Term> {
        let (tag, id, ty) = (self.word()?, self.word()?, TypeId(self.word()?));
        let (arguments, theory) = (self.list(Self::term)?, self.problem.theory);
        theory.types.get(ty.0 as usize)?;
        let head = match tag {
            0 => Head::Variable(id, ty),
            1 => Head::Constructor(ConstructorId(id)),
            2 => Head::Call(FunctionId(id)),
            3 => Head::Partial(FunctionId(id), ty),
            4 => Head::Apply(ty),
            _ => return None,
        };
        theory.takes(head, arguments.len()).then(|| self.problem.terms.make(head, &arguments))
    }

    fn term(&mut self) -> Option<Term> {
        let number = self.word()?;
        self.table.get(number as usize).copied()
    }

    fn variable(&mut self) -> Option<Term> {
        self.term().filter(|&it| self.problem.terms.head(it).is_variable())
    }

    fn literal(&mut self) -> Option<Literal> {
        Some(Literal { sides: [self.term()?, self.term()?], is_equation: self.flag()? })
    }

    fn stuck(&mut self) -> Option<Stuck> {
        let (known, goal) = (self.list(Self::literal)?, self.literal()?);
        Some(Stuck { known, goal, is_out_of_steps: self.flag()? })
    }

    fn proof(&mut self) -> Option<Proof> {
        for _ in 0..self.word()? {
            let (variables, premises) = (self.list(Self::variable)?, self.list(Self::literal)?);
            let clause = Clause { variables, premises, conclusion: self.literal()? };
            let tree = self.tree(&clause, MAX_DEPTH)?;
            self.lemmas.push(Lemma { clause, tree });
        }
        let tree = self.tree(self.problem.goal, MAX_DEPTH)?;
        Some(Proof { lemmas: std::mem::take(&mut self.lemmas), tree })
    }

    fn tree(&mut self, own: &Clause, depth: u32) -> Option<Tree> {
        if self.flag()? {
            let uses = self.list(|reader| reader.used(own))?;
            return Some(Tree::Leaf { uses, is_absurd: self.flag()? });
        }
        let (subject, theory, depth) = (self.term()?, self.problem.theory, depth.checked_sub(1)?);
        let ty = theory.type_of(self.problem.terms.head(subject));
        let arm = |&constructor: &ConstructorId| {
            let fields = self.list(Self::variable)?;
            (fields.len() == theory.constructor(constructor).fields.len()).then_some(())?;
            Some(Arm { constructor, fields, tree: self.tree(own, depth)? })
        };
        let arms = theory.constructors_of(ty).iter().map(arm).collect::<Option<_>>()?;
        Some(Tree::Split(subject, arms))
    }

    fn used(&mut self, own: &Clause) -> Option<Use> {
        let (tag, index, arguments) = (self.word()?, self.word()? as usize, self.list(Self::term)?);
        let (cited, clause) = match tag {
            0 if !own.variables.is_empty() => (Cited::Itself, own),
            1 => (Cited::Given(index), self.problem.given.get(index)?),
            2 => (Cited::Lemma(index), &self.lemmas.get(index)?.clause),
            _ => return None,
        };
        (arguments.len() == clause.variables.len()).then_some(Use { cited, arguments })
    }
}
