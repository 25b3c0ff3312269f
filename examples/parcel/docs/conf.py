"""Sphinx settings. needlint reads them, and never runs them."""

project = "Parcel"
extensions = ["sphinx_needs"]
needs_from_toml = "ubproject.toml"
