"""Interactive graphs as self-contained HTML, drawn by PyVis's vis-network."""

import json
from collections.abc import Iterable, Mapping
from functools import cache

from linkgap.model.network import Network
from linkgap.model.result import Result
from linkgap.views.markup import render_page, script
from linkgap.views.scene import Scene, network_scene, result_scene

SCRIPTS = ("scene", "views", "labels", "side", "legend", "picture", "controls")
VIS_OPTIONS = {
    "physics": {"enabled": False},
    "autoResize": False,
    "layout": {"improvedLayout": False, "randomSeed": 0},
    "interaction": {"dragNodes": False, "selectable": False, "tooltipDelay": 120},
    "nodes": {"chosen": False},
    "edges": {"chosen": False, "smooth": False},
}


def network_html(
    network: Network, communities: Mapping[str, str] | None = None, *, misplaced: Iterable[str] = (), dark: bool = False
) -> str:
    """A page with one graph, coloured by community, with the misplaced people ringed."""
    return _page(network_scene(network, communities, misplaced), dark)


def comparison_html(result: Result, *, answer: int = 0, dark: bool = False) -> str:
    """A page with the network before and after one answer, side by side."""
    return _page(result_scene(result, [answer]), dark)


@cache
def empty_graph_html() -> str:
    """A page that holds no names, and draws whatever scene its `window.graph.update` is given."""
    return _page(None, dark=False)


def _page(scene: Scene | None, dark: bool) -> str:
    return render_page("graph_page.html", graph_scripts(), scene=scene, dark=dark)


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
