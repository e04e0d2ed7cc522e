//! Builds modules from a small notation, with no checker. `rules.txt` describes the notation.

use std::collections::HashMap;
use std::fmt;

use pml_certificate::*;
use serde_json::{Value, json};

const ABBREVIATIONS: [(&str, &str); 13] = [
    ("u", "(record)"),
    ("U", "(exact)"),
    ("A", "(sum A U)"),
    ("B", "(sum B U)"),
    ("a", "(tag A u)"),
    ("b", "(tag B u)"),
    ("id", "(fun x x)"),
    ("call", "(Apply id u)"),
    ("m", "ModeParameter"),
    ("tot", "Total"),
    ("cls", "Classical"),
    ("par", "Partial"),
    ("inf", "Infinity"),
];

#[derive(Clone, Debug)]
pub enum Tree {
    Word(String),
    List(Vec<Tree>),
}

pub fn parse(text: &str) -> Vec<Tree> {
    let spaced =
        text.replace('(', " ( ").replace(')', " ) ").replace('[', " ( list ").replace(']', " ) ");
    let mut stack = vec![Vec::new()];
    for token in spaced.split_whitespace() {
        let tree = match token {
            "(" => {
                stack.push(Vec::new());
                continue;
            }
            ")" => Tree::List(stack.pop().unwrap()),
            word => Tree::Word(word.into()),
        };
        stack.last_mut().expect(text).push(tree);
    }
    assert_eq!(stack.len(), 1, "unbalanced: {text}");
    stack.pop().unwrap()
}

impl fmt::Display for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Tree::Word(word) => out.write_str(word),
            Tree::List(parts) => {
                write!(out, "({})", parts.iter().map(Tree::to_string).collect::<Vec<_>>().join(" "))
            }
        }
    }
}

impl Tree {
    fn word(&self) -> &str {
        match self {
            Tree::Word(word) => word,
            Tree::List(_) => panic!("expected a word, found {self:?}"),
        }
    }
}

#[derive(Default)]
pub struct Assembler {
    pub module: Module,
    bound: Vec<(String, SortId)>,
}

fn intern<T: PartialEq>(table: &mut Vec<T>, value: T) -> u32 {
    table.iter().position(|it| *it == value).unwrap_or_else(|| {
        table.push(value);
        table.len() - 1
    }) as u32
}

impl Assembler {
    /// Four constants and a `check`, with no proofs: the kernel takes earlier items as given.
    pub fn with_constants() -> Self {
        let mut this = Self::default();
        this.value("(Arrow m U U)", "id", Purity::Pure, "");
        this.value("(Arrow m U U)", "id", Purity::Classical, "");
        this.value("U", "call", Purity::Classical, "");
        this.value("U", "call", Purity::Pure, "");
        let claim = Claim::Inclusion { left: this.expr("U"), right: this.expr("U") };
        this.item(claim, "");
        this
    }

    /// The same, each proved by a hole, for a certificate that is checked whole.
    pub fn with_constants_under_holes() -> Self {
        let mut this = Self::with_constants();
        let claims = [
            "Typing id m (Arrow m U U)",
            "Typing id cls (Arrow cls U U)",
            "Typing call cls U",
            "Typing call m U",
            "Subtype U U",
        ];
        for (index, claim) in claims.into_iter().enumerate() {
            this.module.items[index].proof = this.proof(&format!("Hole ({claim})"));
        }
        this
    }

    pub fn value(&mut self, ty: &str, term: &str, purity: Purity, proof: &str) {
        let claim = Claim::Value { ty: self.expr(ty), term: self.expr(term), purity };
        self.item(claim, proof);
    }

    pub fn item(&mut self, claim: Claim, proof: &str) {
        let (name, proof) = (format!("c{}", self.module.items.len()), self.proof(proof));
        self.module.items.push(Item {
            name,
            claim,
            proof,
            position: Position::default(),
            positions: vec![],
        });
    }

