"""Schemathesis against the OpenAPI description."""

import re
import subprocess
import sys

from tests.servers import Server
from tests.worlds import Json

CHECKS = (
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_schema_conformance",
)


def fuzz(server: Server, day: Json, examples: int, phases: str, seed: int = 1) -> Json:
    """Most requests go to a day that exists, so that they get further than a 404."""
    server.seed(day)
    dictionaries = {"date": day["date"], "request": day["requests"][0]["id"]}
    config = server.folder / "schemathesis.toml"
    config.write_text(
        "".join(
            f'[dictionaries.{name}]\nvalues = ["{value}"]\n' for name, value in dictionaries.items()
        )
        + '[parameters]\n"path.date" = { dictionary = "date", probability = 0.8 }\n'
        + '"query.request" = { dictionary = "request", probability = 0.5 }\n'
    )
    run = subprocess.run(
        [
            *(sys.executable, "-m", "schemathesis.cli", "--no-color", f"--config-file={config}"),
            *(
                "run",
                f"{server.url}/openapi.json",
                f"--header=Authorization: Bearer {server.token}",
            ),
            *(f"--checks={','.join(CHECKS)}", f"--phases={phases}", f"--max-examples={examples}"),
            *(f"--seed={seed}", "--generation-database=none", "--suppress-health-check=all"),
            *("--max-redirects=0", "--request-timeout=240"),
        ],
        cwd=server.folder,
        capture_output=True,
        text=True,
    )
    if run.returncode:
        print(run.stdout, run.stderr)
    cases = re.search(r"(\d+) generated", run.stdout)
    return {"requests": int(cases[1]) if cases else 0, "faults": {"failed": run.returncode}}
