"""Where the app's own files are."""

from pathlib import Path


def app_folder() -> Path:
    """The folder that holds streamlit_app.py, pages/ and sample_data/: inside an installed wheel, else the checkout."""
    package = Path(__file__).resolve().parents[1]
    bundled = package / "_app"
    return bundled if bundled.is_dir() else package.parents[1]
