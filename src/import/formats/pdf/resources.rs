//! What content refers to by name. hayro parses an object anew each time, so each is kept once it has been read.

use std::collections::HashMap;
use std::rc::Rc;

use hayro_syntax::object::{Array, Dict, Name, ObjRef, Object, Stream};

use super::colours::Space;
use super::damaged;
use super::fonts::Font;
use super::streams::Budget;
use crate::geometry::{Bounds, Point, Transform};
use crate::model::Result;

/// The names of a page, or of a form.
pub struct Resources<'a> {
    /// Tells it from the others.
    number: usize,
    lists: hayro_syntax::page::Resources<'a>,
}

/// A drawing that pages place, like a block of a DXF.
pub struct Form<'a> {
    pub content: Vec<u8>,
    pub transform: Transform,
    pub bounds: Option<Bounds>,
    pub resources: Option<Rc<Resources<'a>>>,
    pub layer: Option<Dict<'a>>,
    /// It is drawn by itself, and then laid on the page with one opacity.
    pub is_group: bool,
}

pub enum Placed<'a> {
    Form(Form<'a>),
    Picture,
}

/// The entries of a graphics state that matter here.
#[derive(Default)]
pub struct Parameters {
    pub width: Option<f64>,
    pub cap: Option<f64>,
    pub dashes: Option<Rc<[f64]>>,
    pub stroke_opacity: Option<f64>,
    pub fill_opacity: Option<f64>,
    pub font: Option<(Rc<Font>, f64)>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Shared(u32, i32),
    Named(usize, Vec<u8>),
}

impl Key {
    fn of(resources: &Resources, list: &Dict, name: &[u8]) -> Self {
        match list.get_ref(name) {
            Some(ObjRef { obj_number, gen_number }) => Self::Shared(obj_number, gen_number),
            None => Self::Named(resources.number, name.to_vec()),
        }
    }
}

fn kept<T>(cache: &mut HashMap<Key, Rc<T>>, key: Key, read: impl FnOnce() -> Result<T>) -> Result<Rc<T>> {
    if let Some(known) = cache.get(&key) {
        return Ok(known.clone());
    }
    let value = Rc::new(read()?);
    cache.insert(key, value.clone());
    Ok(value)
}

pub fn transform_of([xx, xy, yx, yy, x, y]: [f64; 6]) -> Transform {
    Transform {
        x_axis: Point::new(xx, xy),
        y_axis: Point::new(yx, yy),
        offset: Point::new(x, y),
    }
}

pub fn bounds_of([left, bottom, right, top]: [f64; 4]) -> Bounds {
    Bounds::around([Point::new(left, bottom), Point::new(right, top)])
}

pub struct Library<'a> {
    pub budget: Budget,
    resources_count: usize,
    placed: HashMap<Key, Rc<Placed<'a>>>,
    fonts: HashMap<Key, Rc<Font>>,
    spaces: HashMap<Key, Rc<Space>>,
    parameters: HashMap<Key, Rc<Parameters>>,
    marks: HashMap<Key, Rc<Dict<'a>>>,
}

impl<'a> Library<'a> {
    pub fn new() -> Self {
        Self {
            budget: Budget::for_pages(),
            resources_count: 0,
            placed: HashMap::new(),
            fonts: HashMap::new(),
            spaces: HashMap::new(),
            parameters: HashMap::new(),
            marks: HashMap::new(),
        }
    }

    pub fn resources(&mut self, lists: hayro_syntax::page::Resources<'a>) -> Rc<Resources<'a>> {
        self.resources_count += 1;
        Rc::new(Resources {
            number: self.resources_count,
            lists,
        })
    }

    pub fn placed(&mut self, resources: &Resources<'a>, name: &[u8]) -> Result<Rc<Placed<'a>>> {
        let list = &resources.lists.x_objects;
        let key = Key::of(resources, list, name);
        if let Some(known) = self.placed.get(&key) {
            return Ok(known.clone());
        }
        let stream: Stream = list
            .get(name)
            .ok_or_else(|| damaged("something that a page places is missing"))?;
        let placed = match stream.dict().get::<Name>(b"Subtype").as_deref() {
            Some(b"Form") => Placed::Form(self.form(&stream)?),
            Some(b"Image" | b"PS") => Placed::Picture,
            _ => return Err(damaged("a page places something of no known kind")),
        };
        kept(&mut self.placed, key, || Ok(placed))
    }

    fn form(&mut self, stream: &Stream<'a>) -> Result<Form<'a>> {
        let dict = stream.dict();
        let transform = match dict.get(b"Matrix") {
            Some(matrix) => transform_of(matrix),
            None if dict.contains_key(b"Matrix") => return Err(damaged("a matrix is not six numbers")),
            None => Transform::IDENTITY,
        };
        let lists = dict.get(b"Resources").map(hayro_syntax::page::Resources::new);
        Ok(Form {
            content: self.budget.unpack(stream)?,
            transform,
            bounds: dict.get(b"BBox").map(bounds_of),
            resources: lists.map(|lists| self.resources(lists)),
            layer: dict.get(b"OC"),
            is_group: dict.contains_key(b"Group"),
        })
    }

    /// A missing font counts as a plain one.
    pub fn font(&mut self, resources: &Resources<'a>, name: &[u8]) -> Result<Rc<Font>> {
        let list = &resources.lists.fonts;
        let read = || Font::of(&list.get(name).unwrap_or_default(), &mut self.budget);
        kept(&mut self.fonts, Key::of(resources, list, name), read)
    }

    pub fn space(&mut self, resources: &Resources<'a>, name: &[u8]) -> Result<Rc<Space>> {
        let list = &resources.lists.color_spaces;
        kept(&mut self.spaces, Key::of(resources, list, name), || {
            match (name, list.get::<Object>(name)) {
                (b"DeviceGray" | b"DeviceRGB" | b"DeviceCMYK", _) => Ok(Space::Process),
                (b"Pattern", _) => Ok(Space::Pattern),
                (_, Some(space)) => Ok(Space::of(space, 0, &mut self.budget)?.0),
                // It may have been the spot colour that tells the cut from the print.
                (_, None) => Err(damaged("a colour is missing")),
            }
        })
    }

    pub fn parameters(&mut self, resources: &Resources<'a>, name: &[u8]) -> Result<Rc<Parameters>> {
        let list = &resources.lists.ext_g_states;
        kept(&mut self.parameters, Key::of(resources, list, name), || {
            let dict: Dict = list.get(name).unwrap_or_default();
            let font = match dict.get::<(Dict, f64)>(b"Font") {
                Some((font, size)) => Some((Rc::new(Font::of(&font, &mut self.budget)?), size)),
                None => None,
            };
            let dashes = dict
                .get::<Array>(b"D")
                .and_then(|pattern| pattern.iter::<Array>().next());
            Ok(Parameters {
                width: dict.get(b"LW"),
                cap: dict.get(b"LC"),
                dashes: dashes.map(|dashes| dashes.iter().collect()),
                stroke_opacity: dict.get(b"CA"),
                fill_opacity: dict.get(b"ca"),
                font,
            })
        })
    }

    /// The properties of marked content, if the name has any.
    pub fn mark(&mut self, resources: &Resources<'a>, name: &[u8]) -> Result<Rc<Dict<'a>>> {
        let list = &resources.lists.properties;
        kept(&mut self.marks, Key::of(resources, list, name), || {
            match list.get(name) {
                // It may have been a layer that is switched off.
                None if list.contains_key(name) => Err(damaged("a layer is missing")),
                mark => Ok(mark.unwrap_or_default()),
            }
        })
    }
}
