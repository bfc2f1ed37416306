"""The package works away from the checkout."""

import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest


def run(*words, folder):
    return subprocess.run(words, cwd=folder, capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_command_runs(source, root, tmp_path):
    project = tmp_path / "project"
    shutil.copytree(root / "src", project / "src", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(root / name, project)
    if source == "git":
        if not shutil.which("git"):
            pytest.skip("git is not installed")
        for words in ("init", "add .", "-c user.name=test -c user.email=test@example.org commit -m test"):
            run("git", *words.split(), folder=project)
    pip = [sys.executable, "-m", "pip"]
    origin = f"git+{project.as_uri()}" if source == "git" else project
    run(*pip, "wheel", "--no-deps", "--no-build-isolation", origin, folder=tmp_path)
    home = tmp_path / "venv"
    venv.create(home)
    run(
        *pip,
        "--python",
        home / "bin/python",
        "install",
        "--no-deps",
        *tmp_path.glob("*.whl"),
        folder=tmp_path,
    )
    # Borrowing the dependencies keeps the test off the network.
    (next(home.glob("lib/*/site-packages")) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    where = run(home / "bin/python", "-c", "import matchsway; print(matchsway.__file__)", folder=tmp_path)
    assert home in Path(where).parents
    words = ["solve", root / "examples/projects.txt", "--include", "Esme", "Drones", "--by", "delete"]
    assert "proven minimum" in run(home / "bin/matchsway", *words, folder=tmp_path)
