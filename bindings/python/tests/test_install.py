"""The package as a user gets it."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
DIST = Path(os.environ["BHL_DIST"])
VERSION = re.search(r'^version = "(.*)"', (ROOT / "Cargo.toml").read_text(), re.M)[1]
# Only the packaging is on trial, so the library is built the quickest way. It has a directory of
# its own so that it never replaces the optimized one.
ENVIRONMENT = {k: v for k, v in os.environ.items() if not k.startswith(("GIT_", "PYTHONPATH"))} | {
    "CARGO_TARGET_DIR": os.environ["BHL_CARGO_TARGET"],
    "CARGO_PROFILE_RELEASE_OPT_LEVEL": "0",
    "CARGO_PROFILE_RELEASE_CODEGEN_UNITS": "16",
    "RUSTFLAGS": "--cfg without_avx512",
}
USE = "import bhl; print(bhl.__version__, bhl.factor_terms({(2, 0): 1, (0, 2): -1}))"
FACTORS = (1, [({(1, 0): 1, (0, 1): 1}, 1), ({(1, 0): 1, (0, 1): -1}, 1)])


def run(*command, cwd):
    return subprocess.check_output(command, cwd=cwd, env=ENVIRONMENT, text=True)


def git_url(tmp_path):
    # A snapshot, so that changes are tested before they are committed.
    repository = tmp_path / "repository"
    run("git", "init", "--quiet", repository, cwd=tmp_path)
    git = ["git", f"--git-dir={repository}/.git", "-c", "user.name=t", "-c", "user.email=t@invalid"]
    run(*git, f"--work-tree={ROOT}", "add", "--all", cwd=ROOT)
    run(*git, "commit", "--quiet", "--no-gpg-sign", "--message=Snapshot", cwd=repository)
    return f"git+{repository.as_uri()}#subdirectory=bindings/python"


@pytest.mark.parametrize("source", ["*.whl", "*.tar.gz", "git"])
def test_it_installs_alone_and_factors(tmp_path, source):
    venv = tmp_path / "venv"
    run(sys.executable, "-m", "venv", venv, cwd=tmp_path)
    [requirement] = [git_url(tmp_path)] if source == "git" else DIST.glob(source)
    run(venv / "bin/pip", "install", requirement, cwd=tmp_path)
    assert run(venv / "bin/python", "-c", USE, cwd=tmp_path).strip() == f"{VERSION} {FACTORS}"
    assert len(run(venv / "bin/pip", "freeze", cwd=tmp_path).splitlines()) == 1
    [site] = venv.glob("lib/*/site-packages")
    assert (site / "bhl/py.typed").exists()
    wheel = (site / f"bhl-{VERSION}.dist-info/WHEEL").read_text()
    assert re.search(r"^Tag: py3-none-(?!any)", wheel, re.M)


def test_the_wheel_passes_auditwheel(tmp_path):
    [wheel] = DIST.glob("*.whl")
    report = " ".join(run(sys.executable, "-m", "auditwheel", "show", wheel, cwd=tmp_path).split())
    assert 'is consistent with the following platform tag: "manylinux_2_17' in report
