//! What names mean at a site. Each question costs a look-up, however many names there are.

use pml_certificate::{ConstantId, Former, NameId, Operator, SortId};

use crate::core::fits;
use crate::program::{Entity, Item, ModuleId, Program, Space};
use crate::proof::Context;
use crate::resolve::Site;

#[derive(Clone, Copy)]
pub struct Scope<'s> {
    program: &'s Program,
    module: ModuleId,
    item: &'s Item,
    pub site: &'s Site,
}

impl<'s> Scope<'s> {
    pub fn new<'p: 's>(cx: &Context<'p>, site: &'s Site) -> Self {
        Self { program: cx.program, module: cx.module, item: cx.item, site }
    }

    fn find(&self, space: Space, name: NameId) -> Option<Entity> {
        let found = self.program.namespaces.find_at(self.module, self.site.moment, (space, name));
        found.filter(|_| !self.site.locals.contains(&name))
    }

    /// The constant that a name stands for in a term, where a `def` comes before a `val`.
    fn constant(&self, name: &str) -> Option<ConstantId> {
        let Program { exprs, definitions, .. } = self.program;
        let name = exprs.find_name(name)?;
        match (self.find(Space::Definition, name), self.find(Space::Value, name)?) {
            (Some(Entity::Definition(index)), _)
                if fits(exprs.sort(definitions[index].expr), SortId::TERM) =>
            {
                None
            }
            (_, Entity::Value(constant)) => match exprs.former(constant)? {
                Former::Constant(id) => Some(id),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn can_name(&self, id: ConstantId) -> bool {
        self.constant(&self.program.constant(id).name) == Some(id)
    }

    /// Whether a new variable with this name would hide something.
    pub fn is_taken(&self, name: &str) -> bool {
        self.program.exprs.find_name(name).is_some_and(|name| {
            self.site.locals.contains(&name)
                || [Space::Value, Space::Definition].iter().any(|&it| self.find(it, name).is_some())
        })
    }

    /// The `def` and `type` items that can be named, in order.
    pub fn definitions(&self) -> Vec<usize> {
        let is_named = |&index: &usize| {
            let found = self.find(Space::Definition, self.program.definitions[index].name);
            matches!(found, Some(Entity::Definition(own)) if own == index)
        };
        (0..self.item.definitions).filter(is_named).collect()
    }

    /// The function that `::` is declared as, if all it does is to build a `Cons`.
    pub fn cons(&self) -> Option<ConstantId> {
        let (exprs, declared) =
            (&self.program.exprs, &self.program.modules[self.module.0].operators);
        let (Operator { name, is_macro, .. }, _) =
            declared.iter().rfind(|it| it.1.start < self.site.span.start && it.0.symbol == "::")?;
        let id = self.constant(name).filter(|_| !is_macro)?;
        let definition = self.program.constant(id).written?;
        let body = (0..4).try_fold(definition, |it, _| exprs.parts(it).first().copied())?;
        matches!(exprs.former(body)?, Former::Variant(label) if exprs.name(label) == "Cons")
            .then_some(id)
    }
}
