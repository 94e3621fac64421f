//! Layers: optional content, and the marks that Illustrator leaves where it writes none.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use hayro_syntax::object::{Array, Dict, Name, Object, ObjectIdentifier, String as Text};

use super::syntax::readable;

/// Real layers lie a few deep. An order that holds itself ends here.
const DEEPEST_LAYERS: usize = 16;
/// An order that names the same lists over and over ends here.
const MAX_LISTED: usize = 100_000;

/// Where something lies among the layers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layer {
    /// The outermost first. Empty outside any layer.
    pub path: Arc<[Arc<str>]>,
    pub is_hidden: bool,
}

#[derive(Default)]
pub struct Layers {
    switched_off: HashSet<ObjectIdentifier>,
    /// The layers above each, as a viewer lists them.
    parents: HashMap<ObjectIdentifier, Vec<Arc<str>>>,
    listed: usize,
}

fn name_of(layer: &Dict) -> Option<Arc<str>> {
    let name = layer.get::<Text>(b"Name").or_else(|| layer.get(b"Title"))?;
    Some(readable(&name).into())
}

/// The dictionaries that a key names, be it one or a list.
fn members<'a>(dict: &Dict<'a>, key: &[u8]) -> Vec<Dict<'a>> {
    match dict.get::<Object>(key) {
        Some(Object::Dict(only)) => vec![only],
        Some(Object::Array(list)) => list.filter_iter().collect(),
        _ => Vec::new(),
    }
}

impl Layers {
    /// As the file shows them when it is opened.
    pub fn of(catalog: &Dict) -> Self {
        let mut layers = Self::default();
        let properties = catalog.get::<Dict>(b"OCProperties").unwrap_or_default();
        let view = properties.get::<Dict>(b"D").unwrap_or_default();
        let ids = |dict: &Dict, key: &[u8]| members(dict, key).iter().filter_map(Dict::obj_id).collect::<Vec<_>>();
        if view.get::<Name>(b"BaseState").is_some_and(|state| &*state == b"OFF") {
            layers.switched_off.extend(ids(&properties, b"OCGs"));
        }
        for id in ids(&view, b"ON") {
            layers.switched_off.remove(&id);
        }
        layers.switched_off.extend(ids(&view, b"OFF"));
        if let Some(order) = view.get::<Array>(b"Order") {
            layers.read_order(&order, &[], 0);
        }
        layers
    }

    /// A list that follows a layer holds its children.
    fn read_order(&mut self, order: &Array, parents: &[Arc<str>], depth: usize) {
        let mut last = None;
        for entry in order.iter::<Object>() {
            self.listed += 1;
            match entry {
                _ if self.listed > MAX_LISTED => return,
                Object::Dict(layer) => {
                    last = name_of(&layer);
                    if let Some(id) = layer.obj_id() {
                        self.parents.insert(id, parents.to_vec());
                    }
                }
                Object::Array(children) if depth < DEEPEST_LAYERS => {
                    // One that starts with a text is a heading of its own.
                    let has_heading = children.iter::<Text>().next().is_some();
                    let parent = last.take().filter(|_| !has_heading);
                    self.read_order(&children, &[parents, parent.as_slice()].concat(), depth + 1);
                }
                _ => {}
            }
        }
    }

    fn is_off(&self, layer: &Dict) -> bool {
        layer.obj_id().is_some_and(|id| self.switched_off.contains(&id)) || layer.get::<bool>(b"Visible") == Some(false)
    }

    /// For content within `outer` that is marked with a layer, or with a rule over several.
    pub fn enter(&self, outer: &Layer, mark: &Dict) -> Layer {
        let mut layers = members(mark, b"OCGs");
        if layers.is_empty() {
            layers.push(mark.clone());
        }
        let off_count = layers.iter().filter(|layer| self.is_off(layer)).count();
        let is_shown = match mark.get::<Name>(b"P").as_deref() {
            Some(b"AllOn") => off_count == 0,
            Some(b"AnyOff") => off_count > 0,
            Some(b"AllOff") => off_count == layers.len(),
            _ => off_count < layers.len(),
        };
        let mut path = outer.path.to_vec();
        if path.is_empty() {
            let parents = layers[0].obj_id().and_then(|id| self.parents.get(&id));
            path = parents.cloned().unwrap_or_default();
        }
        if let Some(name) = name_of(&layers[0])
            && path.last() != Some(&name)
            && path.len() < DEEPEST_LAYERS
        {
            path.push(name);
        }
        Layer {
            path: path.into(),
            is_hidden: outer.is_hidden || !is_shown,
        }
    }
}
