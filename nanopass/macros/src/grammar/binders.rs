//! The attributes that say what a field has to do with variables.

use super::comma_separated;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Ident, Index, Meta, Result, Token};

#[derive(Clone, Default)]
pub(crate) struct Binder {
    pub role: Option<Role>,
    /// Where the names that it binds are seen.
    pub viewers: Vec<Viewer>,
    pub sees_only: Option<Vec<Ident>>,
    pub namespace: Option<Ident>,
    /// As they were written, to be handed on.
    pub attributes: Vec<Attribute>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Binds,
    Uses,
    Assigns,
}

/// A field, as in `body`; one position of its tuples, as in `variables.2`; `later`; or `outside`.
#[derive(Clone)]
pub(crate) struct Viewer {
    pub name: Ident,
    pub position: Option<usize>,
}

impl Binder {
    pub(crate) const ATTRIBUTES: [&str; 5] = ["binds", "uses", "assigns", "sees_only", "namespace"];

    /// Takes its own out of `attributes`.
    pub(crate) fn extract(attributes: &mut Vec<Attribute>) -> Result<Binder> {
        let is_own =
            |it: &mut Attribute| Self::ATTRIBUTES.iter().any(|own| it.path().is_ident(own));
        let mut binder = Binder::default();
        for attribute in attributes.extract_if(.., is_own) {
            binder.add(&attribute)?;
            binder.attributes.push(attribute);
        }
        Ok(binder)
    }

    fn add(&mut self, attribute: &Attribute) -> Result<()> {
        let name = attribute.path().require_ident()?.to_string();
        let role = match (name.as_str(), &attribute.meta) {
            ("binds", Meta::List(list)) => {
                self.viewers = list.parse_args_with(comma_separated)?;
                Role::Binds
            }
            ("binds", _) => {
                let message = "say which fields see the name, as in `#[binds(body)]`";
                return Err(Error::new_spanned(attribute, message));
            }
            ("sees_only", _) => {
                self.sees_only = Some(attribute.parse_args_with(comma_separated)?);
                return Ok(());
            }
            ("namespace", _) => {
                self.namespace = Some(attribute.parse_args()?);
                return Ok(());
            }
            (_, meta) => {
                meta.require_path_only()?;
                if name == "uses" { Role::Uses } else { Role::Assigns }
            }
        };
        match self.role.replace(role) {
            Some(_) => Err(Error::new_spanned(attribute, "a field either binds, uses or assigns")),
            None => Ok(()),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.attributes.is_empty()
    }
}

impl Parse for Viewer {
    fn parse(input: ParseStream) -> Result<Viewer> {
        let name = input.parse()?;
        let position = input.parse::<Option<Token![.]>>()?.map(|_| input.parse::<Index>());
        Ok(Viewer { name, position: position.transpose()?.map(|it| it.index as usize) })
    }
}
