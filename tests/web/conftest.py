"""The site, built once and served on loopback from a sub-folder."""

import shutil

import pytest

from antiquiz.web.build import build_site
from antiquiz.web.fetch import missing_pins
from tests.serving import served


@pytest.fixture(scope="session")
def build():
    """build(folder, lessons=None, deck=None) writes a site. Tests fetch nothing."""
    if shutil.which("node") is None:
        pytest.skip("there is no node on the PATH")
    if missing_pins():
        pytest.skip("run `antiquiz web DIR` once, to fetch what a site is made of")

    def build(folder, lessons=None, deck=None):
        build_site(folder, lessons, deck)
        return folder

    return build


@pytest.fixture(scope="session")
def site_folder(build, tmp_path_factory):
    return build(tmp_path_factory.mktemp("host") / "physics")


@pytest.fixture(scope="session")
def site(site_folder):
    """The site's address, which ends in a slash."""
    with served(site_folder) as address:
        yield address
