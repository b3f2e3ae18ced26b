"""The real Caddy on loopback, with the file in deploy/, and certificates to test with."""

import os
import shutil
import socket
import ssl
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from tests.servers import ROOT, eventually, require

CADDYFILE = ROOT / "deploy" / "Caddyfile"


def self_signed(folder: Path, name: str) -> tuple[Path, Path]:
    """A certificate and its key, for a name such as `DNS:example.test` or `IP:127.0.0.2`."""
    require(shutil.which("openssl"), "OpenSSL")
    certificate, key = folder / "site.crt", folder / "site.key"
    command = "openssl req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /O=test"
    files = ["-addext", f"subjectAltName={name}", "-out", certificate, "-keyout", key]
    subprocess.run([*command.split(), *files], check=True, capture_output=True)
    return certificate, key


def handshake(tls: ssl.SSLContext, host: str, port: int) -> ssl.SSLSocket:
    """Ask for `host` on loopback, as if DNS or NAT had led there."""
    with socket.create_connection(("127.0.0.1", port), timeout=30) as plain:
        return tls.wrap_socket(plain, server_hostname=host)


@contextmanager
def caddy(
    folder: Path, host: str, port: int, authority: Path | None = None, **variables: str
) -> Iterator[ssl.SSLContext]:
    """Once it serves `host`, a TLS context that trusts `authority`, or else Caddy's own."""
    require(shutil.which("caddy"), "Caddy")
    own = {"BIND": "127.0.0.1", "XDG_DATA_HOME": str(folder), "XDG_CONFIG_HOME": str(folder)}
    authority = authority or folder / "caddy/pki/authorities/local/root.crt"
    with subprocess.Popen(
        ["caddy", "run", "--config", CADDYFILE],
        env=os.environ | own | variables,
        stderr=subprocess.DEVNULL,
    ) as process:

        def serving() -> ssl.SSLContext | None:
            assert process.poll() is None
            with suppress(OSError):
                tls = ssl.create_default_context(cafile=authority)
                handshake(tls, host, port).close()
                return tls
            return None

        try:
            yield eventually(serving, patience_s=60)
        finally:
            process.kill()
