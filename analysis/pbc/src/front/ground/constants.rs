//! Ground constants, and the laws that their kinds stand for.

use std::rc::Rc;

use surmise_core::{Name, Stop};

use super::domain::{Domain, combination, combinations};
use super::{Grounder, Member, Tables, Value};
use crate::description::{Constant, Description, Head, Kind, Law, Time};
use crate::formula::{Atom, ConstantId, Formula};
use crate::front::kinds::Implied;
use crate::front::meter::{Overrun, amount};
use crate::front::names::{FALSE, FamilyId, NONE};
use crate::front::term::{Term, TermKind};

/// With its head and its place among the formulas.
pub(super) const BYTES_PER_LAW: usize = size_of::<Law>() + 24;

impl Grounder<'_> {
    /// The ground constant that a term names, unless an argument is outside its sort.
    pub fn member(&mut self, term: &Term) -> Result<Option<Member>, Stop> {
        let TermKind::Constant(family, arguments, _) = &term.kind else { return Ok(None) };
        let mut number = 0u64;
        for (argument, &sort) in arguments.iter().zip(&self.model.families[*family].arguments) {
            let domain = self.domain(sort)?;
            let Some(index) = self.value(argument)?.and_then(|it| domain.index_of(it)) else {
                return Ok(None);
            };
            let before = number.checked_mul(domain.len());
            number = before.and_then(|it| it.checked_add(index)).ok_or(Stop::Memory)?;
        }
        Ok(Some((*family, number)))
    }

    pub fn member_count(&mut self, family: FamilyId) -> Result<u64, Stop> {
        Ok(combinations(&self.each_domain(&self.model.families[family].arguments)?))
    }

    pub fn member_name(&mut self, (family, number): Member) -> Result<Name, Stop> {
        let domains = self.each_domain(&self.model.families[family].arguments)?;
        self.applied(&self.model.names.families[family].name.text, &combination(&domains, number))
    }

    pub(super) fn constant(
        &mut self,
        term: &Term,
    ) -> Result<Option<(ConstantId, Rc<Domain>)>, Stop> {
        let Some((family, number)) = self.member(term)? else { return Ok(None) };
        let domain = self.domain(self.model.families[family].domain)?;
        Ok(Some((self.firsts[family] + number as ConstantId, domain)))
    }

    pub(super) fn atom(&mut self, constant: &Term, value: Value) -> Result<Option<Atom>, Stop> {
        let Some((constant, domain)) = self.constant(constant)? else { return Ok(None) };
        Ok(domain.index_of(value).map(|it| Atom { constant, value: it as u32 }))
    }

    pub(super) fn constants(
        &mut self,
        tables: &Tables,
        to: &mut Description,
    ) -> Result<(), Overrun> {
        let families = 0..self.model.families.len();
        // All are weighed before any is made.
        let (mut count, mut bytes) = (0, 0);
        for family in families.clone() {
            self.weigh(family, &mut count, &mut bytes).map_err(|it| self.too_large(family, it))?;
        }
        to.constants.reserve_exact(count as usize);
        for family in families.clone() {
            self.add_family(family, tables, to).map_err(|it| self.too_large(family, it))?;
        }
        for family in families {
            self.implied_laws(family, to).map_err(|it| self.too_large(family, it))?;
        }
        Ok(())
    }

    fn weigh(&mut self, family: FamilyId, count: &mut u64, bytes: &mut u64) -> Result<(), Stop> {
        let members = self.member_count(family)?;
        let values = self.domain(self.model.families[family].domain)?.len();
        let atoms = members.saturating_mul(values);
        let has_laws = self.model.names.families[family].class.implies.is_some();
        let parts = [
            (members, size_of::<Constant>()),
            (values, size_of::<Name>()),
            (atoms, if has_laws { BYTES_PER_LAW } else { size_of::<Atom>() }),
        ];
        for (number, each) in parts {
            *bytes = bytes.saturating_add(number.saturating_mul(each as u64));
        }
        self.firsts.push(*count as ConstantId);
        *count = count.saturating_add(members);
        if u32::try_from(values.max(*count)).is_err() {
            return Err(Stop::Memory);
        }
        self.meter.reserve(*bytes, 1)
    }

    fn too_large(&mut self, family: FamilyId, stop: Stop) -> Overrun {
        let (declared, sorts) = (&self.model.names.families[family], &self.model.families[family]);
        let size = |&sort: &usize| Some(self.domains[sort].as_ref()?.len());
        let members =
            sorts.arguments.iter().try_fold(1, |all, it| Some(size(it)?.saturating_mul(all)));
        let name = &declared.name.text;
        let cause = match (members, size(&sorts.domain).map(amount)) {
            (Some(1), Some(values)) => format!("the constant `{name}` has {values} values"),
            (Some(members), Some(values)) => {
                format!(
                    "`{name}` stands for {} constants with {values} values each",
                    amount(members)
                )
            }
            _ => format!("the sorts of `{name}` have too many objects"),
        };
        Overrun { stop, at: declared.at, cause }
    }

    fn add_family(
        &mut self,
        family: FamilyId,
        tables: &Tables,
        to: &mut Description,
    ) -> Result<(), Stop> {
        let declared = &self.model.names.families[family];
        let (at, kind) = (declared.at, declared.class.kind);
        let domain = self.domain(self.model.families[family].domain)?;
        let text = |index| self.meter.spend(1).and_then(|()| self.text(domain.get(index)));
        let values: Rc<[Name]> = (0..domain.len()).map(text).collect::<Result<_, _>>()?;
        let idle = [NONE, FALSE].into_iter().find_map(|it| domain.index_of(Value::Object(it)));
        let idle = idle.filter(|_| kind.is_action()).unwrap_or(0) as u32;
        for number in 0..self.member_count(family)? {
            self.meter.spend(1)?;
            if kind == Kind::Action {
                self.idle.push(Atom { constant: to.constants.len() as ConstantId, value: idle });
            }
            let name = self.member_name((family, number))?;
            let table = tables.get(&(family, number));
            let chances = table.map(|it| it.chances.clone());
            let (values, chances) = (values.clone(), chances.unwrap_or_default());
            to.constants.push(Constant {
                name,
                at,
                kind,
                values,
                idle,
                attributes: Vec::new(),
                chances,
                table_at: table.map(|it| it.at),
            });
        }
        Ok(())
    }

    fn implied_laws(&mut self, family: FamilyId, to: &mut Description) -> Result<(), Stop> {
        let declared = &self.model.names.families[family];
        let Some(implied) = declared.class.implies else { return Ok(()) };
        let (first, count) = (self.firsts[family], self.member_count(family)? as ConstantId);
        for constant in first..first + count {
            for atom in to.atoms_of(constant) {
                self.meter.spend(1)?;
                let time = match implied {
                    Implied::Inertial => Time::After(self.formulas.atom(atom)),
                    Implied::Exogenous => Time::Action,
                    Implied::FalseByDefault if to.value(atom) == "false" => Time::Static,
                    Implied::FalseByDefault => continue,
                };
                let (head, body) = (Head::Choice(vec![atom]), Formula::TRUE);
                self.meter.push(&mut to.laws, Law { at: declared.at, time, head, body })?;
            }
        }
        let Some(action) = self.model.families[family].action else { return Ok(()) };
        // Its first arguments are its action's, so the attributes of one action are neighbours.
        let actions = self.member_count(action)? as ConstantId;
        for number in 0..count {
            let owner = self.firsts[action] + number / (count / actions);
            to.constants[owner as usize].attributes.push(first + number);
            let idle = [first + number, owner]
                .map(|constant| self.formulas.atom(Atom { constant, value: to[constant].idle }));
            for [is_idle, other] in [idle, [idle[1], idle[0]]] {
                let is_busy = self.formulas.not(other);
                let body = self.formulas.and([is_idle, is_busy]);
                let law = Law { at: declared.at, time: Time::Action, head: Head::False, body };
                self.meter.push(&mut to.laws, law)?;
            }
        }
        Ok(())
    }
}