    pub fn certificate(&self) -> Certificate {
        Certificate { modules: vec![SealedModule::seal(self.module.clone())] }
    }

    pub fn proof(&mut self, text: &str) -> Vec<Step> {
        let (mut steps, mut labels) = (Vec::new(), HashMap::new());
        for line in text.split(';').filter(|line| !line.trim().is_empty()) {
            let mut words = parse(line);
            let is_named = matches!(words.get(1), Some(Tree::Word(it)) if it == "=");
            let name: Vec<Tree> = words.drain(..if is_named { 2 } else { 0 }).collect();
            if words[0].word() == "var" {
                steps.extend(self.proof(&format!("Hole (In u (ex x {} U))", words[1].word())));
                steps.push(Step::ExistsElim { typing: StepId(steps.len() as u32 - 1) });
                continue;
            }
            labels.insert("@".into(), steps.len().wrapping_sub(1));
            let arguments: Vec<Value> =
                words[1..].iter().map(|it| self.argument(it, &labels)).collect();
            labels.extend(name.first().map(|name| (format!("@{name}"), steps.len())));
            let rule = words[0].word();
            let step = if arguments.is_empty() { json!(rule) } else { json!({rule: arguments}) };
            steps.push(serde_json::from_str(&step.to_string()).expect(line));
        }
        steps
    }

    fn argument(&mut self, tree: &Tree, labels: &HashMap<String, usize>) -> Value {
        match tree {
            Tree::Word(word) if word == "-" => Value::Null,
            Tree::Word(word) if word.starts_with('@') => json!(labels[word]),
            Tree::Word(word) if word.parse::<u32>().is_ok() => json!(word.parse::<u32>().unwrap()),
            Tree::Word(word) if word.starts_with(':') => json!(word[1..]),
            Tree::List(parts) if ["Witness", "Value"].contains(&parts[0].word()) => {
                json!({parts[0].word(): self.argument(&parts[1], labels)})
            }
            Tree::List(parts) if parts[0].word() == "list" => {
                parts[1..].iter().map(|it| self.argument(it, labels)).collect()
            }
            _ => json!(self.build(tree).0),
        }
    }

    pub fn expr(&mut self, text: &str) -> ExprId {
        self.build(&parse(text)[0])
    }

    pub fn add(&mut self, former: Former, parts: &[ExprId]) -> ExprId {
        ExprId(intern(&mut self.module.expressions, Expression { former, parts: parts.into() }))
    }

    /// Letters for base sorts, with `>` for arrows, to the right; `^` is an arrow in a domain.
    fn sort(&mut self, text: &str) -> SortId {
        match text.split_once('>').or(text.split_once('^')) {
            Some((from, to)) => {
                let arrow = (self.sort(from), self.sort(to));
                SortId(SortId::BASE_COUNT + intern(&mut self.module.sorts, arrow))
            }
            None => SortId("itsokmf".find(text).expect(text) as u32),
        }
    }

    fn name(&mut self, tree: &Tree) -> NameId {
        NameId(intern(&mut self.module.names, tree.word().to_owned()))
    }

    fn lambda(
        &mut self,
        name: &Tree,
        from: &str,
        to: &str,
        body: impl FnOnce(&mut Self) -> ExprId,
    ) -> ExprId {
        let (from, to) = (self.sort(from), self.sort(to));
        let sort = SortId(SortId::BASE_COUNT + intern(&mut self.module.sorts, (from, to)));
        self.bound.push((name.word().into(), from));
        let body = body(self);
        self.bound.pop();
        self.add(Former::Abstraction(sort), &[body])
    }

    fn row(&mut self, entries: &[Tree], width: usize) -> LabelsId {
        let labels = entries.chunks(width).map(|entry| self.name(&entry[0])).collect();
        LabelsId(intern(&mut self.module.labels, labels))
    }

