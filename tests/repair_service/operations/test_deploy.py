"""The files in deploy/, as far as they can be tried without systemd or Docker running."""

import json
import os
import re
import shutil
import subprocess
import sys
from collections import Counter

import pytest
import yaml
from sqlalchemy import text

from repair_service.store.opening import open_database
from tests.postgres import Postgres, free_port, programs
from tests.proxies import CADDYFILE, caddy, handshake, self_signed
from tests.servers import ROOT, require

DEPLOY = ROOT / "deploy"


def unit_settings(name):
    return re.findall(f"^{name}=(.*)", (DEPLOY / "skymend.service").read_text(), re.MULTILINE)


def test_the_systemd_unit_is_valid_and_hardened(tmp_path):
    require(shutil.which("systemd-analyze"), "systemd")
    unit = tmp_path / "skymend.service"
    source = (DEPLOY / unit.name).read_text()
    unit.write_text(source.replace("/opt/skymend/bin/skymend", sys.executable))

    def analyse(*arguments):
        return subprocess.run(["systemd-analyze", *arguments, unit], capture_output=True, text=True)

    verdict = analyse("verify", "--recursive-errors=no")
    assert (verdict.returncode, unit.name in verdict.stderr) == (0, False), verdict.stderr
    assert analyse("security", "--offline=true", "--threshold=15").returncode == 0


def test_the_units_home_keeps_tls_to_postgresql(tmp_path, monkeypatch):
    def encrypted(url, home):
        monkeypatch.setenv("HOME", str(home))
        with open_database(url) as database, database.read() as connection:
            query = text("SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()")
            return connection.scalar(query)

    require(programs(), "PostgreSQL")
    [state] = unit_settings("StateDirectory")
    (tmp_path / "var/lib" / state).mkdir(parents=True)
    # As under ProtectHome, looking inside fails, and not with "no such file". It stops root too.
    (tmp_path / "home").symlink_to("home")
    variables = dict(setting.split("=") for setting in unit_settings("Environment"))
    home = tmp_path / variables.get("HOME", "/home/skymend").lstrip("/")
    with Postgres() as postgres:
        postgres.offer_tls(*self_signed(tmp_path, "IP:127.0.0.1"))
        url = postgres.new_database()
        assert not encrypted(url, tmp_path / "home/skymend")
        assert home.is_dir()
        assert encrypted(url, home)


def test_the_unit_may_write_to_an_inbox_that_its_group_shares(tmp_path):
    require(shutil.which("systemd-tmpfiles"), "systemd")
    [writable] = unit_settings("ReadWritePaths")
    owner = f"{os.getuid()} {os.getgid()}"
    rules = (DEPLOY / "inbox.conf").read_text().replace("skymend skymend", owner)
    command = ["systemd-tmpfiles", "--create", f"--root={tmp_path}", "-"]
    subprocess.run(command, input=rules, text=True, check=True)
    inbox = tmp_path / writable.lstrip("-/")

    subprocess.run(
        "mkdir dated && touch dated/sheet", shell=True, cwd=inbox, umask=0o77, check=True
    )

    modes = [(inbox / name).stat().st_mode & 0o7777 for name in ("", "dated", "dated/sheet")]
    assert modes == [0o2770, 0o2770, 0o660]


def test_composes_replicas_share_a_folder_of_the_host_and_no_volume():
    compose = yaml.safe_load((DEPLOY / "compose.yaml").read_text())
    services = compose["services"]
    mounts = [mount for service in services.values() for mount in service["volumes"]]
    sources = Counter(mount.split(":")[0] for mount in mounts if isinstance(mount, str))
    assert {name: sources[name] for name in compose["volumes"]} == dict.fromkeys(
        compose["volumes"], 1
    )
    for replica in (services["replica-a"], services["replica-b"]):
        [folder] = [mount for mount in replica["volumes"] if isinstance(mount, dict)]
        assert folder["type"] == "bind"
        assert folder["target"] == replica["environment"]["SKYMEND_INBOX"]


def test_the_images_health_check_ignores_a_proxy(server):
    [check] = re.findall(r'^ +CMD (\["python".*)', (DEPLOY / "Dockerfile").read_text(), re.M)
    arguments = json.loads(check.replace("8000", str(server.settings["port"])))[1:]
    dead_proxy = {"http_proxy": f"http://127.0.0.1:{free_port()}"}
    assert subprocess.run([sys.executable, *arguments], env=dead_proxy).returncode == 0


@pytest.mark.parametrize(
    ("site", "certificate"),
    [
        ("127.0.0.2", ""),
        ("127.0.0.2", "IP:127.0.0.2"),
        ("dispatch", "internal"),
        ("dispatch.hospital.test", "internal"),
        ("dispatch.hospital.test", "DNS:dispatch.hospital.test"),
    ],
)
def test_the_proxy_serves_an_address_or_an_intranet_name(server, tmp_path, site, certificate):
    port, authority, choice = free_port(), None, certificate
    if ":" in certificate:
        authority, key = self_signed(tmp_path, certificate)
        choice = f"{authority} {key}"
    variables = {"SITE": site, "TLS": choice, "HTTPS_PORT": str(port), "REPLICAS": server.url}
    with (
        caddy(tmp_path, site, port, authority, **variables) as tls,
        handshake(tls, site, port) as connection,
    ):
        connection.sendall(f"GET /api/me HTTP/1.0\r\nHost: {site}\r\n\r\n".encode())
        assert b" 401 " in connection.recv(100)


def test_by_default_the_proxy_leaves_a_public_name_to_a_public_authority():
    require(shutil.which("caddy"), "Caddy")
    variables = {"SITE": "skymend.example.org", "REPLICAS": "127.0.0.1:8000", "TLS": ""}
    command = ["caddy", "adapt", "--config", CADDYFILE]
    adapted = subprocess.check_output(command, env=os.environ | variables, text=True)
    assert "skymend.example.org" in adapted
    assert '"issuers"' not in adapted
