"""Run the magic and the editor from an installed copy of the package."""

from importlib.resources import files

from IPython.core.interactiveshell import InteractiveShell

package = files("epimagic")
assert "site-packages" in str(package)
assert package.joinpath("py.typed").is_file()

shell = InteractiveShell.instance()
shell.run_line_magic("load_ext", "epimagic")
result = shell.run_cell_magic("twobytwo", "--method all", "A 11 9\nB 5 15")
assert "14.03" in result.to_html()

editor = shell.run_line_magic("stratified", "--edit --plot")
box = next(box for box in editor._view._boxes.boxes.values() if box.value == "81")
box.value = "82"
assert editor.result.counts[0][0] == (82, 6)
assert "<img" in editor._live.plot.value
print("The magic and the editor run.")
