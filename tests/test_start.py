"""The set-up script. Installing for real is left to CI."""

import ast
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import start


@pytest.mark.parametrize(
    ("machine", "message"),
    [
        (("3.10", "linux-x86_64"), r"needs Python 3\.11 to 3\.14, and this is 3\.10.*python3\.14 start\.py"),
        (("3.15", "win-amd64"), r"py -3\.14 start\.py"),
        (("3.12", "win-arm64"), "Python for Intel and AMD"),
        (("3.12", "macos-x86_64", "14.1"), "Intel Macs"),
        (("3.12", "macos-arm64", "11.7"), "Update macOS"),
        (("3.12", "freebsd-14-amd64"), "It runs on: Windows"),
    ],
)
def test_an_unsupported_python_or_platform_is_told_what_to_do(machine, message):
    with pytest.raises(start.SetUpError, match=message):
        start.check_supported(*machine)


def test_an_old_python_gets_as_far_as_that_message():
    tree = ast.parse(Path(start.__file__).read_text("utf-8"), feature_version=(3, 7))
    imported = {alias.name for node in ast.walk(tree) if isinstance(node, ast.Import) for alias in node.names}
    assert imported <= sys.stdlib_module_names


def test_on_windows_the_environment_is_near_the_top_of_the_disk(monkeypatch):
    monkeypatch.delenv("LINKGAP_ENVIRONMENT", raising=False)
    monkeypatch.setattr(start, "sys", SimpleNamespace(platform="win32"))
    assert start.python_in(start.environment_folder()) == Path.home() / ".linkgap-env" / "Scripts" / "python.exe"


def test_set_up_is_repeated_only_after_a_failure_or_new_requirements(tmp_path, monkeypatch):
    commands, outcomes = [], iter([1])

    def run(command, **_):
        commands.append(command[-1])
        return SimpleNamespace(returncode=next(outcomes, 0))

    for name in ("requirements.txt", "pyproject.toml"):
        (tmp_path / name).touch()
    monkeypatch.setattr(start, "CHECKOUT", tmp_path)
    monkeypatch.setattr(start, "works", lambda _: True)
    monkeypatch.setattr(start, "subprocess", SimpleNamespace(run=run))
    with pytest.raises(start.SetUpError, match="could not be installed"):
        start.set_up(tmp_path, dev=False)
    for requirements in ("", "", "numpy"):
        (tmp_path / "requirements.txt").write_text(requirements)
        start.set_up(tmp_path, dev=False)
    assert commands == ["requirements.txt", *["requirements.txt", start.WARM_UP] * 2]


def test_a_folder_with_other_files_is_never_replaced(tmp_path, monkeypatch, capsys):
    (tmp_path / "notes.txt").touch()
    monkeypatch.setenv("LINKGAP_ENVIRONMENT", str(tmp_path))
    monkeypatch.setattr(start, "check_supported", lambda *_: None)
    assert start.main([]) == 2
    assert "holds other files" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["notes.txt"]


def test_flags_go_to_the_app_and_commands_go_through():
    given = [[], ["--port", "1"], ["backup", "file"], ["--version"]]
    assert list(map(start.linkgap_arguments, given)) == [["app"], ["app", "--port", "1"], *given[2:]]
