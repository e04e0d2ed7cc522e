//! The types and functions that a problem speaks of. All are monomorphic, and none has a name.

use crate::Head;

/// A position in [`Theory::types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeId(pub u32);

/// A position in [`Theory::constructors`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConstructorId(pub u32);

/// A position in [`Theory::functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunctionId(pub u32);

/// A type.
#[derive(Clone, Debug, Hash)]
pub enum Type {
    /// A type variable: nothing is known of its values.
    Opaque,
    /// Finite values, built with these constructors.
    Data(Vec<ConstructorId>),
    /// Total functions, from the first type to the second.
    Function(TypeId, TypeId),
}

/// One way to build a value of a data type.
#[derive(Clone, Debug, Hash)]
pub struct Constructor {
    /// The type that it builds.
    pub ty: TypeId,
    /// The types that it takes.
    pub fields: Vec<TypeId>,
}

/// A total function.
#[derive(Clone, Debug, Hash)]
pub struct Function {
    /// The types that it takes.
    pub parameters: Vec<TypeId>,
    /// The type that it gives.
    pub result: TypeId,
    /// None if the definition is not known.
    pub body: Option<Body>,
    /// Where a proof may mention it.
    pub mention: Mention,
}

/// Where a proof may mention a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mention {
    /// Nowhere: it has no name where the proof stands.
    Never,
    /// In terms that come from the goal.
    AsFound,
    /// On any arguments of the right types.
    Freely,
}

/// The definition of a function.
#[derive(Clone, Debug, Hash)]
pub enum Body {
    /// Counts the parameters first, then the fields of each enclosing arm, from the outside in.
    Local(usize),
    /// A head on its arguments.
    Node(Head, Vec<Body>),
    /// A subject, and its arms. Evaluation is stuck on a constructor that has none.
    Case(Box<Body>, Vec<(ConstructorId, Body)>),
}

/// Everything that terms refer to.
#[derive(Clone, Debug, Default, Hash)]
pub struct Theory {
    /// By [`TypeId`].
    pub types: Vec<Type>,
    /// By [`ConstructorId`].
    pub constructors: Vec<Constructor>,
    /// By [`FunctionId`].
    pub functions: Vec<Function>,
}

impl Theory {
    /// Looks up a type.
    pub fn ty(&self, id: TypeId) -> &Type {
        &self.types[id.0 as usize]
    }

    /// Looks up a constructor.
    pub fn constructor(&self, id: ConstructorId) -> &Constructor {
        &self.constructors[id.0 as usize]
    }

    /// Looks up a function.
    pub fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id.0 as usize]
    }

    /// Empty for a type that is not data.
    pub fn constructors_of(&self, ty: TypeId) -> &[ConstructorId] {
        match self.ty(ty) {
            Type::Data(constructors) => constructors,
            Type::Opaque | Type::Function(..) => &[],
        }
    }

    /// The type of any term with this head.
    pub fn type_of(&self, head: Head) -> TypeId {
        match head {
            Head::Constructor(id) => self.constructor(id).ty,
            Head::Call(id) => self.function(id).result,
            Head::Variable(_, ty)
            | Head::Partial(_, ty)
            | Head::Apply(ty)
            | Head::Sample(_, ty) => ty,
        }
    }

    /// Whether a head can stand on so many arguments.
    pub(crate) fn takes(&self, head: Head, count: usize) -> bool {
        let parameters =
            |id: FunctionId| self.functions.get(id.0 as usize).map(|it| it.parameters.len());
        match head {
            Head::Variable(..) | Head::Sample(..) => count == 0,
            Head::Constructor(id) => {
                self.constructors.get(id.0 as usize).is_some_and(|it| it.fields.len() == count)
            }
            Head::Call(id) => parameters(id) == Some(count),
            Head::Partial(id, _) => parameters(id) > Some(count),
            Head::Apply(_) => count == 2,
        }
    }

    pub(crate) fn can_mention(&self, head: Head) -> bool {
        head.function().is_none_or(|id| self.function(id).mention != Mention::Never)
    }

    /// The head of a partial application that has got its `count`-th argument, and has type `ty`.
    pub(crate) fn applied(&self, function: FunctionId, count: usize, ty: TypeId) -> Head {
        match count == self.function(function).parameters.len() {
            true => Head::Call(function),
            false => Head::Partial(function, ty),
        }
    }

    /// The other constructor of a type that has just two, both with no field.
    pub(crate) fn opposite(&self, head: Head) -> Option<Head> {
        let is_bare = |id: ConstructorId| self.constructor(id).fields.is_empty();
        match (head, self.constructors_of(self.type_of(head))) {
            (Head::Constructor(own), &[first, second]) if is_bare(first) && is_bare(second) => {
                Some(Head::Constructor(if own == first { second } else { first }))
            }
            _ => None,
        }
    }

    /// Whether a value of `outer` can have one of `inner` strictly inside it.
    pub fn contains(&self, outer: TypeId, inner: TypeId) -> bool {
        let (mut seen, mut next) = (vec![outer], 0);
        while let Some(&ty) = seen.get(next) {
            next += 1;
            for &field in
                self.constructors_of(ty).iter().flat_map(|&it| &self.constructor(it).fields)
            {
                if field == inner {
                    return true;
                }
                if !seen.contains(&field) {
                    seen.push(field);
                }
            }
        }
        false
    }

    /// These functions and those that they call, callers first.
    pub(crate) fn reachable(&self, mut functions: Vec<FunctionId>) -> Vec<FunctionId> {
        let mut next = 0;
        while let Some(&function) = functions.get(next) {
            next += 1;
            let mut pending: Vec<&Body> = self.function(function).body.iter().collect();
            while let Some(body) = pending.pop() {
                match body {
                    Body::Local(_) => {}
                    Body::Node(head, arguments) => {
                        functions.extend(head.function().filter(|it| !functions.contains(it)));
                        pending.extend(arguments);
                    }
                    Body::Case(subject, arms) => {
                        pending.push(subject);
                        pending.extend(arms.iter().map(|(_, arm)| arm));
                    }
                }
            }
        }
        functions
    }
}