    fn word(&mut self, word: &str) -> ExprId {
        if let Some(index) = self.bound.iter().rev().position(|it| it.0 == word) {
            return self
                .add(Former::Bound(index as u32, self.bound[self.bound.len() - 1 - index].1), &[]);
        }
        if let Some((_, text)) = ABBREVIATIONS.iter().find(|it| it.0 == word) {
            return self.expr(text);
        }
        let digits =
            word[1..].find(|it: char| !it.is_ascii_digit()).map_or(word.len(), |it| it + 1);
        let former = match (&word[..1], word[1..digits].parse::<u32>()) {
            ("$", Ok(number)) => Former::Free(number, self.sort(&word[digits..])),
            ("%", Ok(index)) => Former::Bound(index, self.sort(&word[digits..])),
            ("c", Ok(item)) => Former::Constant(ConstantId(intern(
                &mut self.module.constants,
                Constant { import: None, item },
            ))),
            _ => serde_json::from_value(json!(word)).expect(word),
        };
        self.add(former, &[])
    }

    fn build(&mut self, tree: &Tree) -> ExprId {
        let (head, rest) = match tree {
            Tree::Word(word) => return self.word(word),
            Tree::List(parts) => (parts[0].word(), &parts[1..]),
        };
        let last = |this: &mut Self| this.build(&rest[rest.len() - 1]);
        let (former, parts): (Former, Vec<ExprId>) = match head {
            "lam" => return self.lambda(&rest[0], rest[1].word(), rest[2].word(), last),
            "In" => (Former::Typing, vec![self.build(&rest[0]), self.expr("tot"), last(self)]),
            "fun" => (Former::Function, vec![self.lambda(&rest[0], "i", "t", last)]),
            "rec" => (
                Former::Recursive,
                vec![self.lambda(&rest[0], "i", "i>t", |it| it.lambda(&rest[1], "i", "t", last))],
            ),
            "save" => (Former::Save, vec![self.lambda(&rest[0], "s", "t", last)]),
            "all" => (Former::Forall, vec![self.lambda(&rest[0], rest[1].word(), "o", last)]),
            "ex" => (Former::Exists, vec![self.lambda(&rest[0], rest[1].word(), "o", last)]),
            "mu" => (Former::Mu, vec![self.build(&rest[0]), self.lambda(&rest[1], "o", "o", last)]),
            "nu" => (Former::Nu, vec![self.build(&rest[0]), self.lambda(&rest[1], "o", "o", last)]),
            "tag" => (Former::Variant(self.name(&rest[0])), vec![last(self)]),
            "proj" => (Former::Project(self.name(&rest[0])), vec![last(self)]),
            "print" => (Former::Print(self.name(&rest[0])), vec![]),
            "branch" => {
                (Former::Branch(self.name(&rest[0])), vec![self.build(&rest[1]), last(self)])
            }
            "case" => {
                let (arms, other) = rest[1..].as_chunks::<3>();
                let mut parts = vec![self.build(&rest[0])];
                parts.extend(
                    arms.iter().map(|[_, x, body]| self.lambda(x, "i", "t", |it| it.build(body))),
                );
                parts.extend(other.iter().map(|it| self.build(it)));
                let former = if other.is_empty() { Former::Case } else { Former::CaseElse };
                (former(self.row(arms.as_flattened(), 3)), parts)
            }
            "record" | "exact" | "open" | "sum" => {
                let formers = [
                    Former::Record,
                    Former::RecordType,
                    Former::OpenRecordType,
                    Former::VariantType,
                ];
                let former = formers
                    [["record", "exact", "open", "sum"].iter().position(|&it| it == head).unwrap()];
                (
                    former(self.row(rest, 2)),
                    rest.chunks(2).map(|entry| self.build(&entry[1])).collect(),
                )
            }
            _ => (
                serde_json::from_value(json!(head)).expect(head),
                rest.iter().map(|it| self.build(it)).collect(),
            ),
        };
        self.add(former, &parts)
    }
}
