"""Installs the wheel in a new environment outside the checkout, and serves the sample from it.

With an argument, such as git+file:///path/to/checkout, installs that in place of the wheel.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import venv
from pathlib import Path
from urllib.parse import quote, urljoin
from urllib.request import ProxyHandler, build_opener

CHECKOUT = Path(__file__).resolve().parent.parent
PACKAGES = ("indexer", "mappings", "portal", "templates")


def install(folder: Path, source: str | None) -> None:
    venv.create(folder, with_pip=True)
    pip = [folder / "bin" / "pip", "--quiet", "--disable-pip-version-check"]
    if source is None:
        subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, CHECKOUT], check=True)
        source = str(next(folder.glob("diancang-*.whl")))
    subprocess.run([*pip, "install", "--constraint", CHECKOUT / "requirements.lock", source], check=True)


def check_files(folder: Path) -> None:
    installed = next(folder.glob("lib/python*/site-packages"))
    tracked = subprocess.check_output(["git", "ls-files", "-z", *PACKAGES], cwd=CHECKOUT, text=True)
    missing = [name for name in tracked.split("\0") if not (installed / name).exists()]
    assert not missing, f"not in the package: {missing}"


def check_portal(folder: Path) -> None:
    variables = {name: value for name, value in os.environ.items() if not name.startswith("DIANCANG_")}
    variables["DIANCANG_HOME"] = str(folder / "data")
    variables["ES_JAVA_OPTS"] = "-XX:TieredStopAtLevel=1"
    command = [folder / "bin" / "diancang", "serve", "--sample", "--port", "0"]
    with subprocess.Popen(command, cwd=folder, env=variables, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://\S+", server.stdout.readline())
            assert address, "the portal did not start"
            check_pages(address[0])
        finally:
            server.terminate()
    assert server.returncode == 0


def check_pages(address: str) -> None:
    def read(path: str) -> str:
        return build_opener(ProxyHandler({})).open(urljoin(address, path), timeout=120).read().decode()

    home = read("/")
    assert "進階" in home, "the home page is not translated"
    assert read(re.search(r'href="([^"]+\.css[^"]*)"', home)[1])
    found = json.loads(read(f"/api/v1/search?q={quote('台湾')}"))
    assert found["total"] > 0
    assert found["results"][0]["identifier"] in read(found["results"][0]["url"])
    assert json.loads(read("/api/v1/openapi.json"))["paths"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="diancang-package-") as name:
        install(Path(name), sys.argv[1] if sys.argv[1:] else None)
        check_files(Path(name))
        check_portal(Path(name))
    print("The installed package serves the sample.")
