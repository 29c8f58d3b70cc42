"""Interactive graphs as self-contained HTML, drawn by PyVis's vis-network."""

import json
from functools import cache

from linkgap.views.markup import render_page, script
from linkgap.views.scene import Scene

SCRIPTS = ("scene", "views", "labels", "side", "legend", "picture", "controls")
VIS_OPTIONS = {
    "physics": {"enabled": False},
    "autoResize": False,
    "layout": {"improvedLayout": False, "randomSeed": 0},
    "interaction": {"dragNodes": False, "selectable": False, "tooltipDelay": 120},
    "nodes": {"chosen": False},
    "edges": {"chosen": False, "smooth": False},
}


def graph_html(scene: Scene | None = None) -> str:
    """A page that is one graph. Without a scene it holds no names, and draws what `window.graph.update` is given."""
    return render_page("graph_page.html", graph_scripts(), scene=scene)


@cache
def graph_scripts() -> tuple[str, ...]:
    """The scripts that draw the `graph.html` of a page. PyVis's own templates fetch from the web, so none is used."""
    from pyvis.network import Network as Canvas  # Slow to import: it loads IPython.

    canvas = Canvas()
    canvas.set_options(json.dumps(VIS_OPTIONS))
    environment, options = canvas.templateEnv, canvas.get_network_data()[-1]
    library = environment.loader.get_source(environment, "lib/vis-9.1.2/vis-network.min.js")[0]
    return (
        library.replace("//# sourceMappingURL=", "// "),
        f"const VIS_OPTIONS = {options};",
        script(*(f"graph/{name}.js" for name in SCRIPTS)),
    )
