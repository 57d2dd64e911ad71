//! Saves a figure as SVG or PNG, with no help from the system.

use super::files;
use crate::error::{Error, Result, invalid, quoted};
use resvg::{tiny_skia, usvg};
use std::path::PathBuf;
use std::str::FromStr;

/// Pixels for each SVG unit: about 300 dpi across a page.
const SCALE: f32 = 2.0;

/// A file name that ends in `.svg` or `.png`.
#[derive(Clone, Debug)]
pub struct Image {
    pub path: PathBuf,
    is_png: bool,
}

impl FromStr for Image {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let path = PathBuf::from(text);
        match path.extension().map(|extension| extension.to_ascii_lowercase()) {
            Some(kind) if kind == "svg" || kind == "png" => {
                Ok(Self { path, is_png: kind == "png" })
            }
            _ => Err(invalid!("{} must end in .svg or .png", quoted(text))),
        }
    }
}

impl Image {
    pub fn save(&self, svg: &str) -> Result<()> {
        let bytes = if self.is_png { rasterize(svg)? } else { svg.as_bytes().to_vec() };
        files::replace(&self.path, |out| out.write_all(&bytes))
    }
}

fn rasterize(svg: &str) -> Result<Vec<u8>> {
    let font = usvg::FontdbResolver::new(|| {
        let mut fonts = usvg::fontdb::Database::new();
        fonts.load_font_data(dejavu::sans::regular().to_vec());
        fonts
    });
    let resolvers = usvg::Resolvers { font: &font, ..usvg::Resolvers::default() };
    let tree = usvg::Tree::from_str(svg, &usvg::Options::default(), &resolvers)
        .map_err(|error| invalid!("cannot render the figure: {error}"))?;
    let (width, height) = (tree.size().width() * SCALE, tree.size().height() * SCALE);
    let mut pixels = tiny_skia::Pixmap::new(width as u32, height as u32)
        .ok_or_else(|| invalid!("the figure is too large"))?;
    resvg::render(&tree, tiny_skia::Transform::from_scale(SCALE, SCALE), &mut pixels.as_mut());
    pixels.encode_png().map_err(|error| invalid!("cannot encode the figure: {error}"))
}
