"""National agencies' own formats, one module each. `registry` lists them."""
