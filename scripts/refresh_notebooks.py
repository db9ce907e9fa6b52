"""Run the lessons and store their outputs, without anything that changes from run to run."""

import re
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

LESSONS = sorted((Path(__file__).parent.parent / "notebooks").glob("*.ipynb"))
_WIDGET = "application/vnd.jupyter.widget-view+json"


def executed(path):
    notebook = nbformat.read(path, 4)
    resources = {"metadata": {"path": str(path.parent)}}
    NotebookClient(
        notebook, record_timing=False, store_widget_state=False, resources=resources
    ).execute()
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    for cell in notebook.cells:
        if cell.cell_type == "code":
            # A stored widget cannot reopen, so only the editor's saved copy is kept.
            cell.outputs = [
                o
                for o in cell.outputs
                if _WIDGET not in o.get("data", {}) and "\r" not in o.get("text", "")
            ]
            for output in cell.outputs:
                data = output.get("data", {})
                data.pop("text/markdown", None)  # Only Quarto reads it.
                if "image/png" in data:  # Its HTML form holds the same picture again.
                    width = re.search(r'width="(\d+)"', data.pop("text/html"))[1]
                    output.metadata["image/png"]["width"] = int(width)
                elif "text/html" in data:
                    if "--edit" in cell.source:  # An editor's working is for whoever runs it.
                        data["text/html"] = re.sub("<details>.*</details>", "", data["text/html"])
                    data["text/html"] = re.sub(
                        r"epimagic-saved-\w+ |<style>.*?</style>", "", data["text/html"]
                    )
    return notebook


if __name__ == "__main__":
    for lesson in map(Path, sys.argv[1:]) if sys.argv[1:] else LESSONS:
        nbformat.write(executed(lesson), lesson)
        print(f"{lesson.name}: {lesson.stat().st_size // 1000} kB")
