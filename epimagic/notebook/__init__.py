"""Magics and editors: the only importer of IPython and ipywidgets."""
